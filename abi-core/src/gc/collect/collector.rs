//! The state of one heap, and allocation from it. `cycle` has the collection.

use super::ages::{Ages, Boundary};
use super::error::AllocError;
use super::frames::RootStack;
use super::pacing::Pacer;
use super::roots::RootTable;
use super::stats::{History, Hook, Stats};
use super::steps::Progress;
use super::stores::Stores;
use super::verify::Checks;
use super::watched::{Origin, Watched};
use crate::gc::object::{ObjectHeader, ObjectType};
use crate::gc::space::Space;
use crate::gc::space::batch::Batch;
use crate::gc::space::class::{BLOCK_SIZE, CLASSES, Class};
use crate::gc::space::cursor::{Cursor, Taking};
use crate::gc::space::large::Colour;
use crate::gc::space::small::Occupancy;
use crate::system::AddressMap;
use alloc::alloc::Layout;
use alloc::rc::{self, Rc};
use alloc::vec::Vec;
use core::array;
use core::cell::{Cell, RefCell};
use core::ffi::c_void;
use core::hint::cold_path;
use core::mem::offset_of;
use core::ptr::NonNull;

/// A list of objects that need work when they die.
pub(crate) type ObjectList = RefCell<Vec<NonNull<ObjectHeader>>>;

/// What ties a heap to the thread that shares it with C.
#[derive(Clone, Copy)]
pub(crate) struct Sharing {
    /// The thread's shadow stack, which lasts as long as the thread can run any code.
    pub(crate) root_stack: NonNull<RootStack>,
    /// Called when the last handle to the heap is dropped.
    pub(crate) forget: fn(&Collector),
}

/// No `RefCell` here is borrowed mutably while a destructor or a trace function runs.
pub(crate) struct Collector {
    /// All empty during a collection, so the fast path need not ask whether one is running.
    pub(crate) cursors: [Cursor; CLASSES],
    /// Ticks at each boundary.
    clock: Cell<u64>,
    /// The clock, whose low half goes into the header of each new object. Zero in the shared heap,
    /// where C writes headers too.
    birth: Cell<u64>,
    /// Open calls of `Heap::enter`. While there is one, only an inner scope collects.
    pub(crate) scopes: Cell<u32>,
    pub(crate) collecting: Cell<bool>,
    pub(crate) due: Cell<bool>,
    pub(crate) checks: Cell<Checks>,
    /// Set for the thread's heap, which root frames and pins apply to.
    pub(crate) sharing: Option<Sharing>,
    /// The `Heap` values that lead here. The last one to go frees the objects.
    pub(crate) handles: Cell<usize>,
    pub(crate) pacer: RefCell<Pacer>,
    pub(crate) space: RefCell<Space>,
    pub(crate) ages: RefCell<Ages>,
    pub(crate) watched: RefCell<Watched>,
    pub(crate) stores: RefCell<Stores>,
    pub(super) progress: RefCell<Progress>,
    pub(crate) destructors: ObjectList,
    /// Weak cells, and the entries of ephemerons and weak tables.
    pub(crate) weak_cells: ObjectList,
    pub(crate) roots: RefCell<RootTable>,
    pub(crate) globals: RefCell<AddressMap<NonNull<*mut c_void>, ()>>,
    pub(crate) mark_stack: RefCell<Vec<NonNull<ObjectHeader>>>,
    /// The bytes that stress mode keeps from reuse.
    pub(crate) quarantined_bytes: Cell<usize>,
    pub(crate) history: RefCell<History>,
    pub(crate) hook: Cell<Option<Hook>>,
    /// Lets a scope, which holds a plain reference, make a root.
    pub(crate) this: rc::Weak<Self>,
}

