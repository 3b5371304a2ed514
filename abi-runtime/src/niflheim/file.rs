//! Files and the standard streams. They go through C's buffers, so output keeps its order with `printf`.

use super::array::Array;
use super::panic::{fail, misuse};
use super::stack::realign;
use abi_core::export;
use abi_runtime_niflheim_base::system::{standard_input, standard_output};
use libc::FILE;
use std::collections::BTreeMap;
use std::ffi::{CStr, CString, c_void};
use std::mem::ManuallyDrop;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

/// An open C stream.
struct Stream(*mut FILE);

// SAFETY: a C stream belongs to no thread.
unsafe impl Send for Stream {}
// SAFETY: the C library locks a stream for each call, and closing takes the value.
unsafe impl Sync for Stream {}

impl Stream {
    fn open(path: Array, mode: &CStr) -> Option<Self> {
        // SAFETY: the text is copied at once, and the path and the mode are then both C strings.
        let stream =
            unsafe { libc::fopen(CString::new(path.text()).ok()?.as_ptr(), mode.as_ptr()) };
        NonNull::new(stream).map(|stream| Self(stream.as_ptr()))
    }

    /// Says whether that succeeded.
    fn close(self) -> bool {
        // SAFETY: the stream is open, and is not dropped afterwards.
        unsafe { libc::fclose(ManuallyDrop::new(self).0) == 0 }
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        Self(self.0).close();
    }
}

const STDIN_HANDLE: u64 = 1;

/// A handle is a key here, and is never used again, so one that is stale or made up finds nothing.
/// A reader holds an `Arc` in place of the lock, so that it keeps no other thread waiting.
fn streams() -> MutexGuard<'static, BTreeMap<u64, Arc<Stream>>> {
    static STREAMS: LazyLock<Mutex<BTreeMap<u64, Arc<Stream>>>> =
        LazyLock::new(|| Mutex::new([(STDIN_HANDLE, Arc::new(Stream(standard_input())))].into()));
    STREAMS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// An array of any kind, whose length counts as one of bytes.
///
/// # Safety
///
/// `object` is null or an object, and no object is allocated while the result is used.
unsafe fn bytes_of(object: *const c_void) -> Array {
    // SAFETY: only an allocation could free the object.
    unsafe { Array::of_any_kind("rt_array_data_ptr", object) }
}

/// The handle of standard input.
#[export]
pub extern "C" fn rt_file_stdin_handle() -> u64 {
    STDIN_HANDLE
}

/// Opens a file for reading, and returns its handle, or 0 if it cannot. `path` is a `u8` array, in
/// which a zero ends the name.
#[export]
pub unsafe extern "C" fn rt_file_try_open_for_read(path: *const c_void) -> u64 {
    static NEXT_HANDLE: AtomicU64 = AtomicU64::new(STDIN_HANDLE + 1);
    let _stack = realign();
    // SAFETY: `path` is null or an object, and nothing here allocates one.
    let Some(stream) = Stream::open(unsafe { bytes_of(path) }, c"rb") else { return 0 };
    let handle = NEXT_HANDLE.fetch_add(1, Ordering::Relaxed);
    streams().insert(handle, Arc::new(stream));
    handle
}

/// As `rt_file_try_open_for_read`, but panics if the file cannot be opened.
#[export]
pub unsafe extern "C" fn rt_file_open_for_read(path: *const c_void) -> u64 {
    let _stack = realign();
    // SAFETY: `path` is null or an object, as every entry point requires.
    match unsafe { rt_file_try_open_for_read(path) } {
        0 => fail("rt_file_open_read: failed opening file"),
        handle => handle,
    }
}

/// Closes a file. Panics if the handle is not open. If it is that of standard input, C's `stdin`
/// must not be used afterwards.
#[export]
pub unsafe extern "C" fn rt_file_close(handle: u64) {
    let _stack = realign();
    let stream = streams().remove(&handle);
    let stream = stream.unwrap_or_else(|| misuse("rt_file_close", "invalid file handle"));
    // If another thread is reading, it closes the stream when it is done.
    if Arc::into_inner(stream).is_some_and(|stream| !stream.close()) {
        misuse("rt_file_close", "failed closing file");
    }
}

/// Reads into `array` from `offset` on, until it is full or the file ends. Returns `offset` plus the
/// number of bytes read.
#[export]
pub unsafe extern "C" fn rt_file_read_u8_array(
    handle: u64,
    array: *mut c_void,
    offset: u64,
) -> u64 {
    const NAME: &str = "rt_file_read_u8_array";
    let _stack = realign();
    let stream = streams().get(&handle).cloned();
    let stream = stream.unwrap_or_else(|| misuse(NAME, "invalid file handle"));
    // SAFETY: `array` is null or an object, and nothing here allocates one.
    let array = unsafe { Array::of_any_kind("rt_array_len", array) };
    let Some(room) = array.len().checked_sub(offset as usize) else {
        misuse(NAME, "offset out of bounds")
    };
    // SAFETY: the array has `room` bytes after the offset, and the `Arc` keeps the stream open.
    unsafe {
        let count = libc::fread(array.data().add(offset as usize).cast(), 1, room, stream.0);
        if count == 0 && libc::ferror(stream.0) != 0 {
            misuse(NAME, "failed reading file");
        }
        offset + count as u64
    }
}

/// Writes a `u8` array to C's `stdout`, and returns the number of bytes written. `exit` flushes
/// that stream, and a panic does not.
#[export]
pub unsafe extern "C" fn rt_write_u8_array(array: *const c_void) -> u64 {
    let _stack = realign();
    // SAFETY: `array` is null or an object, and has `len` bytes. `stdout` is the C library's stream.
    unsafe {
        let array = bytes_of(array);
        let count = libc::fwrite(array.data().cast(), 1, array.len(), standard_output());
        if count == 0 && array.len() > 0 {
            fail("rt_write_u8_array: failed writing stdout");
        }
        count as u64
    }
}

/// Creates or truncates the file at `path`, and writes all of `bytes` to it. Both are `u8` arrays.
#[export]
pub unsafe extern "C" fn rt_file_write_all(path: *const c_void, bytes: *const c_void) {
    const NAME: &str = "rt_file_write_all";
    let _stack = realign();
    // SAFETY: each is null or an object, and nothing here allocates one.
    let (path, bytes) = unsafe { (bytes_of(path), bytes_of(bytes)) };
    let stream = Stream::open(path, c"wb").unwrap_or_else(|| misuse(NAME, "failed opening file"));
    // SAFETY: the array has `len` bytes, and the stream is open.
    if unsafe { libc::fwrite(bytes.data().cast(), 1, bytes.len(), stream.0) } < bytes.len() {
        misuse(NAME, "failed writing file");
    }
    if !stream.close() {
        misuse(NAME, "failed closing file");
    }
}
