//! Rust on both sides of Sailfin's exceptions, for `tests/c/sailfin/host.c`.
//!
//! # Safety
//!
//! Each function may throw, and calls a callback that may.

#![cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
#![allow(clippy::missing_safety_doc)]

use abi_core::Heap;
use abi_core::exception::raw::Chain;
use abi_core::exception::{self, soft};
use abi_runtime::sailfin::{self, SfnClosure};

struct Guard;

impl Drop for Guard {
    fn drop(&mut self) {
        println!("dropped");
    }
}

fn halve(number: i64) -> Result<i64, String> {
    let _guard = Guard;
    assert!(number >= 0, "{number} is negative");
    if number % 2 == 0 { Ok(number / 2) } else { Err(format!("{number} is odd")) }
}

/// Throws an error for an odd number, and a panic for a negative one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn host_halve(number: i64) -> i64 {
    // SAFETY: this frame owns nothing.
    unsafe { sailfin::throw_on_error(|| halve(number)) }
}

/// The same as a closure, which halves `number + offset` and throws through `abi-core` alone.
#[unsafe(no_mangle)]
pub extern "C" fn host_halver(offset: i64) -> SfnClosure {
    // SAFETY: the closure owns nothing, and only C calls it.
    let halver = move |number: i64| unsafe { exception::throw_on_error(|| halve(number + offset)) };
    SfnClosure::new(halver).unwrap()
}

/// The same with a soft error.
#[unsafe(no_mangle)]
pub extern "C" fn host_halve_softly(number: i64) -> i64 {
    soft::raise_on_error(|| halve(number)).unwrap_or(0)
}

/// Prints the outcome of `closure(number)`, however it fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn host_report(closure: SfnClosure, number: i64, contexts: bool) {
    let _guard = Guard;
    let chain = if contexts { Chain::SECONDARY } else { Chain::PRIMARY };
    // SAFETY: the caller passes a closure of this type, and nothing inside the catch owns anything.
    let outcome = soft::scope(|| chain.catch(|| unsafe { closure.call::<i64>((number,)) }));
    println!("{:?}", outcome.flatten().map_err(|error| error.into_message()));
}

/// Calls `callback` from a body that has no `catch`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn host_call_unguarded(callback: unsafe extern "C" fn()) {
    // SAFETY: a throw from the callback never gets as far as a jump.
    unsafe {
        sailfin::throw_on_error(|| {
            callback();
            halve(0)
        });
    }
}

/// Calls `callback` while a scope of the collector is open.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn host_call_in_scope(callback: unsafe extern "C" fn()) {
    // SAFETY: a throw that would leave the scope never gets as far as a jump.
    Heap::new().enter(|_| unsafe { callback() });
}
