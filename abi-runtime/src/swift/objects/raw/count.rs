//! The count word.

use super::fatal;
use abi_core::rc::{AtomicCount, Counter};
use abi_core::{AbiLayout, export};
use core::ptr;
use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};

/// The flag in the count word of a stack or static object.
#[export(name = "SWIFT_DO_NOT_FREE")]
pub const DO_NOT_FREE: usize = 1 << 63;

/// The count of an object that is static or is being destroyed, whatever its flag.
#[export(name = "SWIFT_IMMORTAL")]
pub const IMMORTAL: usize = !DO_NOT_FREE;

/// Bit 63 is the do-not-free flag, and the bits below it are the count.
#[derive(AbiLayout, Debug)]
#[abi(rename = "SwiftRefCount")]
#[repr(transparent)]
pub struct RefCount(AtomicUsize);

impl RefCount {
    pub(super) const fn new(word: usize) -> Self {
        Self(AtomicUsize::new(word))
    }

    pub(in crate::swift) fn get(&self) -> usize {
        self.0.load(Relaxed) & !DO_NOT_FREE
    }

    pub(in crate::swift) fn is_unique(&self) -> bool {
        self.0.load(Acquire) == 1
    }

    pub(super) fn may_free(&self) -> bool {
        self.0.load(Relaxed) & DO_NOT_FREE == 0
    }

    pub(super) fn forbid_freeing(&self) {
        self.0.fetch_or(DO_NOT_FREE, Relaxed);
    }

    #[inline]
    pub(in crate::swift) fn retain(&self, n: u32) {
        match self.ordinary() {
            Some(count) if n == 1 => count.retain(),
            Some(count) => count.retain_n(n as usize),
            None => self.retain_special(n as usize),
        }
    }

    /// Tells whether those were the last references. If so, the count is now immortal, so that the
    /// destructor may retain and release its object.
    #[inline]
    pub(super) fn release(&self, n: u32) -> bool {
        let Some(count) = self.ordinary() else { return self.release_special(n as usize) };
        let last = count.release_n(n as usize);
        if last {
            self.0.store(IMMORTAL, Relaxed);
        }
        last
    }

    /// The word of a mortal heap object is a plain count. It must be read before it is written,
    /// since an immortal object may be in read-only memory.
    #[inline]
    fn ordinary(&self) -> Option<&AtomicCount> {
        // SAFETY: an `AtomicCount` is one atomic word.
        (self.0.load(Relaxed) < IMMORTAL).then(|| unsafe { &*ptr::from_ref(&self.0).cast() })
    }

    #[cold]
    fn retain_special(&self, n: usize) {
        _ = self.0.try_update(Relaxed, Relaxed, |word| match word & !DO_NOT_FREE {
            IMMORTAL => None,
            count if count + n > IMMORTAL => fatal!("reference count overflow"),
            _ => Some(word + n),
        });
    }

    #[cold]
    fn release_special(&self, n: usize) -> bool {
        let old = self.0.try_update(AcqRel, Relaxed, |word| match word & !DO_NOT_FREE {
            IMMORTAL => None,
            count if count < n => fatal!("release of more references than are held"),
            count if count == n => Some(word | IMMORTAL),
            _ => Some(word - n),
        });
        old.is_ok_and(|word| word & !DO_NOT_FREE == n)
    }
}
