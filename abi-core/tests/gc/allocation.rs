//! Sizes, alignments, slices, limits and casts.

use crate::*;
use std::ptr;

#[test]
fn every_size_and_alignment_keeps_its_bytes() {
    macro_rules! grid {
        ($($align:literal)*) => {$({
            #[derive(Trace, Clone, Copy)]
            #[repr(align($align))]
            struct Aligned<const N: usize>([u8; N]);
            fn check<const N: usize>() {
                let mut heap = Heap::new();
                let roots = heap.enter(|cx| {
                    let all = [1, 2, 3, 4, 5].map(|fill| cx.alloc(Aligned([fill; N])));
                    let slice = cx.alloc_slice(&[Aligned([9; N]); 2]);
                    (cx.root(all[1]), cx.root(all[3]), cx.root(slice))
                });
                heap.collect();
                assert_eq!(heap.stats().objects, 3);
                heap.enter(|cx| {
                    (0..5).for_each(|_| _ = cx.alloc(Aligned([0xff; N])));
                    let (a, b, slice) = (roots.0.get(cx), roots.1.get(cx), roots.2.get(cx));
                    for (value, fill) in [(&*a, 2), (&*b, 4), (&slice[0], 9), (&slice[1], 9)] {
                        assert!(std::hint::black_box(ptr::from_ref(value)).addr().is_multiple_of($align));
                        assert_eq!(value.0, [fill; N]);
                    }
                });
            }
            check::<0>();
            check::<1>();
            check::<100>();
            check::<4097>();
            check::<9000>();
        })*};
    }
    grid!(1 8 16 64 512 4096 16384);
}

#[test]
fn slices_of_every_length_do_not_overlap_and_are_counted_exactly() {
    let lengths = || (0..600).chain((600..20_000).step_by(97));
    let mut heap = Heap::new();
    let all = heap.enter(|cx| {
        let each = lengths().map(|length| cx.root(cx.alloc_slice(&vec![length as u8; length])));
        each.collect::<Vec<_>>()
    });
    heap.collect();
    assert_eq!(heap.stats().live_bytes, lengths().map(|length| 24 + 8 + length).sum());
    heap.enter(|cx| {
        for (root, length) in all.iter().zip(lengths()) {
            assert_eq!(*root.get(cx), vec![length as u8; length]);
        }
    });
}

#[test]
fn a_value_follows_the_header_and_a_slice_follows_its_length() {
    Heap::new().enter(|cx| {
        let (number, wide, text) = (cx.alloc(1_u8), cx.alloc_slice(&[1_u16]), cx.alloc_str("né"));
        assert_eq!(ptr::from_ref(&*number).addr() - Gc::as_raw(number).addr().get(), 24);
        assert_eq!(wide.as_ptr().addr() - Gc::as_raw(wide).addr().get(), 32);
        // SAFETY: a string has a length after its header.
        assert_eq!(unsafe { Gc::as_raw(text).add(1).cast::<u64>().read() }, 3);
        assert_eq!(&*text, "né");
    });
}

#[test]
fn zero_sized_values_are_distinct_objects() {
    Heap::new().enter(|cx| {
        assert!(!Gc::ptr_eq(cx.alloc(()), cx.alloc(())));
        assert_eq!(cx.alloc_slice_with(1000, |_| ()).len(), 1000);
        assert_eq!(&*cx.alloc_str(""), "");
    });
}

#[test]
fn a_size_that_overflows_is_an_error() {
    Heap::new().enter(|cx| {
        let max = usize::MAX;
        for length in [max, max / 8 + 1, max / 8, max / 8 - 3, max / 16] {
            let result = cx.try_alloc_slice_with(length, |_| -> u64 { unreachable!() });
            assert_eq!(result.unwrap_err(), AllocError::TooLarge, "{length}");
        }
        assert_eq!(cx.stats().objects, 0);
        let message = panic_message(|| cx.alloc_slice_with(max, |_| 0_u8));
        assert_eq!(message, "out of memory: the size of the object overflows");
    });
}

#[test]
fn the_limit_is_exact_and_a_new_scope_has_room_again() {
    let mut heap = Heap::with_limit(100_000);
    assert_eq!((heap.limit(), Heap::new().limit()), (Some(100_000), None));
    for _ in 0..3 {
        heap.enter(|cx| {
            // 24 + 8 and 24 + 40 bytes, in turn.
            let mut bytes = 0;
            while cx.try_alloc(0_u64).inspect(|_| bytes += 32).is_ok() {
                let _ = cx.try_alloc([0_u64; 5]).inspect(|_| bytes += 64);
            }
            assert_eq!(bytes, 100_000);
            assert_eq!(cx.try_alloc_str(&"x".repeat(9000)).unwrap_err(), AllocError::LimitReached);
            assert!(cx.collection_due());
        });
    }
    heap.set_limit(None);
    heap.enter(|cx| assert_eq!(cx.alloc_slice_with(200_000, |_| 0_u8).len(), 200_000));
}

