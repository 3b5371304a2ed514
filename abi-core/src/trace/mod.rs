//! Where a value keeps its collected pointers.

#[doc(hidden)]
pub mod private {}
