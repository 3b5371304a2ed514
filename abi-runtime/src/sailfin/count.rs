//! Counted blocks: an atomic count at `payload - 16`, and a drop function at `payload - 8`.

use super::arena::or_null;
use abi_core::exception::raw::Chain;
use abi_core::export;
use abi_core::rc::raw::{DropFn, Header};
use std::convert::Infallible;
use std::ffi::c_void;
use std::ptr::NonNull;

link_constructors!();

/// Allocates a block with a count of 1 by `malloc`, and returns its payload, which is not zeroed.
/// `drop_fn` may be null. Null if `size` is negative or memory runs out.
#[export]
pub extern "C" fn sfn_rc_sfn_alloc(size: i64, drop_fn: Option<DropFn>) -> *mut c_void {
    or_null(usize::try_from(size).ok().and_then(|size| Header::try_alloc(size, drop_fn).ok()))
}

/// Adds a reference. Null is ignored.
///
/// # Safety
///
/// `payload` is null, or came from `sfn_rc_sfn_alloc` and the caller holds a reference to it.
#[export]
pub unsafe extern "C" fn sfn_rc_sfn_retain(payload: *mut c_void) {
    if let Some(payload) = NonNull::new(payload) {
        // SAFETY: `payload` is not null, so this function requires it to follow a header that a
        // reference keeps alive.
        unsafe { Header::of(payload) }.retain();
    }
}

/// Gives up a reference. The last one calls the drop function with the payload, and frees the
/// block. Null is ignored.
///
/// # Safety
///
/// As for `sfn_rc_sfn_retain`. The drop function catches whatever it throws.
#[export]
pub unsafe extern "C" fn sfn_rc_sfn_release(payload: *mut c_void) {
    let Some(payload) = NonNull::new(payload) else { return };
    // SAFETY: `payload` follows a header, and this call gives up one reference, as this function
    // requires. Only the release of the last one destroys it.
    unsafe {
        if Header::release_count(payload) {
            // A throw out of the drop function would abandon the release halfway.
            _ = Chain::PRIMARY.shield(|| {
                Header::destroy(payload);
                Ok::<_, Infallible>(())
            });
        }
    }
}

/// Does nothing. Modules call it on pointers that have no count, which nothing tells from those
/// that have one.
#[export]
pub extern "C" fn sfn_rc_release(pointer: *mut c_void) {
    _ = pointer;
}
