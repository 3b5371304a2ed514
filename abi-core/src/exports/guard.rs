//! The library's half of the start-up guard. The other half is a constructor in the C header.

use super::Abi;
use core::fmt;

/// Ends the process unless a client's header has this ABI's version and hash.
pub fn check_header(abi: &Abi, version: u32, hash: u64) {
    if (version, hash) != (abi.version(), abi.hash()) {
        stop(format_args!(
            "[{}] ABI mismatch: the library has version {}, hash {:#018x}, but a client was \
             compiled for version {version}, hash {hash:#018x}; rebuild it with the library's header",
            abi.name(),
            abi.version(),
            abi.hash(),
        ));
    }
}

#[cfg(all(feature = "std", any(unix, windows)))]
fn stop(message: fmt::Arguments<'_>) -> ! {
    use std::io::Write;

    const EX_SOFTWARE: i32 = 70;
    // There is nowhere to report a closed standard error.
    let _ = writeln!(std::io::stderr(), "{message}");
    // SAFETY: `_exit` has no preconditions. `exit` would run the stale client's destructors.
    unsafe { libc::_exit(EX_SOFTWARE) }
}

/// The caller is `extern "C"`, so the panic cannot unwind into the client.
#[cfg(not(all(feature = "std", any(unix, windows))))]
fn stop(message: fmt::Arguments<'_>) -> ! {
    panic!("{message}")
}
