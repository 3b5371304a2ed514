//! The traits that every counted pointer has.

macro_rules! forward_to_target {
    ($pointer:ident $(<$item:ident>)? => $target:ty) => {
        crate::forward::forward_to_target!([C: Counter,] $pointer<$($item,)? C> => $target $(, $item)?);

        const _: () = {
            use core::fmt::{self, Formatter};
            use core::panic::{RefUnwindSafe, UnwindSafe};

            impl<$($item,)? C: Counter> fmt::Pointer for $pointer<$($item,)? C> {
                fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                    fmt::Pointer::fmt(&(&raw const **self).cast::<u8>(), f)
                }
            }

            // A panic never leaves a count half updated.
            impl<$($item: RefUnwindSafe,)? C: Counter> UnwindSafe for $pointer<$($item,)? C> {}
            impl<$($item: RefUnwindSafe,)? C: Counter> RefUnwindSafe for $pointer<$($item,)? C> {}
        };
    };
}

pub(super) use forward_to_target;
