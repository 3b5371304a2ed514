//! The traits that a counted pointer takes from what it points at.

macro_rules! forward_to_target {
    ($pointer:ident $(<$item:ident>)? => $target:ty) => {
        const _: () = {
            use core::borrow::Borrow;
            use core::cmp::Ordering;
            use core::fmt::{self, Debug, Display, Formatter};
            use core::hash::{Hash, Hasher};
            use core::panic::{RefUnwindSafe, UnwindSafe};

            impl<$($item,)? C: Counter> AsRef<$target> for $pointer<$($item,)? C> {
                fn as_ref(&self) -> &$target {
                    self
                }
            }

            impl<$($item,)? C: Counter> Borrow<$target> for $pointer<$($item,)? C> {
                fn borrow(&self) -> &$target {
                    self
                }
            }

            impl<$($item: Debug,)? C: Counter> Debug for $pointer<$($item,)? C> {
                fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                    Debug::fmt(&**self, f)
                }
            }

            impl<$($item,)? C: Counter> Display for $pointer<$($item,)? C>
            where
                $target: Display,
            {
                fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                    Display::fmt(&**self, f)
                }
            }

            impl<$($item,)? C: Counter> fmt::Pointer for $pointer<$($item,)? C> {
                fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                    fmt::Pointer::fmt(&(&raw const **self).cast::<u8>(), f)
                }
            }

            impl<$($item: PartialEq,)? C: Counter> PartialEq for $pointer<$($item,)? C> {
                fn eq(&self, other: &Self) -> bool {
                    **self == **other
                }
            }

            impl<$($item: Eq,)? C: Counter> Eq for $pointer<$($item,)? C> {}

            // The target need not be `Ord`.
            #[allow(clippy::non_canonical_partial_ord_impl)]
            impl<$($item: PartialOrd,)? C: Counter> PartialOrd for $pointer<$($item,)? C> {
                fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                    (**self).partial_cmp(&**other)
                }
            }

            impl<$($item: Ord,)? C: Counter> Ord for $pointer<$($item,)? C> {
                fn cmp(&self, other: &Self) -> Ordering {
                    (**self).cmp(&**other)
                }
            }

            impl<$($item: Hash,)? C: Counter> Hash for $pointer<$($item,)? C> {
                fn hash<H: Hasher>(&self, state: &mut H) {
                    (**self).hash(state);
                }
            }

            // A panic never leaves a count half updated.
            impl<$($item: RefUnwindSafe,)? C: Counter> UnwindSafe for $pointer<$($item,)? C> {}
            impl<$($item: RefUnwindSafe,)? C: Counter> RefUnwindSafe for $pointer<$($item,)? C> {}
        };
    };
}

pub(super) use forward_to_target;
