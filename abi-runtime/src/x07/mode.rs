//! The two sets of layouts, as a type parameter.

use abi_core::AbiLayout;

/// Which layouts a value has: [`Release`] or [`DebugBorrow`].
pub trait Mode: Fields + 'static {}

/// The layouts of a program built without `X07_DEBUG_BORROW`.
#[derive(Clone, Copy, Debug)]
pub enum Release {}

/// The layouts of a program built with `X07_DEBUG_BORROW`, whose accesses the borrow table checks.
#[derive(Clone, Copy, Debug)]
pub enum DebugBorrow {}

impl Mode for Release {}
impl Mode for DebugBorrow {}

/// What differs between the modes. No other crate can name it, which seals [`Mode`].
pub trait Fields {
    const CHECKED: bool;
    type Id: DebugField<u64>;
    type Offset: DebugField<u32>;
}

impl Fields for Release {
    const CHECKED: bool = false;
    type Id = ();
    type Offset = ();
}

impl Fields for DebugBorrow {
    const CHECKED: bool = true;
    type Id = u64;
    type Offset = u32;
}

/// A field that holds an `N` in the debug layouts, and takes no room in the others.
pub trait DebugField<N>: AbiLayout + Copy + Send + Sync + Unpin {
    const ZERO: Self;
    fn new(value: N) -> Self;
    fn get(self) -> N;
}

impl<N: Default> DebugField<N> for () {
    const ZERO: Self = ();

    fn new(_: N) {}

    fn get(self) -> N {
        N::default()
    }
}

macro_rules! stored {
    ($($number:ty),*) => {$(
        impl DebugField<$number> for $number {
            const ZERO: Self = 0;

            fn new(value: Self) -> Self {
                value
            }

            fn get(self) -> Self {
                self
            }
        }
    )*};
}

stored!(u32, u64);

/// A pin that differs between the modes.
pub(super) const fn by_mode<M: Mode>(release: usize, debug: usize) -> usize {
    if M::CHECKED { debug } else { release }
}
