//! Retain and release pairs on one object: inlined, and through calls as compiled code makes them.

use abi_runtime::swift::{Object, class, raw};
use std::hint::black_box;
use std::sync::Arc;

const PAIRS: u64 = 30_000_000;

struct Number(u64);

class! { Number {} }

fn inlined(handle: &(impl Clone + std::ops::Deref<Target = Number>)) -> u64 {
    (0..PAIRS).map(|_| black_box(handle.clone()).0).sum()
}

/// # Safety
///
/// `object` is alive, and the functions add and remove a reference to it.
unsafe fn called<T>(
    object: *mut T,
    number: &Number,
    retain: unsafe extern "C" fn(*mut T) -> *mut T,
    release: unsafe extern "C" fn(*mut T),
) -> u64 {
    let (retain, release) = black_box((retain, release));
    // SAFETY: `retain` needs a live object, which the caller holds, and `release` needs an owned
    // reference, which `retain` has just added.
    let pair = || unsafe { release(retain(object)) };
    (0..PAIRS).map(|_| pair()).map(|()| number.0).sum()
}

unsafe extern "C" fn arc_retain(number: *mut Number) -> *mut Number {
    // SAFETY: the pointer is that of a live `Arc`.
    unsafe { Arc::increment_strong_count(number) };
    number
}

unsafe extern "C" fn arc_release(number: *mut Number) {
    // SAFETY: the caller owns a reference to an `Arc`.
    unsafe { Arc::decrement_strong_count(number) }
}

fn main() {
    let (object, arc) = (Object::<Number>::new(Number(3)), Arc::new(Number(3)));
    let sum = match std::env::args().nth(1).as_deref() {
        Some("handle") => inlined(&object),
        Some("arc-handle") => inlined(&arc),
        // SAFETY: `object` holds a reference throughout.
        Some("calls") => unsafe {
            called(Object::as_raw(&object).as_ptr(), &object, raw::swift_retain, raw::swift_release)
        },
        // SAFETY: so does `arc`.
        Some("arc-calls") => unsafe {
            called(Arc::as_ptr(&arc).cast_mut(), &arc, arc_retain, arc_release)
        },
        _ => panic!("name one of: handle, arc-handle, calls, arc-calls"),
    };
    println!("{sum}");
}
