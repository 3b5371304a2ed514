//! How an entry point fails: it returns 0, or jumps out of compiled code if the host asked for that.
//!
//! The error itself always travels in the soft channel. Each place where the runtime calls compiled
//! code while it owns something catches the jump, so no frame of ours is left with anything to drop.

use super::fault::Fault;
use abi_core::exception::soft;
use std::cell::Cell;
use std::fmt::Display;

thread_local! {
    /// Whether the innermost run is one of `run_until_error`.
    static STOPS: Cell<bool> = const { Cell::new(false) };
}

/// The body of the entry point `name`: an `Err` becomes a soft error, and a result of 0.
///
/// This may jump, so whatever the entry point owns must be moved into `body`.
#[inline]
pub(super) fn entry<T: Default, E: Display>(name: &str, body: impl FnOnce() -> Result<T, E>) -> T {
    let Some(result) = soft::raise_on_error(|| body().map_err(|error| format!("{name}: {error}")))
    else {
        after_error();
        return T::default();
    };
    result
}

/// Leaves compiled code, if errors end this run. The calling entry point must own nothing.
#[cold]
pub(super) fn after_error() {
    if STOPS.get() {
        leave();
    }
}

/// Runs `body` with errors ending the run, or not.
pub(super) fn with_stops<T>(stops: bool, body: impl FnOnce() -> T) -> T {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            STOPS.set(self.0);
        }
    }
    let _outer = Restore(STOPS.replace(stops));
    body()
}

/// Calls compiled code, and comes back here even if an error ends the run.
pub(super) fn contain<T>(code: impl FnOnce() -> T + Copy) -> Result<T, Fault> {
    if STOPS.get() { land(code) } else { Ok(code()) }
}

cfg_select! {
    all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")) => {
        fn land<T>(code: impl FnOnce() -> T + Copy) -> Result<T, Fault> {
            // After `leave` an error is pending, and stays. Any other throw becomes the error.
            abi_core::exception::catch(code).map_err(soft::raise).or(Err(Fault::Stopped))
        }

        fn leave() -> ! {
            // SAFETY: the jump ends at the innermost `land`. Our frames before it own nothing, as
            // `entry` and `after_error` demand, and `run_until_error` requires that of all others.
            unsafe { abi_core::exception::throw(Fault::Stopped.to_string()) }
        }
    }
    _ => {
        fn land<T>(code: impl FnOnce() -> T) -> Result<T, Fault> {
            Ok(code())
        }

        fn leave() -> ! {
            let error = soft::take().map_or(Fault::Stopped.to_string(), |error| error.into_message());
            super::errors::exit_with(error.as_bytes())
        }
    }
}
