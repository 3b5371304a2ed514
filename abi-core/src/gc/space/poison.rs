//! The pattern that shows a freed object for what it is.

use crate::gc::object::ObjectHeader;
use core::ptr::NonNull;

/// Fills freed objects under [`Checks::Stress`](crate::gc::Checks::Stress). As an address it is never mapped on 64-bit targets.
const POISON: u8 = 0xdb;

/// # Safety
///
/// `object` is dead, and has `size` bytes.
pub(crate) unsafe fn poison(object: NonNull<ObjectHeader>, size: usize) {
    // SAFETY: the slot has `size` bytes, and nothing uses a dead object, as this function requires.
    unsafe { object.cast::<u8>().write_bytes(POISON, size) }
}

impl ObjectHeader {
    /// Whether this is the header of an object that was freed under [`Checks::Stress`](crate::gc::Checks::Stress).
    #[must_use]
    #[inline]
    pub fn is_poisoned(&self) -> bool {
        self.r#type.addr() == usize::from_ne_bytes([POISON; _])
    }
}
