//! Reads, from `.eh_frame`, where a call's part of the stack ends at each instruction.
//!
//! The system's unwinder answers that only for calls which still run. The format is DWARF's call
//! frame information; of its rules, only those for the canonical frame address are kept.

use core::ffi::c_void;
use core::{iter, ptr, slice};

/// DWARF's numbers for the stack pointer and the frame pointer.
const STACK_POINTER: usize = if cfg!(target_arch = "x86_64") { 7 } else { 31 };
const FRAME_POINTER: usize = if cfg!(target_arch = "x86_64") { 6 } else { 29 };

unsafe extern "C" {
    /// `bases` receives two addresses that are of no use here, and then the start of the code.
    fn _Unwind_Find_FDE(code: *mut c_void, bases: *mut [*const u8; 3]) -> *const u8;
}

/// Where a call's part of the stack ends, as a distance from a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StackEnd {
    AboveStackPointer(usize),
    AboveFramePointer(usize),
    /// Another register, an expression, or a table that could not be read.
    Unknown,
}

impl StackEnd {
    /// At a function's first instruction, when it has at most a return address on the stack.
    const AT_ENTRY: Self =
        Self::AboveStackPointer(if cfg!(target_arch = "x86_64") { 8 } else { 0 });
}

/// The table of one run of code: a whole function, or a part that the compiler split off.
#[derive(Clone, Copy)]
pub(super) struct UnwindTable<'code> {
    code: *const u8,
    code_alignment: usize,
    /// The instructions that several tables share, and then this one's own.
    programs: [Reader<'code>; 2],
}

impl UnwindTable<'_> {
    /// The table of the code at `address`.
    ///
    /// # Safety
    ///
    /// That code is not unloaded while the table is in use.
    pub(super) unsafe fn of(address: usize) -> Option<Self> {
        let mut bases = [ptr::null(); 3];
        // SAFETY: the address is only compared, and `bases` has the size of `dwarf_eh_bases`.
        let entry = unsafe { _Unwind_Find_FDE(ptr::without_provenance_mut(address), &mut bases) };
        if entry.is_null() {
            return None;
        }
        // SAFETY: the unwinder returned an entry, which is loaded for as long as its code is.
        let mut own = unsafe { Reader::of_entry(entry) }?;
        let distance = own.fixed(4)?;
        // SAFETY: an entry's first field is the distance from there back to the shared entry.
        let mut shared = unsafe { Reader::of_entry(entry.add(4).sub(distance)) }?;
        let (code_alignment, address_size) = shared.skip_shared_header()?;
        own.take(2 * address_size)?;
        own.block()?;
        Some(Self { code: bases[2], code_alignment, programs: [shared, own] })
    }

    /// The address of the first instruction.
    pub(super) fn start(&self) -> usize {
        self.code.addr()
    }

    pub(super) fn stack_end_at(&self, address: usize) -> StackEnd {
        let so_far = self.rows().take_while(|&(offset, _)| self.start() + offset <= address);
        so_far.last().map_or(StackEnd::Unknown, |(_, end)| end)
    }

    /// Whether one call could run both pieces of code, after it has made its stack frame.
    ///
    /// A function makes its frame in one place, and a jump between its parts leaves the frame as it is.
    pub(super) fn may_share_a_call_with(&self, other: &Self) -> bool {
        let agrees = |ours| {
            let theirs = other.rows_with_a_frame();
            ours == StackEnd::Unknown
                || theirs.into_iter().any(|(_, end)| end == ours || end == StackEnd::Unknown)
        };
        !(self.makes_a_frame() && other.makes_a_frame())
            && self.rows_with_a_frame().any(|(_, end)| agrees(end))
    }

    /// Whether the code has a prologue for certain. A part without one may start with no frame too,
    /// but then only a jump leads to its first instruction that has one.
    fn makes_a_frame(&self) -> bool {
        let Some((offset @ 1.., end)) = self.rows_with_a_frame().next() else { return false };
        if cfg!(target_arch = "x86_64") {
            // One register has been pushed, which is too little to hold a handler.
            return end == StackEnd::AboveStackPointer(16);
        }
        // SAFETY: this is the instruction before a row, so it is in the code, which is still loaded.
        let previous = unsafe { self.code.add(offset - 4).cast::<u32>().read() };
        let is_branch_or_trap = previous >> 26 & 0b111 == 0b101;
        end != StackEnd::Unknown && !is_branch_or_trap
    }

    fn rows_with_a_frame(&self) -> impl Iterator<Item = (usize, StackEnd)> {
        self.rows().filter(|&(_, end)| end != StackEnd::AT_ENTRY)
    }

    /// Each rule, with the offset in the code from which it holds.
    fn rows(&self) -> impl Iterator<Item = (usize, StackEnd)> {
        let mut programs = self.programs;
        let mut rules = Rules::default();
        let mut next_offset = Some(0);
        iter::from_fn(move || {
            let offset = next_offset.take()?;
            while let Some(program) = programs.iter_mut().find(|program| !program.0.is_empty()) {
                match rules.step(program) {
                    None => return Some((offset, StackEnd::Unknown)),
                    Some(0) => {}
                    Some(advance) => {
                        next_offset = Some(offset + advance * self.code_alignment);
                        break;
                    }
                }
            }
            Some((offset, rules.stack_end()))
        })
    }
}

