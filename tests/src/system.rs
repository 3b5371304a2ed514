//! What differs when the clients are for Windows, which they may be while the tests run on Linux.

use std::env;
use std::process::ExitStatus;

fn is_windows() -> bool {
    env::var("ABI_TEST_TARGET").map_or(cfg!(windows), |target| target.contains("windows"))
}

pub(crate) fn client_name() -> &'static str {
    if is_windows() { "client.exe" } else { "client" }
}

/// What a static library from Rust needs.
pub(crate) fn libraries() -> &'static [&'static str] {
    if is_windows() {
        &["-static", "-lpthread", "-lntdll", "-luserenv", "-lws2_32", "-lbcrypt"]
    } else {
        &["-lpthread", "-ldl", "-lm"]
    }
}

pub(crate) fn is_abort(status: ExitStatus) -> bool {
    /// Rust aborts on Windows with this status, of which Wine passes on the low byte.
    const FAST_FAIL: u32 = 0xc000_0409;
    #[cfg(unix)]
    if !is_windows() {
        const SIGABRT: i32 = 6;
        return std::os::unix::process::ExitStatusExt::signal(&status) == Some(SIGABRT);
    }
    status.code().is_some_and(|code| code as u8 == FAST_FAIL as u8)
}