impl Collector {
    pub(crate) fn new(sharing: Option<Sharing>) -> Rc<Self> {
        let shared = sharing.is_some();
        // Only C can make the mistakes that the checks find, so only the shared heap pays for them.
        let least = if shared && cfg!(debug_assertions) { Checks::Verify } else { Checks::Off };
        Rc::new_cyclic(|this| Self {
            cursors: array::from_fn(|index| Cursor::new(Class::at(index))),
            clock: Cell::new(0),
            birth: Cell::new(0),
            scopes: Cell::new(0),
            collecting: Cell::new(false),
            due: Cell::new(false),
            checks: Cell::new(Checks::from_environment().max(least)),
            sharing,
            handles: Cell::new(0),
            pacer: RefCell::new(Pacer::new(shared)),
            space: RefCell::default(),
            ages: RefCell::default(),
            watched: RefCell::default(),
            stores: RefCell::default(),
            progress: RefCell::default(),
            destructors: RefCell::default(),
            weak_cells: RefCell::default(),
            roots: RefCell::default(),
            globals: RefCell::default(),
            // Reserved now, so that marking makes headway when the system has nothing to give.
            mark_stack: RefCell::new(Vec::with_capacity(128)),
            quarantined_bytes: Cell::new(0),
            history: RefCell::default(),
            hook: Cell::new(None),
            this: this.clone(),
        })
    }

    #[inline(always)]
    pub(crate) fn cursor(&self, class: Class) -> &Cursor {
        &self.cursors[class.index()]
    }

    #[inline(always)]
    pub(crate) fn is_stressed(&self) -> bool {
        self.checks.get() == Checks::Stress
    }

    pub(crate) fn is_verified(&self) -> bool {
        self.checks.get() >= Checks::Verify
    }

    /// The time of the last boundary.
    pub(crate) fn now(&self) -> u64 {
        self.clock.get()
    }

    /// Makes a collection due that frees all it can.
    pub(crate) fn demand_full(&self) {
        self.pacer.borrow_mut().wants_full = true;
        self.due.set(true);
    }

    /// Parts the objects so far from those to come.
    #[inline(always)]
    pub(crate) fn boundary(&self) -> Boundary {
        let time = self.clock.get() + 1;
        self.clock.set(time);
        self.birth.set(if self.sharing.is_some() { 0 } else { time });
        if self.birth.get() as u32 == 0 {
            self.part_without_births();
        }
        Boundary { position: self.ages.borrow().log.len(), time }
    }

    /// Where headers cannot tell older from younger, no claim may span a boundary, and no record.
    #[cold]
    fn part_without_births(&self) {
        self.unclaim();
        if self.sharing.is_some() {
            for object in self.stores.borrow().since(self.now() - 1) {
                // SAFETY: a listed object is allocated, and no reference to a header is ever kept.
                unsafe { (*object.as_ptr()).reserved0 = 0 };
            }
        }
    }

    pub(crate) fn origin(&self) -> Origin {
        match self.sharing {
            None => Origin::Rust,
            Some(_) if self.pacer.borrow().has_generations => Origin::Declared,
            Some(_) => Origin::Undeclared,
        }
    }

    /// Notes that `object` may be about to take a pointer.
    ///
    /// # Safety
    ///
    /// It is an object of this heap.
    #[inline(always)]
    pub(crate) unsafe fn record_store(&self, object: NonNull<ObjectHeader>) {
        // An object that was born since the last boundary is older than none that it could point at.
        // SAFETY: the object is allocated, and no reference to a header is ever kept.
        unsafe {
            if u64::from(object.as_ref().reserved0) != self.birth.get() {
                self.stores.borrow_mut().record(object, self.now());
            }
        }
    }

    /// Allocates an object with a header and an uninitialised payload. It never collects.
    ///
    /// # Safety
    ///
    /// `class` is that of `size` and the type's alignment, passed in so that it can be a constant. The
    /// guard is dropped before anything else uses the heap.
    #[inline(always)]
    pub(crate) unsafe fn allocate(
        &self,
        object_type: &ObjectType,
        class: Option<Class>,
        size: usize,
    ) -> Result<(NonNull<ObjectHeader>, Option<Taking<'_>>), AllocError> {
        let (slot, taking) = match class {
            Some(class) => {
                // SAFETY: a ready cursor has a slot, and was made with the size of its class. This
                // function requires that the guard be dropped in time.
                let (slot, taking) =
                    unsafe { self.ready_cursor(class)?.begin_taking(class.slot_size()) };
                (slot, Some(taking))
            }
            None => (self.allocate_large(size, object_type.align_bytes as usize, false)?, None),
        };
        // SAFETY: the slot is fresh, and its class holds this size.
        Ok((unsafe { write_header(slot, object_type, size, self.birth.get() as u32) }, taking))
    }

