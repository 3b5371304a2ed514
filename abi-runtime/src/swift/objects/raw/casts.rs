//! Class casts.

use super::{ClassMetadata, HeapObject, fatal, location, required};
use abi_core::export;
use abi_core::ffi::CChar;
use core::ptr;

/// Whether `ancestor` is `class` or one of its superclasses.
///
/// # Safety
///
/// `class` is valid metadata, or null.
pub(in crate::swift) unsafe fn inherits(
    mut class: *const ClassMetadata,
    ancestor: *const ClassMetadata,
) -> bool {
    while !class.is_null() && class != ancestor {
        // SAFETY: `class` is not null, so it is valid metadata, whose superclass is valid or null in turn.
        class = unsafe { (*class).superclass };
    }
    !class.is_null()
}

/// Returns `object` if `metadata` is its class or an ancestor, and otherwise null. It does not retain.
#[export]
pub unsafe extern "C" fn swift_dynamicCastClass(
    object: *mut HeapObject,
    metadata: *const ClassMetadata,
) -> *mut HeapObject {
    let header = required(object, "swift_dynamicCastClass", "the object");
    // SAFETY: `inherits` needs valid metadata. An entry point's object is alive, so its header has that.
    if unsafe { inherits(header.as_ref().metadata, metadata) } { object } else { ptr::null_mut() }
}

/// The same, but failure is fatal. `file` is null or ends in a zero byte.
#[export]
pub unsafe extern "C" fn swift_dynamicCastClassUnconditional(
    object: *mut HeapObject,
    metadata: *const ClassMetadata,
    file: *const CChar,
    line: u32,
    column: u32,
) -> *mut HeapObject {
    // SAFETY: the cast needs a live object, as every entry point does. `location` with no limit needs
    // `file` to be null or to end in a zero byte, as this one documents.
    unsafe {
        if swift_dynamicCastClass(object, metadata).is_null() {
            let place = location(file, usize::MAX, line.into(), column.into());
            fatal!(
                "{place}: failed cast: the object is not an instance of the class at {metadata:p}"
            );
        }
    }
    object
}