#[test]
fn small_scopes_never_meet_a_limit_that_the_live_objects_fit() {
    let mut heap = unstressed();
    heap.set_limit(Some(200_000));
    let _kept = heap.enter(|cx| cx.root(list(cx, 3000)));
    (0..1000).for_each(|_| heap.enter(|cx| _ = list(cx, 100)));
}

#[test]
fn a_cast_checks_the_address_and_the_type() {
    let (mut heap, mut other) = (Heap::new(), Heap::new());
    let foreign = other.enter(|cx| cx.root(cx.alloc(1_u64)));
    let foreign = other.enter(|cx| Gc::as_raw(foreign.get(cx)).as_ptr().cast());
    let freed = heap.enter(|cx| Gc::as_raw(cx.alloc([0_u8; 300])).as_ptr().cast());
    heap.collect();
    heap.enter(|cx| {
        let pointer = Gc::as_raw(list(cx, 1)).as_ptr().cast::<std::ffi::c_void>();
        assert_eq!(cx.cast::<Link>(pointer).unwrap().id, 0);
        let error = cx.cast::<u64>(pointer).unwrap_err().to_string();
        assert!(error.starts_with("bad cast (gc::Link") && error.ends_with("-> u64)"), "{error}");
        assert_eq!(cx.cast::<u64>(ptr::null()).unwrap_err(), CastError::Null);

        let large = Gc::erase(cx.alloc_str(&"x".repeat(9000)));
        assert_eq!(cx.downcast::<str>(large).unwrap().len(), 9000);
        assert!(cx.downcast::<[u8]>(large).is_err());
        let large = Gc::as_raw(large).as_ptr().cast::<std::ffi::c_void>();
        assert!(cx.adopt(large).is_ok());

        // Every address nearby, which takes in slots that are claimed but not handed out.
        let nearby = (1..4000).map(|offset| pointer.wrapping_byte_add(offset));
        for address in nearby.chain([foreign, large.wrapping_byte_add(8)]) {
            assert_eq!(cx.adopt(address).unwrap_err(), CastError::NotAnObject);
        }
        assert!(freed == pointer || cx.adopt(freed).is_err());
    });
}

#[test]
fn a_cast_recognises_every_type_whose_lifetimes_are_fixed() {
    #[derive(Trace)]
    struct Hook<'gc, T, #[trace(skip)] Tag> {
        value: T,
        call: fn(Gc<'gc, u8>) -> u8,
        tag: std::marker::PhantomData<Tag>,
    }
    type Mixed<'gc> = (Vec<Gc<'gc, str>>, [Option<Weak<'gc, u8>>; 1], &'static str);

    Heap::new().enter(|cx| {
        let value: Mixed = (vec![cx.alloc_str("held")], [None], "static");
        let hook = Hook::<_, i8> { value, call: |byte| *byte, tag: Default::default() };
        let erased = Gc::erase(cx.alloc(hook));
        assert!(cx.downcast::<Hook<Mixed, u8>>(erased).is_err());
        let hook = cx.downcast::<Hook<Mixed, i8>>(erased).unwrap();
        assert_eq!((&*hook.value.0[0], (hook.call)(cx.alloc(7))), ("held", 7));
    });
}

#[test]
fn a_slice_that_is_found_while_it_is_filled_is_empty_until_it_is_full() {
    unstressed().enter(|cx| {
        // Of the same size class, so the slice is in one of the next slots.
        let before = Gc::as_raw(cx.alloc([0_u8; 8 + 3 * size_of::<usize>()])).as_ptr();
        let mut early = Vec::new();
        let full = cx.alloc_slice_with(3, |index| {
            let mut nearby = (1..256).map(|offset| before.wrapping_byte_add(offset));
            let found = nearby.find_map(|address| cx.adopt(address.cast()).ok()).unwrap();
            let slice = cx.downcast::<[Box<usize>]>(found).unwrap();
            early.push((slice, Gc::get_ref(slice)));
            Box::new(index)
        });
        assert!(early.iter().all(|&(slice, seen)| Gc::ptr_eq(slice, full) && seen.is_empty()));
        assert_eq!(*early[0].0[2], 2);
    });
}

/// A debug build copies a value at each move: three times in the first release, and four on Windows.
#[test]
fn a_large_value_is_not_copied_from_frame_to_frame() {
    let allocate = || Heap::new().enter(|cx| cx.alloc([1_u8; 512 << 10])[1000]);
    let stack = if cfg!(windows) { 5 } else { 4 } * (512 << 10);
    let thread = std::thread::Builder::new().stack_size(stack).spawn(allocate).unwrap();
    assert_eq!(thread.join().unwrap(), 1);
}
