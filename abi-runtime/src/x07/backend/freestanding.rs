//! Calling a program that was compiled as freestanding output.

use super::program::{Program, ProgramBytes};
use crate::x07::allocator::Heap;
use crate::x07::error::narrow;
use crate::x07::{Error, lock};
use std::sync::Mutex;
use std::{fmt, slice};

unsafe extern "C" {
    fn x07_solve_v2(arena: *mut u8, size: u32, input: *const u8, len: u32) -> ProgramBytes;
    fn x07_exit_code_v1() -> i32;
}

/// The program has one global context.
static ONE_RUN_AT_A_TIME: Mutex<()> = Mutex::new(());

/// The largest alignment that the program's heap gives.
#[derive(Clone, Copy)]
#[repr(C, align(16))]
struct ArenaUnit([u8; 16]);

/// A heap for the freestanding program that is linked in, which defines `x07_solve_v2`.
///
/// ```no_run
/// use abi_runtime::x07::{Error, backend::Freestanding};
///
/// fn answer(question: &[u8]) -> Result<(Vec<u8>, i32), Error> {
///     let mut program = Freestanding::new(1 << 20)?;
///     let solution = program.solve(question)?;
///     Ok((solution.output.to_vec(), solution.exit_code))
/// }
/// ```
pub struct Freestanding {
    arena: Vec<ArenaUnit>,
    heap_size: u32,
    /// The last output, if the program's custom allocator held it.
    copied_output: Vec<u8>,
}

/// What a run gave. It lasts until its [`Freestanding`] runs again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution<'a> {
    /// The bytes that the program returned.
    pub output: &'a [u8],
    /// What `x07_exit_code_v1` gave.
    pub exit_code: i32,
}

impl Freestanding {
    /// Allocates a heap of `heap_size` bytes, which every run uses afresh.
    ///
    /// # Errors
    ///
    /// If the size is past `u32`, or there is no memory.
    pub fn new(heap_size: usize) -> Result<Self, Error> {
        let units = heap_size.div_ceil(size_of::<ArenaUnit>());
        let (heap_size, mut arena) = (narrow(heap_size)?, Vec::new());
        arena.try_reserve_exact(units).map_err(|_| Error::OutOfMemory)?;
        arena.resize(units, ArenaUnit([0; 16]));
        Ok(Self { arena, heap_size, copied_output: Vec::new() })
    }

    /// Runs the program on `input`, after any run on another thread. If the program traps, as it
    /// does when the heap is too small, the process ends.
    ///
    /// # Errors
    ///
    /// If the input is longer than `u32` allows, if the program has called this code, or if its
    /// output is neither in the heap nor from `x07_custom_allocator`.
    #[inline] // Only code that calls this needs the program's symbols.
    pub fn solve(&mut self, input: &[u8]) -> Result<Solution<'_>, Error> {
        let input_len = narrow(input.len())?;
        if Program::current().is_ok() {
            return Err(Error::ProgramRunning);
        }
        let _running = lock(&ONE_RUN_AT_A_TIME);
        let arena = self.arena.as_mut_ptr().cast();
        // SAFETY: no other run uses the context, because of the lock. The arena is writable for
        // `heap_size` bytes, as `new` made it, and the input is a slice.
        let (output, exit_code) = unsafe {
            (x07_solve_v2(arena, self.heap_size, input.as_ptr(), input_len), x07_exit_code_v1())
        };
        // SAFETY: `output` is the result of the run that has just ended in this arena.
        Ok(Solution { output: unsafe { self.take(output) }?, exit_code })
    }

    /// # Safety
    ///
    /// `output` is what the last run in this arena returned, and has not been taken yet.
    unsafe fn take(&mut self, output: ProgramBytes) -> Result<&[u8], Error> {
        let (arena, len) = (self.arena.as_ptr().cast::<u8>(), output.len as usize);
        let offset = output.ptr.addr().wrapping_sub(arena.addr());
        let heap_size = self.heap_size as usize;
        if len == 0 {
            return Ok(&[]);
        } else if offset < heap_size && len <= heap_size - offset {
            // SAFETY: the range is in the arena, as was just checked, and the result borrows `self`.
            return Ok(unsafe { slice::from_raw_parts(arena.add(offset), len) });
        }
        let heap = Heap::custom()?;
        if !heap.has_hooks() || offset < heap_size || output.ptr.is_null() {
            return Err(Error::StrayOutput);
        }
        self.copied_output.clear();
        let room = self.copied_output.try_reserve_exact(len);
        // SAFETY: output that is outside the arena is a block of `len` bytes from the custom
        // allocator, which the program leaves to its caller. It is freed once, as this requires.
        unsafe {
            if room.is_ok() {
                self.copied_output.extend_from_slice(slice::from_raw_parts(output.ptr, len));
            }
            heap.free(output.ptr, output.len);
        }
        room.map(|()| &self.copied_output[..]).map_err(|_| Error::OutOfMemory)
    }
}

impl fmt::Debug for Freestanding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Freestanding").field("heap_size", &self.heap_size).finish_non_exhaustive()
    }
}
