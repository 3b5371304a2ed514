//! Rust's readers in the program's table of vtables.

use super::program::Program;
use crate::x07::reader::{BUILT_IN, close};
use crate::x07::trap::run_io;
use crate::x07::{Error, Iface, Reader};
use std::io::Read;
use std::mem::ManuallyDrop;
use std::slice;

/// Opens `source` for the program, which joins the two numbers with `iface.make_v1`.
///
/// The program never closes a reader, so `source` lives until [`close_reader`]. An error in a read
/// ends the process, since the program has no way to hear of one.
///
/// # Errors
///
/// Where [`reader_vtable`] or [`Reader::new`] fails.
pub fn open_reader(source: impl Read + Send + 'static) -> Result<Iface, Error> {
    let vtable = reader_vtable()?;
    Ok(Iface { data: Reader::new(source)?.into_iface().data, vtable })
}

/// The id that the program has for the readers of [`open_reader`].
///
/// # Errors
///
/// If this thread is not in a call from a program, or the program's table is full.
#[inline]
pub fn reader_vtable() -> Result<u32, Error> {
    // SAFETY: `read` checks its handle, and needs only a writable buffer.
    unsafe { Program::current()?.register(read) }
}

/// Drops the source whose `data` is `handle`. A later read of it traps.
///
/// # Errors
///
/// If no open reader has this handle.
pub fn close_reader(handle: u32) -> Result<(), Error> {
    close(Iface { data: handle, vtable: BUILT_IN })
}

/// # Safety
///
/// A running program calls this, with a buffer that is null or writable for `cap` bytes.
unsafe extern "C" fn read(handle: u32, buffer: *mut u8, cap: u32) -> u32 {
    if buffer.is_null() {
        return run_io("io.read", if cap == 0 { Ok(0) } else { Err(Error::NullPointer.into()) });
    }
    // SAFETY: the buffer is not null, so it is writable for `cap` bytes, as this function requires.
    // Zeroing initialises it, for a source that reads it.
    let buffer = unsafe {
        buffer.write_bytes(0, cap as usize);
        slice::from_raw_parts_mut(buffer, cap as usize)
    };
    // SAFETY: only a registered vtable has a precondition, and this is the built-in one.
    let reader = unsafe { Reader::from_iface(Iface { data: handle, vtable: BUILT_IN }) };
    let mut reader = ManuallyDrop::new(reader);
    // SAFETY: the program is the caller, as this function requires, and a panic cannot leave an
    // `extern "C"` function.
    let count = unsafe { Program::called(|_| reader.read_uninterrupted(buffer)) };
    run_io("io.read", count) as u32
}
