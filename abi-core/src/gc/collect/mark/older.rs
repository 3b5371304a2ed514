//! What a partial collection does with the objects that it takes to be alive.

use super::worklist::Object;
use super::{Marker, type_of};
use crate::gc::collect::error::Error;
use alloc::format;

impl Marker<'_> {
    /// Marks what these objects point at. With `in_scope`, a suspended frame may be changing them.
    pub(crate) fn mark_from_older(
        &mut self,
        objects: impl Iterator<Item = Object>,
        in_scope: bool,
    ) {
        self.guards_may_live = in_scope;
        let mut count = 0;
        objects.for_each(|object| {
            self.scan_slots(object);
            count += 1;
        });
        self.guards_may_live = false;
        self.holder = None;
        self.roots += 2 * count + core::mem::take(&mut self.traced_slots);
    }

    /// Once marking is complete, reports an older object that points at a white one.
    #[cold]
    pub(crate) fn check_older(&mut self, mut objects: impl Iterator<Item = Object>) {
        if self.in_doubt {
            return;
        }
        let traced_slots = self.traced_slots;
        // A recording cell may be borrowed since before the boundary, and is then passed over.
        self.guards_may_live = true;
        let culprit = objects.find(|&object| {
            self.scan_slots(object);
            self.work.len(self.top) > 0
        });
        (self.guards_may_live, self.in_doubt, self.traced_slots) = (false, false, traced_slots);
        if let Some(object) = culprit {
            // SAFETY: an older object is allocated.
            let name = unsafe { type_of(object) }.name_or_unknown();
            self.fault.get_or_insert(Error::Corrupt(format!(
                "an object of type {name} took a pointer without a barrier; \
                 are its flags right, or in Rust its `Trace::MUTATION`?"
            )));
        }
    }
}
