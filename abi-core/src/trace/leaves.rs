//! Types that can never hold a collected pointer.

use super::{Pointers, Rebrand, Trace, Tracer};

/// Implements both traits for types without slots, as `[generics] type`.
macro_rules! leaves {
    ($([$($generics:tt)*] $type:ty),* $(,)?) => {$(
        // SAFETY: the type owns no collected pointer, and borrows nothing that safe code or a
        // destructor could reach.
        unsafe impl<'gc, $($generics)*> Trace<'gc> for $type {
            const POINTERS: Pointers = Pointers::NONE;
            const __LEAF: bool = true;

            #[inline]
            fn trace<V: Tracer>(&self, _: &mut V) {}
        }

        // SAFETY: `Trace` ties no lifetime of the type to the brand.
        unsafe impl<'new, $($generics)*> Rebrand<'new> for $type {
            type Output = Self;
        }
    )*};
    ($($type:ty),* $(,)?) => { leaves!($([] $type),*); };
}

leaves!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64);
leaves!((), bool, char, str);
