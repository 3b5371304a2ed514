//! What every program defines, and when it may be called.
//!
//! A program has one global context, which is set only during a run and has no lock.

use crate::x07::Error;
use std::cell::Cell;
use std::marker::PhantomData;
use std::ptr;

/// Bytes on the program's heap. Only the program can free them.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct ProgramBytes {
    pub(super) ptr: *mut u8,
    pub(super) len: u32,
}

type ReadCallback = unsafe extern "C" fn(u32, *mut u8, u32) -> u32;

unsafe extern "C" {
    fn ev_bytes_alloc(len: u32) -> ProgramBytes;
    fn ev_trap(code: i32) -> !;
    fn x07_rt_register_io_reader_vtable_v1(
        read: Option<ReadCallback>,
        drop: Option<unsafe extern "C" fn(u32)>,
    ) -> u32;
}

thread_local! {
    static IS_CALLED_BY_PROGRAM: Cell<bool> = const { Cell::new(false) };
}

/// Proof that a program runs on this thread, and waits for a call into Rust to return.
///
/// The methods are inline, so that only code which calls them needs the program's symbols.
#[derive(Clone, Copy, Debug)]
pub struct Program(PhantomData<*const ()>);

impl Program {
    /// Runs `work` as a call from the program.
    ///
    /// # Safety
    ///
    /// A running program called into Rust on this thread. A panic in `work` ends the process.
    pub(super) unsafe fn called<R>(work: impl FnOnce(Self) -> R) -> R {
        let outer = IS_CALLED_BY_PROGRAM.replace(true);
        let result = work(Self(PhantomData));
        IS_CALLED_BY_PROGRAM.set(outer);
        result
    }

    pub(super) fn current() -> Result<Self, Error> {
        if IS_CALLED_BY_PROGRAM.get() { Ok(Self(PhantomData)) } else { Err(Error::NoProgram) }
    }

    #[inline]
    pub(super) fn copy(self, bytes: &[u8]) -> Result<ProgramBytes, Error> {
        let len = crate::x07::error::narrow(bytes.len())?;
        // SAFETY: it needs a run on this thread, which `self` proves.
        let copy = unsafe { ev_bytes_alloc(len) };
        if copy.len != len || (len > 0 && copy.ptr.is_null()) {
            return Err(Error::OutOfMemory);
        }
        // SAFETY: the block is fresh and has `len` bytes, as was just checked. Any pointer will do
        // for none.
        unsafe { ptr::copy_nonoverlapping(bytes.as_ptr(), copy.ptr, bytes.len()) };
        Ok(copy)
    }

    /// # Safety
    ///
    /// `read` accepts any handle, and any buffer that is writable for its size.
    #[inline]
    pub(super) unsafe fn register(self, read: ReadCallback) -> Result<u32, Error> {
        // SAFETY: it needs a run on this thread, which `self` proves, and a callback for any
        // handle, which this function requires.
        match unsafe { x07_rt_register_io_reader_vtable_v1(Some(read), None) } {
            0 => Err(Error::VtablesExhausted),
            vtable => Ok(vtable),
        }
    }
}

/// Ends the process through the program's `ev_trap` or, outside a call from a program, by aborting.
#[inline]
pub fn trap(code: i32) -> ! {
    match Program::current() {
        // SAFETY: it needs a run on this thread, which a `Program` proves.
        Ok(_) => unsafe { ev_trap(code) },
        Err(_) => crate::x07::trap::trap(format_args!("trap {code}")),
    }
}