    /// The cursor of a class, with at least one slot.
    #[inline(always)]
    pub(crate) fn ready_cursor(&self, class: Class) -> Result<&Cursor, AllocError> {
        if self.cursor(class).is_empty() {
            cold_path();
            self.claim(class)?;
        }
        Ok(self.cursor(class))
    }

    /// Claims at least one slot for an empty cursor, or fails. The caller takes the first.
    #[inline(never)]
    fn claim(&self, class: Class) -> Result<(), AllocError> {
        // One slot at a time makes the limit exact, and sends every allocation this way.
        let one = self.is_stressed() || self.pacer.borrow().room() < BLOCK_SIZE;
        if one {
            self.check_limit(class.slot_size())?;
        }
        let (cursor, mut ages) = (self.cursor(class), self.ages.borrow_mut());
        ages.close(class, cursor);
        let refill = |()| self.space.borrow_mut().small.refill(class, cursor, one);
        let claimed = ages.reserve().ok().and_then(refill);
        claimed.inspect(|_| ages.open(class, cursor, self.clock.get()));
        drop(ages);
        self.count(claimed, class.slot_size()).ok_or(AllocError::OutOfMemory)
    }

    #[inline(never)]
    pub(crate) fn allocate_large(
        &self,
        size: usize,
        align: usize,
        zeroed: bool,
    ) -> Result<NonNull<u8>, AllocError> {
        let layout = Layout::from_size_align(size, align.max(8)).or(Err(AllocError::TooLarge))?;
        self.check_limit(size)?;
        let mut ages = self.ages.borrow_mut();
        let allocate = |()| self.space.borrow_mut().large.allocate(layout, zeroed);
        let slot = ages.reserve().ok().and_then(allocate);
        slot.inspect(|&slot| ages.add(Batch::of_large(slot), self.clock.get()));
        drop(ages);
        self.count(slot.map(|_| Occupancy::of_slots(1, size)), 0)
            .and(slot)
            .ok_or(AllocError::OutOfMemory)
    }

    pub(super) fn check_limit(&self, size: usize) -> Result<(), AllocError> {
        let fits = || size <= self.pacer.borrow().room();
        if !fits() {
            self.unclaim();
            if !fits() {
                self.demand_full();
                return Err(AllocError::LimitReached);
            }
        }
        Ok(())
    }

    /// Counts a claim. A failed one makes a collection due, as that may free what it needs.
    ///
    /// `first` is the size of the slot that the caller is about to take from a cursor.
    #[inline]
    fn count(&self, claim: Option<Occupancy>, first: usize) -> Option<()> {
        match claim {
            Some(claim) => {
                let mut pacer = self.pacer.borrow_mut();
                pacer.claimed = pacer.claimed.plus(claim);
            }
            None => self.demand_full(),
        }
        self.poll_after(first);
        claim.map(drop)
    }

    /// Notes whether a collection has fallen due.
    #[inline]
    pub(crate) fn poll(&self) {
        self.poll_after(0);
    }

    /// As `poll`, with `taken` of the bytes that cursors hold counted as objects.
    #[inline]
    fn poll_after(&self, taken: usize) {
        let pacer = self.pacer.borrow();
        // The first test is a cheap upper bound of the second.
        if !self.due.get()
            && (self.is_stressed() || pacer.is_due(0) && pacer.is_due(self.unused().bytes - taken))
        {
            self.due.set(true);
        }
    }

    #[inline(never)]
    pub(crate) fn unused(&self) -> Occupancy {
        let open = self.ages.borrow().open_classes();
        open.map(|class| self.cursor(class).unused()).fold(Occupancy::default(), Occupancy::plus)
    }

