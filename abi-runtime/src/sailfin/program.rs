//! What a module's `main` needs: its arguments, a last word, and where its runtime files are.

use super::arena::or_null;
use super::process::write_line;
use super::text::Text;
use super::{SfnArray, array};
use abi_core::export;
use abi_core::ffi::CChar;
use std::collections::BTreeSet;
use std::ffi::{OsStr, c_int};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::{env, fs};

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
    // SAFETY: the caller's promise.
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
        // SAFETY: the caller's promise.
        unsafe { write_line(&[Text::terminated(message).bytes()]) };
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
    // SAFETY: the caller's promise.
    unsafe { intern(folder_of(&Text::terminated(exe)).unwrap_or(Path::new(""))) }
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
    // SAFETY: the caller's promise.
    intern(unsafe { folder_of(&Text::terminated(exe)).and_then(search) }.unwrap_or_default())
}

/// # Safety
///
/// `exe` really has its length.
unsafe fn folder_of(exe: &Text) -> Option<&Path> {
    // SAFETY: the caller's promise.
    let path = unsafe { exe.bytes() };
    let folder = match (exe, path.iter().rposition(|&byte| byte == b'/')) {
        (Text::Absent, _) => return None,
        (_, None) => b".",
        (_, Some(slash)) => &path[..slash.max(1)],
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
