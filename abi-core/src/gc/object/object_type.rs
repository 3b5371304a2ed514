//! What the collector knows of a type.

use crate::AbiLayout;
use crate::ffi::CChar;
use core::ffi::{CStr, c_void};
use core::{ptr, slice};

/// Receives the address of one slot of the object that is being traced.
pub type MarkFn = unsafe extern "C" fn(slot: *mut *mut c_void);

/// Calls `mark` with each slot of `object`, and does nothing else with the heap.
pub type TraceFn = unsafe extern "C" fn(object: *mut c_void, mark: MarkFn);

/// How to trace the objects of one type. Unless the type was declared in Rust, this address is its
/// identity, so it must be static.
#[derive(AbiLayout, Clone, Copy, Debug)]
#[repr(C)]
#[abi(rename = "RtType")]
pub struct ObjectType {
    /// Free for the compiler's use.
    pub(crate) type_id: u32,
    /// Bits 29 and 30 may declare how objects change, and bit 31 marks a type from Rust. The rest are hints.
    pub(crate) flags: u32,
    /// Free for the compiler's use.
    pub(crate) abi_version: u32,
    /// The alignment of the header: a power of two, or 0. Every object has at least 8.
    pub(crate) align_bytes: u32,
    /// The size of an object, header included, or 0.
    pub(crate) fixed_size_bytes: u64,
    /// The name in messages, or null.
    pub(crate) debug_name: *const CChar,
    /// Finds the slots of an object. Where it is set, the table is not read.
    pub(crate) trace_fn: Option<TraceFn>,
    /// The offsets of the slots, from the start of the header, or null.
    pub(crate) pointer_offsets: *const u32,
    /// The length of that table.
    pub(crate) pointer_offsets_count: u32,
    /// Zero.
    pub(crate) reserved0: u32,
}

// SAFETY: the pointers lead to constants, and nothing changes through a shared reference.
unsafe impl Sync for ObjectType {}
// SAFETY: the pointers lead to constants, which any thread may read.
unsafe impl Send for ObjectType {}

impl ObjectType {
    /// In `flags`: objects of the type have slots.
    pub const HAS_REFS: u32 = 1;
    /// In `flags`: objects of the type differ in size.
    pub const VARIABLE_SIZE: u32 = 2;
    /// In `flags`: objects of the type have no slots.
    pub const LEAF: u32 = 4;
    /// In `flags`: an object's slots never change once it is filled. It counts only after
    /// [`use_declarations`](crate::gc::raw::use_declarations).
    pub const IMMUTABLE: u32 = 1 << 29;
    /// In `flags`: each store into an object that is filled calls
    /// [`write_barrier`](crate::gc::raw::write_barrier). It counts only as `IMMUTABLE` does.
    pub const BARRIER: u32 = 1 << 30;
    /// In `flags`: the type was declared in Rust. Only this crate may set the bit.
    pub const RUST: u32 = 1 << 31;

    /// A type with no slots, whose objects have this size, header included, or differ in size.
    #[must_use]
    pub const fn leaf(name: &'static CStr, size: Option<usize>) -> Self {
        let (flags, size) = match size {
            Some(size) => (Self::LEAF, size),
            None => (Self::LEAF | Self::VARIABLE_SIZE, 0),
        };
        Self {
            type_id: 0,
            flags,
            abi_version: 1,
            align_bytes: 8,
            fixed_size_bytes: size as u64,
            debug_name: name.as_ptr().cast(),
            trace_fn: None,
            pointer_offsets: ptr::null(),
            pointer_offsets_count: 0,
            reserved0: 0,
        }
    }

    /// A type with a slot at each of these offsets from the start of the header.
    #[must_use]
    pub const fn with_slots(name: &'static CStr, size: Option<usize>, at: &'static [u32]) -> Self {
        let (pointer_offsets, pointer_offsets_count) = (at.as_ptr(), at.len() as u32);
        Self { pointer_offsets, pointer_offsets_count, ..Self::leaf(name, size).holding_refs() }
    }

    /// A type whose slots a function finds.
    #[must_use]
    pub const fn with_trace(name: &'static CStr, size: Option<usize>, trace: TraceFn) -> Self {
        Self { trace_fn: Some(trace), ..Self::leaf(name, size).holding_refs() }
    }

    /// Raises the alignment of the header to `align`, a power of two.
    #[must_use]
    pub const fn aligned_to(self, align: u32) -> Self {
        assert!(align.is_power_of_two(), "an alignment must be a power of two");
        if align > self.align_bytes { Self { align_bytes: align, ..self } } else { self }
    }

    /// Sets [`IMMUTABLE`](Self::IMMUTABLE). A Rust type ignores it.
    #[must_use]
    pub const fn immutable(self) -> Self {
        Self { flags: self.flags | Self::IMMUTABLE, ..self }
    }

    /// Sets [`BARRIER`](Self::BARRIER). A Rust type ignores it.
    #[must_use]
    pub const fn with_barrier(self) -> Self {
        Self { flags: self.flags | Self::BARRIER, ..self }
    }

    /// Whether compiled code has said that no store into an object of this type goes unseen.
    #[inline]
    pub(crate) const fn is_declared(&self) -> bool {
        self.flags & (Self::IMMUTABLE | Self::BARRIER) != 0 && self.flags & Self::RUST == 0
    }

    pub(crate) const fn holding_refs(self) -> Self {
        Self { flags: self.flags & !Self::LEAF | Self::HAS_REFS, ..self }
    }

    /// The size of an object, header included, or 0 if the type does not say.
    #[must_use]
    pub const fn fixed_size(&self) -> u64 {
        self.fixed_size_bytes
    }

    /// The offsets of the slots from the start of the header, or `None` if a function finds them.
    #[must_use]
    #[inline(always)]
    pub const fn slots(&self) -> Option<&[u32]> {
        if self.trace_fn.is_some() {
            return None;
        }
        if self.pointer_offsets.is_null() {
            return Some(&[]);
        }
        let count = self.pointer_offsets_count as usize;
        // SAFETY: a table has the length that is stated beside it.
        Some(unsafe { slice::from_raw_parts(self.pointer_offsets, count) })
    }
}
