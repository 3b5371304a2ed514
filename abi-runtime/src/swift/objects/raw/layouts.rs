//! Objects, metadata and witness tables.

use super::RefCount;
use crate::swift::Signature;
use abi_core::AbiLayout;
use abi_core::ffi::{FlexArray, SwiftFn};
use core::ffi::c_void;

/// The header of an object or a box. Stored properties follow it.
#[derive(AbiLayout, Debug)]
#[abi(rename = "SwiftHeapObject", size = 16, align = 8)]
#[repr(C)]
pub struct HeapObject {
    /// The isa pointer. In a box, it is the metadata of the contained type instead.
    #[abi(offset = 0)]
    pub metadata: *const ClassMetadata,
    /// The count, and the do-not-free flag.
    #[abi(offset = 8)]
    pub refcount: RefCount,
}

impl HeapObject {
    /// The header of a new heap object.
    pub(in crate::swift) const fn new(metadata: *const ClassMetadata) -> Self {
        Self { metadata, refcount: RefCount::new(1) }
    }
}

/// A function with Swift's convention that takes an object in the context register.
#[derive(AbiLayout, Clone, Copy, Debug)]
#[abi(rename = "SwiftDestroyer")]
#[repr(transparent)]
pub struct Destroyer(pub SwiftFn<(*mut HeapObject,)>);

impl Destroyer {
    /// # Safety
    ///
    /// The function may be called with `object`.
    pub(super) unsafe fn call(self, object: *mut HeapObject) {
        // SAFETY: `call` needs Swift's convention, no arguments and a context that the function accepts.
        // `SwiftFn::new` vouched for the first two, and this function requires the third.
        unsafe { <fn() as Signature>::call(self.0.address().as_ptr(), object, ()) }
    }
}

/// A class. Its address is its identity.
#[derive(AbiLayout, Debug)]
#[abi(rename = "SwiftClassMetadata", size = 24)]
#[repr(C)]
pub struct ClassMetadata {
    /// Null for a root class.
    #[abi(offset = 0)]
    pub superclass: *const ClassMetadata,
    /// Destroys the properties of every level, and deallocates the object.
    #[abi(offset = 8)]
    pub destructor: Option<Destroyer>,
    /// Destroys only the properties that this class adds, when initialisation fails. May be null.
    #[abi(offset = 16)]
    pub ivar_destroyer: Option<Destroyer>,
    /// The methods of each class from the root down, in the order of their declaration.
    #[abi(offset = 24)]
    pub vtable: FlexArray<*const c_void>,
}

/// How one type conforms to one protocol.
#[derive(AbiLayout, Debug)]
#[abi(rename = "SwiftWitnessTable", size = 8)]
#[repr(C)]
pub struct WitnessTable {
    /// Always null.
    pub reserved: *const c_void,
    /// Each is a method, or the witness table of an associated conformance.
    #[abi(offset = 8)]
    pub entries: FlexArray<*const c_void>,
}

/// # Safety
///
/// The table has an entry at `index`.
#[inline]
pub(in crate::swift) unsafe fn entry(
    table: *const FlexArray<*const c_void>,
    index: usize,
) -> *const c_void {
    // SAFETY: the entries are aligned words from `table` on, and `index` is required to be among them.
    unsafe { table.cast::<*const c_void>().add(index).read() }
}

/// The metadata of a type that a box holds. The word before it points at its value witnesses.
#[derive(AbiLayout, Debug)]
#[abi(rename = "SwiftTypeMetadata")]
#[repr(C)]
pub struct TypeMetadata {
    /// The runtime does not read it.
    pub kind: usize,
}

/// Type metadata with the word before it.
#[derive(AbiLayout, Debug)]
#[abi(rename = "SwiftFullTypeMetadata", size = 16)]
#[repr(C)]
pub struct FullTypeMetadata {
    /// How to copy and destroy a value.
    pub value_witnesses: *const ValueWitnessTable,
    /// What a metadata pointer points at.
    #[abi(offset = 8)]
    pub metadata: TypeMetadata,
}

/// The size of a type, and how to copy and destroy its values.
#[derive(AbiLayout, Debug)]
#[abi(rename = "SwiftValueWitnessTable", size = 88)]
#[repr(C)]
pub struct ValueWitnessTable {
    /// The runtime does not read it.
    pub unused_0: *const c_void,
    /// Destroys a value.
    #[abi(offset = 8)]
    pub destroy: Option<unsafe extern "C" fn(*mut c_void, *const TypeMetadata)>,
    /// Copies the second value into the first, which is uninitialised, and returns the first.
    #[abi(offset = 16)]
    pub initialize_with_copy:
        Option<unsafe extern "C" fn(*mut c_void, *mut c_void, *const TypeMetadata) -> *mut c_void>,
    /// The runtime does not read them.
    pub unused_3: [*const c_void; 5],
    /// The size of a value, in bytes.
    #[abi(offset = 64)]
    pub size: usize,
    /// The runtime does not read it.
    pub unused_9: usize,
    /// The low byte is the alignment minus 1.
    #[abi(offset = 80)]
    pub flags: u32,
}

/// A box and the value in it, which come back in two registers.
#[derive(AbiLayout, Clone, Copy, Debug)]
#[abi(rename = "SwiftBoxPair", size = 16)]
#[repr(C)]
pub struct BoxPair {
    /// The box.
    pub object: *mut HeapObject,
    /// The value.
    pub value: *mut c_void,
}
