//! A function pointer that Rust has no `extern` string for.

use core::ffi::c_void;
use core::fmt;
use core::marker::PhantomData;
use core::ptr::NonNull;

/// The address of a function with Swift's convention, which takes `self` in the context register.
///
/// `P` is the tuple of its parameters, and ends in `self`, a pointer. A header declares the function
/// with Clang's `swiftcall` and `swift_context`. Other compilers can copy the pointer, but not call
/// it. Nor can Rust, short of assembly: this type only holds and describes it.
///
/// ```
/// use abi_core::{AbiLayout, ffi::SwiftFn};
///
/// #[derive(AbiLayout)]
/// #[repr(C)]
/// struct Shape {
///     scale: Option<SwiftFn<(f64, *mut Shape), bool>>,
/// }
///
/// abi_core::abi! { SHAPES { name: "shapes", version: 1, types: [Shape] } }
/// assert!(SHAPES.manifest_text().contains(r#"?fn "swiftself"(f64, *mut Shape) -> bool"#));
/// ```
#[repr(transparent)]
pub struct SwiftFn<P, R = ()>(NonNull<c_void>, PhantomData<fn(P) -> R>);

// SAFETY: it is only an address, which nothing here reads through.
unsafe impl<P, R> Send for SwiftFn<P, R> {}
// SAFETY: as above.
unsafe impl<P, R> Sync for SwiftFn<P, R> {}

impl<P, R> SwiftFn<P, R> {
    /// The function at `address`.
    ///
    /// # Safety
    ///
    /// A function with this convention and signature starts there.
    #[must_use]
    pub const unsafe fn new(address: NonNull<c_void>) -> Self {
        Self(address, PhantomData)
    }

    /// Where the function starts.
    #[must_use]
    pub const fn address(self) -> NonNull<c_void> {
        self.0
    }
}

impl<P, R> Copy for SwiftFn<P, R> {}

impl<P, R> Clone for SwiftFn<P, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P, R> fmt::Debug for SwiftFn<P, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SwiftFn").field(&self.0).finish()
    }
}
