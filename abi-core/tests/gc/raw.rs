//! The raw layer, where it meets Rust scopes.

use crate::*;
use abi_core::gc::raw::{self, Error};
use std::ffi::c_void;
use std::ptr::{self, NonNull};

static LEAF: ObjectType = ObjectType::leaf(c"Leaf", None);

fn leaf(payload: u64) -> Result<*mut c_void, Error> {
    // SAFETY: the type has no slots.
    unsafe { raw::alloc(&LEAF, payload) }.map(|object| object.as_ptr().cast())
}

fn objects_after_collection() -> usize {
    raw::collect().unwrap();
    Heap::shared().stats().objects
}

#[test]
fn a_frame_a_global_or_a_pin_keeps_a_rust_object_and_what_it_holds() {
    on_new_thread(|| {
        let mut global = ptr::null_mut();
        let slot = NonNull::from(&mut global);
        // SAFETY: the slot outlives its registration, and the object is held at each collection.
        unsafe {
            raw::register_global(slot).unwrap();
            Heap::shared().enter(|cx| slot.write(Gc::as_raw(list(cx, 3)).as_ptr().cast()));
            assert_eq!(objects_after_collection(), 3);
            raw::unregister_global(slot);
            assert_eq!(raw::with_roots(&mut [slot.read()], objects_after_collection), 3);

            let header = slot.read().cast::<ObjectHeader>();
            (*header).gc_flags = ObjectHeader::PINNED;
            assert_eq!(objects_after_collection(), 3);
            (*header).gc_flags = 0;
            assert_eq!(objects_after_collection(), 0);
        }
    });
}

#[test]
fn raw_calls_free_nothing_while_a_scope_is_open() {
    on_new_thread(|| {
        Heap::shared().enter(|cx| {
            let unrooted = list(cx, 10);
            (0..1000).for_each(|_| _ = leaf(200).unwrap());
            assert_eq!(objects_after_collection(), 1010);
            // SAFETY: it is refused.
            assert_eq!(unsafe { raw::shutdown() }, Err(Error::ScopeOpen));
            assert_eq!(ids(unrooted).count(), 10);
        });
        assert_eq!(Heap::shared().stats().objects, 0);
    });
}

#[test]
fn a_destructor_cannot_allocate_or_shut_down() {
    on_new_thread(|| {
        let seen = Rc::new(Cell::new(None));
        let report = seen.clone();
        let attempt = move || {
            // SAFETY: all are refused.
            report.set(Some(unsafe { (raw::alloc_fast(&LEAF, 8), leaf(8), raw::shutdown()) }))
        };
        Heap::shared().enter(|cx| _ = (cx.alloc(on_drop(attempt)), leaf(8)));
        raw::collect().unwrap();
        assert_eq!(seen.take(), Some((None, Err(Error::Collecting), Err(Error::Collecting))));
    });
}

#[test]
fn shutdown_runs_destructors_and_ends_roots() {
    on_new_thread(|| {
        let (mut heap, drops) = (Heap::shared(), Drops::default());
        let old = heap.enter(|cx| cx.root(cx.alloc(drops.token())));
        // SAFETY: no object is used afterwards.
        unsafe { raw::shutdown() }.unwrap();
        assert_eq!((drops.count(), heap.stats().objects, heap.stats().resident_bytes), (1, 0, 0));

        let new = heap.enter(|cx| cx.root(cx.alloc(3_u8)));
        let message = panic_message(|| heap.enter(|cx| _ = old.get(cx)));
        assert_eq!(message, "the root's heap has been shut down");
        drop((old.clone(), old));
        heap.collect();
        assert_eq!(heap.enter(|cx| *new.get(cx)), 3);
    });
}

#[test]
fn a_failed_allocation_is_retried_after_a_collection() {
    on_new_thread(|| {
        Heap::shared().set_limit(Some(100_000));
        leaf(40_000).unwrap();
        let large = leaf(90_000).unwrap();
        // SAFETY: the closure pushes no frame.
        let refused = unsafe { raw::with_roots(&mut [large], || leaf(40_000)) };
        assert_eq!(refused, Err(Error::Alloc(AllocError::LimitReached)));
        assert_eq!(leaf(u64::MAX - 23), Err(Error::Alloc(AllocError::TooLarge)));
    });
}

#[test]
fn rust_can_hold_an_object_of_a_foreign_type_but_not_read_it() {
    on_new_thread(|| {
        let _kept = Heap::shared().enter(|cx| {
            let object = leaf(8).unwrap();
            assert_eq!(cx.cast::<u64>(object).unwrap_err().to_string(), "bad cast (Leaf -> u64)");
            cx.root(cx.alloc(cx.adopt(object).unwrap()))
        });
        assert_eq!(objects_after_collection(), 2);
    });
}

#[test]
fn every_payload_starts_as_zeroes_and_leaves_its_neighbours_alone() {
    on_new_thread(|| {
        Heap::shared().set_checks(Checks::Off);
        Heap::shared().set_pacing(usize::MAX, 2.0);
        // The second pass reuses the slots that the first has filled.
        for payload in (0..=130).flat_map(|payload| [payload, payload]) {
            let bytes = |object: *mut c_void| {
                // SAFETY: nothing is collected until the end of the pass.
                unsafe { std::slice::from_raw_parts_mut(object.cast::<u8>().add(24), payload) }
            };
            let objects = [(); 150].map(|()| {
                let object = leaf(payload as u64).unwrap();
                assert!(bytes(object).iter().all(|&byte| byte == 0), "payload {payload}");
                bytes(object).fill(0xff);
                object
            });
            for object in objects {
                assert!(bytes(object).iter().all(|&byte| byte == 0xff), "payload {payload}");
                // SAFETY: as above.
                let header = unsafe { &*object.cast::<ObjectHeader>() };
                assert_eq!((header.size_bytes, header.gc_flags), (24 + payload as u64, 0));
            }
            assert_eq!(objects_after_collection(), 0);
        }
    });
}
