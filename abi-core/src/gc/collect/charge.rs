//! Memory outside a heap that counts as part of it.

use super::collector::Collector;
use super::error::AllocError;
use alloc::rc::Rc;
use core::{fmt, ptr};

/// Counts some bytes against a heap's limit, and towards its next collection, until it is dropped.
///
/// Keep it beside the memory that it stands for. In an object, it is refunded by the collection that
/// frees the object. The default is a charge of nothing, to no heap.
///
/// ```
/// use abi_core::gc::{AllocError, Charge};
/// use abi_core::{Heap, Trace};
///
/// #[derive(Trace)]
/// struct Image {
///     charge: Charge,
///     pixels: Vec<u8>,
/// }
///
/// let mut heap = Heap::with_limit(1 << 20);
/// heap.enter(|cx| {
///     cx.alloc(Image { charge: cx.charge(600_000), pixels: vec![0; 600_000] });
///     assert_eq!(cx.try_charge(600_000).unwrap_err(), AllocError::LimitReached);
/// });
/// assert_eq!(heap.stats().charged_bytes, 0);
/// ```
#[derive(Default)]
pub struct Charge {
    heap: Option<Rc<Collector>>,
    bytes: usize,
}

impl Charge {
    /// How many bytes are counted.
    #[inline]
    #[must_use]
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Refunds whatever is counted beyond `bytes`.
    pub fn shrink_to(&mut self, bytes: usize) {
        let refund = self.bytes.saturating_sub(bytes);
        self.bytes -= refund;
        if let Some(heap) = &self.heap {
            let mut pacer = heap.pacer.borrow_mut();
            pacer.charged -= refund;
            // What the program frees itself leaves nothing for a collection to find.
            if !heap.collecting.get() {
                pacer.pressure = pacer.pressure.saturating_sub(refund);
            }
        }
    }

    /// Makes this a charge of `bytes` to `heap`, or changes nothing.
    pub(crate) fn set(&mut self, heap: &Collector, bytes: usize) -> Result<(), AllocError> {
        let is_same_heap = self.heap.as_deref().is_some_and(|own| ptr::eq(own, heap));
        let more = if is_same_heap { bytes.saturating_sub(self.bytes) } else { bytes };
        if heap.pacer.borrow().charged.saturating_add(more) > isize::MAX as usize {
            return Err(AllocError::TooLarge);
        }
        heap.check_limit(more)?;
        if is_same_heap {
            self.shrink_to(bytes);
        } else {
            *self = Self { heap: heap.this.upgrade(), bytes: 0 };
        }
        self.bytes = bytes;
        let mut pacer = heap.pacer.borrow_mut();
        pacer.charged += more;
        pacer.pressure = pacer.pressure.saturating_add(more);
        drop(pacer);
        heap.poll();
        Ok(())
    }

    /// Raises the charge to `bytes`, and then takes the memory. If either fails, nothing is counted.
    pub(crate) fn cover<T, E>(
        &mut self,
        heap: &Collector,
        bytes: usize,
        allocate: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, AllocError> {
        let before = self.bytes;
        self.set(heap, bytes)?;
        allocate().map_err(|_| {
            self.shrink_to(before);
            heap.demand_full();
            AllocError::OutOfMemory
        })
    }
}

impl Drop for Charge {
    #[inline]
    fn drop(&mut self) {
        if self.bytes != 0 {
            self.shrink_to(0);
        }
    }
}

impl fmt::Debug for Charge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Charge").field(&self.bytes).finish()
    }
}
