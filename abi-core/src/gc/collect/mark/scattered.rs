//! Marks through a short queue, in which each object waits for its prefetch.

use super::worklist::Object;
use super::{Marker, Note, TURN, read_slot, size_of, type_of};
use crate::gc::space::prefetch;

/// How many objects wait between their prefetch and their scan.
const QUEUE: usize = 16;
const CACHE_LINE: usize = 64;

impl Marker<'_> {
    /// Scans until the stack is empty, or its turn is over.
    #[inline(never)]
    pub(super) fn drain_scattered(&mut self, note: &mut impl Note) {
        let (chunks, mut top, mut live_bytes) = (self.chunks, self.top, self.live_bytes);
        let mut queue = [Object::dangling(); QUEUE];
        let (mut scanned, mut queued) = (0, 0);
        // Where the last table ended, as a guess at whether an object has slots on a second line.
        let mut reach = 0;
        while scanned < TURN {
            while queued < scanned + QUEUE
                && let Some(object) = self.work.pop(&mut top)
            {
                prefetch(object.as_ptr().cast());
                prefetch(object.as_ptr().cast::<u8>().wrapping_add(reach.min(CACHE_LINE)));
                queue[queued % QUEUE] = object;
                queued += 1;
            }
            if scanned == queued {
                break;
            }
            let object = queue[scanned % QUEUE];
            scanned += 1;
            // SAFETY: only live objects are pushed.
            let (object_type, size) = unsafe { (type_of(object), size_of(object)) };
            live_bytes = live_bytes.wrapping_add(size);
            note(object, object_type);
            if let Some(slots) = object_type.slots() {
                for &offset in slots {
                    // SAFETY: the type says that the object has a slot there.
                    top = self.shade(chunks, top, unsafe { read_slot(object, offset) });
                    reach = offset as usize;
                }
            } else {
                self.top = top;
                self.call_trace(object, object_type);
                top = self.top;
            }
        }
        for index in (scanned..queued).rev() {
            self.work.push(&mut top, queue[index % QUEUE]);
        }
        (self.top, self.live_bytes) = (top, live_bytes);
    }
}