    /// The bytes that are left of the claims made at `time` or later.
    pub(crate) fn unused_since(&self, time: u64) -> usize {
        let ages = self.ages.borrow();
        let later = ages.open_classes().filter(|&class| ages.has_claimed_since(class, time));
        later.map(|class| self.cursor(class).unused().bytes).sum()
    }

    /// Empties every cursor, after which the `used` bitmaps, the log and the pacer are exact.
    pub(crate) fn unclaim(&self) {
        let open = self.ages.borrow().open_classes();
        for class in open {
            self.ages.borrow_mut().close(class, self.cursor(class));
            let unused = self.space.borrow_mut().small.unclaim(class, self.cursor(class));
            let mut pacer = self.pacer.borrow_mut();
            pacer.claimed = pacer.claimed.minus(unused);
        }
    }

    /// Changes the pacing or the limit, with effect from the next allocation.
    pub(crate) fn configure(&self, change: impl FnOnce(&mut Pacer)) {
        self.unclaim();
        change(&mut self.pacer.borrow_mut());
        self.pacer.borrow_mut().set_threshold();
        self.poll();
    }

    /// The object that starts at `address`. One that is unreachable but not yet collected counts:
    /// all that it points at is still there too. One that is being freed in steps does not.
    pub(crate) fn find(&self, address: usize) -> Option<NonNull<ObjectHeader>> {
        let space = self.space.borrow();
        let found = match space.slot(address) {
            Some(slot) if !slot.is_used() || self.cursor(slot.class()).holds(address) => None,
            Some(slot) => Some(slot.object()),
            None => space
                .large
                .get(address)
                .filter(|large| large.colour.get() != Colour::Quarantined)
                .map(|large| large.object),
        };
        found.filter(|&object| !(self.progress.borrow().is_freeing() && space.is_white(object)))
    }

    pub(crate) fn stats(&self) -> Stats {
        let (pacer, space) = (self.pacer.borrow(), self.space.borrow());
        let fresh = pacer.claimed.minus(self.unused());
        let blocks: usize = space.small.chunks.iter().map(|chunk| chunk.resident_bytes()).sum();
        Stats {
            objects: pacer.survivors.objects + fresh.objects,
            allocated_bytes: pacer.live_bytes + fresh.bytes,
            live_bytes: pacer.live_bytes,
            charged_bytes: pacer.charged,
            threshold_bytes: pacer.threshold,
            resident_bytes: blocks + space.large.resident_bytes(),
            ..self.history.borrow().stats()
        }
    }
}

/// Allocates an object and adds it to `list`, or does neither.
#[inline(always)]
pub(crate) fn allocate_listed(
    list: &ObjectList,
    allocate: impl FnOnce() -> Result<NonNull<ObjectHeader>, AllocError>,
) -> Result<NonNull<ObjectHeader>, AllocError> {
    let mut list = list.borrow_mut();
    list.try_reserve(1).or(Err(AllocError::OutOfMemory))?;
    allocate().inspect(|&object| list.push(object))
}

/// # Safety
///
/// `slot` is a fresh allocation of at least `size` bytes.
#[inline(always)]
pub(crate) unsafe fn write_header(
    slot: NonNull<u8>,
    object_type: &ObjectType,
    size: usize,
    birth: u32,
) -> NonNull<ObjectHeader> {
    let header = slot.cast::<ObjectHeader>();
    // Stores limit the rate of allocation, so `gc_flags` and `reserved0` share one.
    let flags_and_birth = u64::from(birth) << if cfg!(target_endian = "little") { 32 } else { 0 };
    const { assert!(offset_of!(ObjectHeader, reserved0) == offset_of!(ObjectHeader, gc_flags) + 4) };
    // SAFETY: every slot is large enough for a header, and aligned for one. `gc_flags` directly follows
    // a `u64`, and so is aligned for one.
    unsafe {
        (&raw mut (*header.as_ptr()).r#type).write(object_type);
        (&raw mut (*header.as_ptr()).size_bytes).write(size as u64);
        header.byte_add(offset_of!(ObjectHeader, gc_flags)).cast::<u64>().write(flags_and_birth);
    }
    header
}
