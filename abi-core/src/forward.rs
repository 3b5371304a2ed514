//! The traits that a pointer takes from what it points at.

/// `[parameters] Pointer => Target, T`: each trait holds where the element `T` has it. `parameters`
/// are the others, each with a comma.
macro_rules! forward_to_target {
    ([$($parameters:tt)*] $pointer:ty => $target:ty $(, $item:ident)?) => {
        const _: () = {
            use core::borrow::Borrow;
            use core::cmp::Ordering;
            use core::fmt::{self, Debug, Display, Formatter};
            use core::hash::{Hash, Hasher};

            impl<$($item,)? $($parameters)*> AsRef<$target> for $pointer {
                fn as_ref(&self) -> &$target {
                    self
                }
            }

            impl<$($item,)? $($parameters)*> Borrow<$target> for $pointer {
                fn borrow(&self) -> &$target {
                    self
                }
            }

            impl<$($item: Debug,)? $($parameters)*> Debug for $pointer {
                fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                    Debug::fmt(&**self, f)
                }
            }

            // Without the binder, a bound that does not hold would be an error.
            impl<$($item,)? $($parameters)*> Display for $pointer
            where
                for<'any> $target: Display,
            {
                fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                    Display::fmt(&**self, f)
                }
            }

            impl<$($item: PartialEq,)? $($parameters)*> PartialEq for $pointer {
                fn eq(&self, other: &Self) -> bool {
                    **self == **other
                }
            }

            impl<$($item: Eq,)? $($parameters)*> Eq for $pointer {}

            // The target need not be `Ord`.
            #[allow(clippy::non_canonical_partial_ord_impl)]
            impl<$($item: PartialOrd,)? $($parameters)*> PartialOrd for $pointer {
                fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                    (**self).partial_cmp(&**other)
                }
            }

            impl<$($item: Ord,)? $($parameters)*> Ord for $pointer {
                fn cmp(&self, other: &Self) -> Ordering {
                    (**self).cmp(&**other)
                }
            }

            impl<$($item: Hash,)? $($parameters)*> Hash for $pointer {
                fn hash<H: Hasher>(&self, state: &mut H) {
                    (**self).hash(state);
                }
            }
        };
    };
}

pub(crate) use forward_to_target;
