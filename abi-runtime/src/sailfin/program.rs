//! What a program needs around its own code: its arguments, a last word, a pause, and its paths.

use super::arena::or_null;
use super::process::{Stream, write_line};
use super::text::Text;
use super::{SfnArray, array};
use abi_core::export;
use abi_core::ffi::CChar;
use std::collections::BTreeSet;
use std::ffi::{OsStr, c_int, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use std::{env, fs, thread};

link_constructors!();

/// A new array of the pointers in `argv`, the program's name included. Empty for a negative count
/// or a null vector. Null if memory runs out.
///
/// # Safety
///
/// `argv` is null or has `argc` elements.
#[export]
pub unsafe extern "C" fn sailfin_runtime_argv_to_string_array(
    argc: c_int,
    argv: *mut *mut CChar,
) -> *mut SfnArray {
    // SAFETY: `argv` is null or has `argc` elements, as this function requires.
    or_null(unsafe { array::from_parts(&[(argv.cast(), argc.into())]) })
}

/// Writes `message` and a newline to standard error. Null writes nothing.
///
/// # Safety
///
/// `message` is null, an immediate or a C string.
#[export]
pub unsafe extern "C" fn sailfin_runtime_panic_emit(message: *const CChar) {
    if !message.is_null() {
        // SAFETY: `message` is null, an immediate or a C string, as this function requires.
        write_line(Stream::Error, "", unsafe { Text::terminated(message) }.bytes());
    }
}

/// Does nothing, and does not read `descriptor`. A module's constructor calls it for each type.
#[export]
pub extern "C" fn sfn_type_register(descriptor: *const c_void) {
    _ = descriptor;
}

/// Pauses this thread, and goes on pausing after a signal. Returns at once unless the time is positive.
#[export]
pub extern "C" fn sfn_sleep(milliseconds: f64) {
    if milliseconds > 0.0 {
        thread::sleep(Duration::try_from_secs_f64(milliseconds / 1000.0).unwrap_or(Duration::MAX));
    }
}

/// The path of the running executable, or an empty string. The result is never freed.
#[export]
pub extern "C" fn sfn_exe_path() -> *mut CChar {
    intern(env::current_exe().unwrap_or_default())
}

/// What comes before the last slash of `exe`: `.` with no slash, `/` with only a leading one, and
/// an empty string for null. The result is never freed.
///
/// # Safety
///
/// `exe` is null, an immediate or a C string.
#[export]
pub unsafe extern "C" fn sfn_binary_dir(exe: *const CChar) -> *mut CChar {
    // SAFETY: `exe` is null, an immediate or a C string, as this function requires.
    intern(folder_of(&unsafe { Text::terminated(exe) }).unwrap_or(Path::new("")))
}

/// `SAILFIN_RUNTIME_ROOT` unless that is empty. Otherwise the real path of the nearest `runtime`
/// beside `exe` or up to two folders higher, or an empty string. The result is never freed.
///
/// # Safety
///
/// `exe` is null, an immediate or a C string.
#[export]
pub unsafe extern "C" fn sfn_resolve_runtime_root(exe: *const CChar) -> *mut CChar {
    if let Some(root) = env::var_os("SAILFIN_RUNTIME_ROOT").filter(|root| !root.is_empty()) {
        return intern(root);
    }
    let search = |folder: &Path| {
        let candidates = ["runtime", "../runtime", "../../runtime"].map(|name| folder.join(name));
        let found = candidates.into_iter().find(|path| path.exists())?;
        Some(fs::canonicalize(&found).unwrap_or(found))
    };
    // SAFETY: `exe` is null, an immediate or a C string, as this function requires.
    intern(folder_of(&unsafe { Text::terminated(exe) }).and_then(search).unwrap_or_default())
}

fn folder_of<'a>(exe: &'a Text<'_>) -> Option<&'a Path> {
    let path = exe.bytes();
    let folder = match path.iter().rposition(|&byte| byte == b'/') {
        _ if exe.is_absent() => return None,
        None => b".",
        Some(slash) => &path[..slash.max(1)],
    };
    Some(Path::new(OsStr::from_bytes(folder)))
}

/// A C string that outlives any rewind of the arena. Asking again takes no more memory.
fn intern(path: impl AsRef<OsStr>) -> *mut CChar {
    static PATHS: Mutex<BTreeSet<&[u8]>> = Mutex::new(BTreeSet::new());
    let path = [path.as_ref().as_bytes(), b"\0"].concat();
    let mut paths = PATHS.lock().unwrap_or_else(PoisonError::into_inner);
    let kept = paths.get(&*path).copied().unwrap_or_else(|| path.leak());
    paths.insert(kept);
    kept.as_ptr().cast_mut().cast()
}
