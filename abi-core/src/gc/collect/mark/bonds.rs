//! Marks the entries whose owners and keys are marked, in time linear in their number.

use super::Marker;
use super::worklist::Object;
use crate::gc::collect::bond::{Bond, Role};
use crate::gc::collect::weak::is_entry;
use crate::system::AddressMap;

/// By the address of a white object, the first of the entries that wait for it.
type Waiting = AddressMap<usize, Object>;

/// What entries may keep alive.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Reachable,
    /// Also the objects that are due for finalization.
    Rescued,
}

impl Marker<'_> {
    /// Ends a marking that is otherwise complete. `listed` is the part of the list of weak cells and
    /// entries that has every white one.
    pub(crate) fn mark_entries(&mut self, listed: &[Object]) {
        self.mark_entries_in(Phase::Reachable, listed);
        let mut any_doomed = false;
        for (_, bond) in entries(listed).filter(|(_, bond)| bond.role.get() == Role::Guarding) {
            bond.is_doomed.set(self.space.is_white(bond.key));
            any_doomed |= bond.is_doomed.get();
        }
        if any_doomed {
            self.mark_entries_in(Phase::Rescued, listed);
        }
    }

    /// Most heaps need one pass, and another that finds nothing. Only that last pass decides that all
    /// is marked, so `chase` may lack memory, and then merely saves fewer passes.
    fn mark_entries_in(&mut self, phase: Phase, listed: &[Object]) {
        if self.pass(phase, listed) {
            while self.pass(phase, listed) {
                self.chase(phase, listed);
            }
        }
    }

    /// Says whether it marked anything.
    fn pass(&mut self, phase: Phase, listed: &[Object]) -> bool {
        let mut progress = false;
        for (entry, bond) in entries(listed) {
            if self.space.is_white(entry) && self.awaited(phase, bond).is_none() {
                self.mark(entry.as_ptr().cast());
                self.drain();
                progress = true;
            }
        }
        self.finish();
        progress
    }

    /// Has each white entry wait for an object, and wakes it when that object is scanned.
    fn chase(&mut self, phase: Phase, listed: &[Object]) {
        let mut waiting = Waiting::default();
        for (entry, bond) in entries(listed).filter(|&(entry, _)| self.space.is_white(entry)) {
            self.mark_or_wait(phase, entry, bond, &mut waiting);
        }
        while let Some(object) = self.work.pop(&mut self.top) {
            self.scan(object);
            let mut woken = waiting.remove(&object.addr().get());
            while let Some(entry) = woken {
                // SAFETY: only listed entries wait, and marking frees nothing.
                let bond = unsafe { Bond::of(entry) };
                woken = bond.also_waiting.get();
                self.mark_or_wait(phase, entry, bond, &mut waiting);
            }
        }
        self.finish();
    }

    fn mark_or_wait(&mut self, phase: Phase, entry: Object, bond: &Bond, waiting: &mut Waiting) {
        match self.awaited(phase, bond) {
            None => self.mark(entry.as_ptr().cast()),
            Some(object) if waiting.try_reserve(1).is_ok() => {
                bond.also_waiting.set(waiting.insert(object.addr().get(), entry));
            }
            Some(_) => {}
        }
    }

    /// A white object that must be marked before the entry is.
    #[inline]
    fn awaited(&self, phase: Phase, bond: &Bond) -> Option<Object> {
        let needs_key = match bond.role.get() {
            Role::Queued => false,
            Role::Guarding => phase == Phase::Reachable,
            _ => true,
        };
        let is_white = |object: &Object| self.space.is_white(*object);
        Some(bond.key)
            .filter(|key| needs_key && is_white(key))
            .or(Some(bond.owner).filter(is_white))
    }
}

/// The entries that an owner still holds.
fn entries(listed: &[Object]) -> impl Iterator<Item = (Object, &Bond)> {
    // SAFETY: a listed object is allocated, and marking frees nothing.
    let bond = |&object: &Object| unsafe { is_entry(object).then(|| (object, Bond::of(object))) };
    listed.iter().filter_map(bond).filter(|(_, bond)| bond.role.get() != Role::Detached)
}
