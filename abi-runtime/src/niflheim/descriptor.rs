//! The 96-byte type of revision 6dab8b9.

use super::RtType;
use abi_core::AbiLayout;
use std::ffi::c_void;
use std::{mem, ptr};

/// A type as revision 6dab8b9 lays it out: an `RtType`, then what inheritance and interfaces need.
#[derive(AbiLayout, Clone, Copy, Debug)]
#[repr(C)]
#[abi(size = 96)]
pub struct RtExtendedType {
    /// All that the collector reads. Its pointer offsets include the inherited ones.
    pub base: RtType,
    /// The superclass, or null.
    #[abi(offset = 56)]
    pub super_type: *const RtType,
    /// For each interface of the program, null or the addresses of its methods. It may be null.
    #[abi(offset = 64)]
    pub interface_tables: *const *const *const c_void,
    /// The length of that table.
    #[abi(offset = 72)]
    pub interface_count: u32,
    /// Zero.
    pub reserved1: u32,
    /// The addresses of the virtual methods, or null.
    #[abi(offset = 80)]
    pub methods: *const *const c_void,
    /// The length of that table.
    #[abi(offset = 88)]
    pub method_count: u32,
    /// Zero.
    pub reserved2: u32,
}

// SAFETY: no field can change through a shared reference, and following a pointer is unsafe.
unsafe impl Sync for RtExtendedType {}
// SAFETY: the value owns nothing that its pointers lead to.
unsafe impl Send for RtExtendedType {}

/// An `RtType` with its first fields in view. The lock file fixes where they lie.
#[repr(C)]
struct Fields {
    type_id: u32,
    flags: u32,
    abi_version: u32,
    align_bytes: u32,
    fixed_size_bytes: u64,
    rest: [*const c_void; 3],
    counts: [u32; 2],
}

const fn fields(of: RtType) -> Fields {
    // SAFETY: both are `repr(C)` without padding, and have numbers and pointers at the same offsets.
    unsafe { mem::transmute::<RtType, Fields>(of) }
}

impl RtExtendedType {
    /// The type of arrays: `base` with an id, and the size of what comes before the elements.
    pub(super) const fn of_arrays(base: RtType, type_id: u32, fixed_size: usize) -> Self {
        let base = Fields { type_id, fixed_size_bytes: fixed_size as u64, ..fields(base) };
        Self {
            // SAFETY: the fields came from an `RtType`, and the collector reads neither of the two
            // that changed, unless the type is from `RtType::of`, which no array's is.
            base: unsafe { mem::transmute::<Fields, RtType>(base) },
            super_type: ptr::null(),
            interface_tables: ptr::null(),
            interface_count: 0,
            reserved1: 0,
            methods: ptr::null(),
            method_count: 0,
            reserved2: 0,
        }
    }
}

/// Whether this could be the work of one of `RtType`'s constructors, as each built-in is. All of
/// them give a size or say that it varies, and the compiler does neither for a class.
fn may_be_from_rust(of: RtType) -> bool {
    let Fields { type_id, flags, abi_version, fixed_size_bytes, .. } = fields(of);
    let tells_size = fixed_size_bytes != 0 || flags & RtType::VARIABLE_SIZE != 0;
    tells_size && type_id == 0 && abi_version == 1
}

/// The superclass, or null. A type from Rust has only 56 bytes, and so has none.
///
/// # Safety
///
/// `of` leads to a type, which has 96 bytes unless one of `RtType`'s constructors made it.
#[inline]
pub(super) unsafe fn superclass(of: *const RtType) -> *const RtType {
    // SAFETY: every type has the first 56 bytes, and one that is not from Rust has all 96.
    unsafe {
        if may_be_from_rust(*of) { ptr::null() } else { (*of.cast::<RtExtendedType>()).super_type }
    }
}