/// The state of a table's program. A rule is a register, or `None` for an expression, and a distance.
#[derive(Default)]
struct Rules {
    current: (Option<usize>, usize),
    remembered: [(Option<usize>, usize); 4],
    depth: usize,
}

impl Rules {
    fn stack_end(&self) -> StackEnd {
        match self.current {
            (Some(STACK_POINTER), distance) => StackEnd::AboveStackPointer(distance),
            (Some(FRAME_POINTER), distance) => StackEnd::AboveFramePointer(distance),
            _ => StackEnd::Unknown,
        }
    }

    /// Runs one instruction, and returns how far it advances in the code. `None` if it is unknown.
    #[inline]
    fn step(&mut self, program: &mut Reader<'_>) -> Option<usize> {
        match program.fixed(1)? {
            // DW_CFA_advance_loc, and advance_loc1, 2 and 4
            opcode @ 0x40..0x80 => return Some(opcode - 0x40),
            opcode @ 0x02..=0x04 => return program.fixed(1 << (opcode - 0x02)),
            // DW_CFA_remember_state and restore_state
            0x0a => {
                *self.remembered.get_mut(self.depth)? = self.current;
                self.depth += 1;
            }
            0x0b => {
                self.depth = self.depth.checked_sub(1)?;
                self.current = self.remembered[self.depth];
            }
            // DW_CFA_def_cfa, and def_cfa_register, offset and expression
            0x0c => self.current = (Some(program.leb128()?), program.leb128()?),
            0x0d => self.current.0 = Some(program.leb128()?),
            0x0e => self.current.1 = program.leb128()?,
            0x0f => self.current.0 = program.block().map(|_| None)?,
            // The rest are about other registers, and differ only in their operands.
            0x00 | 0x2d | 0xc0.. => {}
            0x06..=0x08 | 0x2e | 0x80..0xc0 => _ = program.leb128()?,
            0x05 | 0x09 | 0x11 | 0x14 | 0x15 => _ = (program.leb128()?, program.leb128()?),
            0x10 | 0x16 => _ = (program.leb128()?, program.block()?),
            _ => return None,
        }
        Some(0)
    }
}

/// Bytes of a table that are yet to be read.
#[derive(Clone, Copy)]
struct Reader<'code>(&'code [u8]);

impl<'code> Reader<'code> {
    /// What follows an entry's length. `None` for the 64-bit format.
    ///
    /// # Safety
    ///
    /// `entry` starts an entry of `.eh_frame` that stays loaded for `'code`.
    unsafe fn of_entry(entry: *const u8) -> Option<Self> {
        // SAFETY: an entry is a 32-bit length and then that many bytes, which nothing writes to.
        unsafe {
            let len = entry.cast::<u32>().read_unaligned();
            (len != u32::MAX).then(|| Self(slice::from_raw_parts(entry.add(4), len as usize)))
        }
    }

    fn take(&mut self, len: usize) -> Option<&'code [u8]> {
        self.0.split_off(..len)
    }

    /// A little-endian number of `len` bytes.
    fn fixed(&mut self, len: usize) -> Option<usize> {
        Some(self.take(len)?.iter().rfold(0, |high, &byte| high << 8 | usize::from(byte)))
    }

    fn leb128(&mut self) -> Option<usize> {
        let bytes = self.take(self.0.iter().position(|&byte| byte < 0x80)? + 1)?;
        Some(bytes.iter().rfold(0, |high, &byte| high << 7 | usize::from(byte & 0x7f)))
    }

    fn block(&mut self) -> Option<Self> {
        let len = self.leb128()?;
        self.take(len).map(Self)
    }

    /// The size of an address in the encoding that comes next.
    fn address_size(&mut self) -> Option<usize> {
        match self.fixed(1)? & 0b111 {
            0 | 4 => Some(8),
            3 => Some(4),
            _ => None,
        }
    }

    /// Moves to a shared entry's program. Returns the alignment of code and the size of an address.
    fn skip_shared_header(&mut self) -> Option<(usize, usize)> {
        let [_, _, _, _, 1 | 3] = self.take(5)? else { return None };
        let letters = self.take(self.0.iter().position(|&byte| byte == 0)? + 1)?;
        let [b'z', letters @ .., 0] = letters else { return None };
        let code_alignment = self.leb128()?;
        let (_data_alignment, _return_register) = (self.leb128()?, self.leb128()?);
        let mut operands = self.block()?;
        for letter in letters {
            let len = match letter {
                b'R' => return Some((code_alignment, operands.address_size()?)),
                b'P' => operands.address_size()?,
                b'L' => 1,
                _ => return None,
            };
            operands.take(len)?;
        }
        Some((code_alignment, 8))
    }
}
