//! Marks depth first, for as long as pointers stay within a block.

use super::worklist::Object;
use super::{Marker, Note, TURN, read_slot, size_of, type_of};
use crate::gc::space::class::BLOCK_SIZE;
use crate::gc::space::prefetch;
use core::hint::cold_path;
use core::ptr::{self, NonNull};

/// How far ahead of a walk memory is prefetched.
const STRIDE: isize = 4096;
/// No balanced tree makes the stack deeper than this.
const SHALLOW: usize = 64;
/// A walk pays for itself if it scans this many objects.
const WORTHWHILE: usize = 4;
pub(super) const FIRST_CREDIT: usize = 4 * WORTHWHILE;
/// Even in a tree some walks are short, so long ones earn up to this much credit.
const MAX_CREDIT: usize = 32 * WORTHWHILE;

impl Marker<'_> {
    /// Scans until the stack is empty or its turn is over, and says whether walks still pay.
    pub(super) fn drain_orderly(&mut self, note: &mut impl Note) -> bool {
        let mut scanned = 0;
        while scanned < TURN
            && let Some(object) = self.work.pop(&mut self.top)
        {
            // SAFETY: only live objects are pushed.
            let (object_type, size) = unsafe { (type_of(object), size_of(object)) };
            let (before, is_wanted) = (self.live_bytes, note(object, object_type));
            let left = match object_type.slots().filter(|_| !is_wanted) {
                Some(&[a]) => self.walk(object, [a]),
                Some(&[a, b]) => self.walk(object, [a, b]),
                Some(&[a, b, c]) => self.walk(object, [a, b, c]),
                Some(&[a, b, c, d]) => self.walk(object, [a, b, c, d]),
                _ => Some(object),
            };
            // The objects of one block are about one size.
            let walked = self.live_bytes.wrapping_sub(before) / size.max(1);
            scanned += walked + 1;
            if let Some(left) = left {
                if left != object {
                    // SAFETY: a marked object is live.
                    note(left, unsafe { type_of(left) });
                }
                self.step(left);
            }
            self.credit = (self.credit + walked - WORTHWHILE).min(MAX_CREDIT);
            if self.credit < WORTHWHILE {
                self.credit = FIRST_CREDIT;
                return false;
            }
        }
        true
    }

    /// Scans an object that a walk cannot, and learns from its nearest child which way the structure runs.
    ///
    /// Children that were built after their parent are best visited first to last, and those that
    /// were built before it, last to first. Either way the walk then runs straight through memory.
    fn step(&mut self, object: Object) {
        let below = self.work.len(self.top);
        self.scan(object);
        let children = &mut self.work.objects(self.top)[below..];
        let distance = |child: &&Object| child.addr().get().abs_diff(object.addr().get());
        if let Some(&nearest) =
            children.first().into_iter().chain(children.last()).min_by_key(distance)
        {
            self.ascending = nearest > object;
            if self.ascending {
                children.reverse();
            }
        }
    }

    /// How far from each object a walk that starts at `object` should prefetch.
    fn stride(&mut self, object: Object) -> isize {
        let stack = self.work.objects(self.top);
        // A deep stack comes from a wide table, whose entries tend to be small structures alike in
        // shape. If the next one lies elsewhere, each object stands for its twin there.
        if let Some(next) = stack.last().filter(|_| stack.len() > SHALLOW) {
            let distance = next.addr().get().wrapping_sub(object.addr().get()).cast_signed();
            if distance.unsigned_abs() > BLOCK_SIZE {
                return distance;
            }
        }
        if self.ascending { STRIDE } else { -STRIDE }
    }

    /// Scans `object`, whose table this is, and the objects of its type and block that follow.
    /// Returns the object at which it gave up, which is still to be scanned.
    ///
    /// The loop calls nothing, so all of its state stays in registers.
    #[inline(never)]
    fn walk<const N: usize>(&mut self, mut object: Object, mut slots: [u32; N]) -> Option<Object> {
        let start = object.addr().get() / BLOCK_SIZE * BLOCK_SIZE;
        let Some(block) = self.chunks.chunk(start).map(|chunk| chunk.view(start)) else {
            return Some(object);
        };
        let stride = self.stride(object);
        if self.ascending {
            slots.reverse();
        }
        // SAFETY: only live objects are pushed.
        let object_type = unsafe { type_of(object) };
        let (mut top, mut walked) = (self.top, 0);
        let left = 'walk: loop {
            prefetch(object.as_ptr().cast::<u8>().wrapping_offset(stride));
            // SAFETY: the object has this type, which says that it has a slot there.
            let targets = slots.map(|offset| unsafe { read_slot(object, offset) });
            // The last child is scanned next, so it need not pass through the stack.
            let mut next = None;
            for (index, address) in targets.into_iter().enumerate() {
                let Some(target) = NonNull::new(address.cast()) else { continue };
                let (offset, is_last) = (address.addr().wrapping_sub(start), index + 1 == N);
                if offset >= BLOCK_SIZE || !is_last && self.work.is_full(top) {
                    cold_path();
                    break 'walk Some(object);
                }
                if !block.take_white(offset) {
                    cold_path();
                } else if is_last {
                    next = Some(target);
                } else {
                    // SAFETY: the stack is not full.
                    unsafe { top.push(target) };
                }
            }
            // SAFETY: the object is live.
            walked += unsafe { size_of(object) };
            object = match next {
                Some(next) => next,
                None => match self.work.pop(&mut top) {
                    Some(next) if next.addr().get().wrapping_sub(start) < BLOCK_SIZE => next,
                    elsewhere => break elsewhere,
                },
            };
            // SAFETY: a marked object is live.
            if !ptr::eq(unsafe { type_of(object) }, object_type) {
                cold_path();
                break Some(object);
            }
        };
        (self.top, self.live_bytes) = (top, self.live_bytes.wrapping_add(walked));
        left
    }
}
