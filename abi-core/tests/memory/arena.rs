//! Allocation, growth, marks and limits, case by case.

use crate::system::{Ledger, failing_after};
use abi_core::arena::{AllocError, Arena, Mark, StaleMark};
use static_assertions::{assert_eq_size, assert_impl_all, assert_not_impl_any};
use std::alloc::Layout;
use std::panic::{RefUnwindSafe, UnwindSafe, catch_unwind};
use std::sync::Mutex;

assert_impl_all!(Arena: Send, Default, UnwindSafe, RefUnwindSafe);
assert_not_impl_any!(Arena: Sync, Clone);
assert_impl_all!(Mark: Send, Sync, Copy);
assert_eq_size!(Mark, [usize; 2]);
assert_impl_all!(AllocError: Send, Sync, Copy, std::error::Error);
assert_impl_all!(StaleMark: Send, Sync, Copy, std::error::Error);

#[test]
fn blocks_have_every_size_and_alignment_and_do_not_overlap() {
    let arena = Arena::with_page_size(100);
    let mut blocks = Vec::new();
    for size in [0, 1, 7, 8, 17, 100, 113, 5000] {
        for align in (0..=16).map(|power| 1 << power) {
            let block = arena.try_alloc_layout(Layout::from_size_align(size, align).unwrap());
            let start = block.unwrap().addr().get();
            assert_eq!(start % align, 0, "size {size}, align {align}");
            blocks.extend((size > 0).then_some((start, start + size)));
        }
    }
    blocks.sort_unstable();
    assert!(blocks.windows(2).all(|pair| pair[0].1 <= pair[1].0));
}

#[test]
fn zero_sized_values_need_no_page() {
    #[repr(align(4096))]
    struct Wide;
    let arena = Arena::new();
    assert_eq!((&raw const *arena.alloc(Wide)).addr() % 4096, 0);
    assert_eq!(arena.alloc_slice_with(1000, |_| ()).len(), 1000);
    assert_eq!(arena.append_str("", ""), "");
    assert_eq!(arena.capacity(), 0);
}

#[test]
fn a_copy_of_any_length_is_exact() {
    let source = Vec::from_iter(1..=130_u8);
    let arena = Arena::new();
    let copies = Vec::from_iter((0..130).map(|len| &*arena.alloc_slice(&source[130 - len..])));
    assert!(copies.iter().enumerate().all(|(len, copy)| *copy == &source[130 - len..]));
}

#[test]
fn an_element_may_allocate_while_its_slice_is_filled() {
    let arena = Arena::with_page_size(32);
    let words = arena.alloc_slice_with(3, |index| &*arena.alloc_str(&"ab".repeat(index)));
    assert_eq!(words, ["", "ab", "abab"]);
}

#[test]
fn only_the_newest_allocation_grows_in_place() {
    let arena = Arena::new();
    let older = &*arena.alloc_str("older");
    let newer = &*arena.alloc_str("newer");
    let grown = arena.append_str(newer, "!");
    let forked = arena.append_str(newer, "?");
    let copied = arena.append_str(older, ".");
    assert_eq!(grown.as_ptr(), newer.as_ptr());
    assert_eq!(
        [older, newer, grown, forked, copied],
        ["older", "newer", "newer!", "newer?", "older."]
    );
}

#[test]
fn a_string_appends_to_itself_across_pages() {
    let arena = Arena::with_page_size(16);
    let text = (0..10).fold("abc", |text, _| arena.append_str(text, text));
    assert_eq!(text, "abc".repeat(1024));
}

#[test]
fn a_million_appends_copy_a_linear_number_of_bytes() {
    let arena = Arena::with_page_size(64);
    let text = (0..1_000_000).fold("", |text, _| arena.append_str(text, "x"));
    assert_eq!(text, "x".repeat(1_000_000));
    assert!(arena.used() < 3_000_000, "{arena:?}");
}

#[test]
fn a_rewind_reuses_the_same_pages() {
    let mut arena = Arena::with_page_size(64);
    arena.alloc(1_u8);
    let mark = arena.mark();
    let fill = |arena: &Arena| -> Vec<_> { (0..100).map(|n| &raw const *arena.alloc(n)).collect() };
    let first = fill(&arena);
    let capacity = arena.capacity();
    arena.rewind(mark).unwrap();
    assert_eq!(arena.used(), 1);
    assert_eq!((fill(&arena), arena.capacity()), (first, capacity));
    arena.reset();
    arena.shrink_to_fit();
    assert_eq!((arena.used(), arena.capacity()), (0, 64));
}

#[test]
fn pages_do_not_pile_up_under_growing_requests() {
    let arena = Arena::with_page_size(64);
    for size in (1..=100).map(|step| step * 160) {
        arena.scope(|arena| arena.try_reserve(size).unwrap());
        assert!(arena.capacity() <= size + 160, "{arena:?}");
    }
}

#[test]
fn one_large_request_does_not_inflate_later_pages() {
    let arena = Arena::new();
    arena.try_alloc_layout(Layout::new::<[u8; 8 << 20]>()).unwrap();
    arena.alloc(0_u8);
    assert_eq!(arena.capacity(), (8 << 20) + (8 << 10));
}

#[test]
fn stale_foreign_and_forged_marks_change_nothing() {
    let (mut arena, other) = (Arena::with_page_size(16), Arena::new());
    other.alloc(0_u8);
    arena.alloc(0_u8);
    let first = arena.mark();
    arena.alloc(0_u8);
    let same_page = arena.mark();
    arena.alloc([0_u8; 16]);
    let later_page = arena.mark();
    arena.rewind(first).unwrap();
    let forged = [(first.page(), usize::MAX), (first.page() + 1, 0), (0, 1)];
    let forged = forged.map(|(page, used)| Mark::from_parts(page, used));
    for mark in [same_page, later_page, other.mark()].into_iter().chain(forged) {
        assert!(arena.rewind(mark).is_err(), "{mark:?}");
        assert_eq!(arena.mark(), first);
    }
}

#[test]
fn a_mark_converts_to_a_page_index_and_back() {
    let arena = Arena::with_page_size(16);
    assert_eq!(arena.mark_at(0, 0), Some(arena.mark()));
    for index in 0..4 {
        arena.alloc([0_u8; 10]);
        assert_eq!(arena.page_index(arena.mark()), Some(index));
        assert_eq!(arena.mark_at(index, 10), Some(arena.mark()));
    }
    for (index, used) in [(0, 11), (3, 11), (4, 0), (usize::MAX, 0)] {
        assert_eq!(arena.mark_at(index, used), None);
    }
}

#[test]
fn what_grew_in_place_inside_a_scope_is_intact_after_it() {
    let arena = Arena::new();
    let outer = &*arena.alloc_str("outer");
    arena.scope(|inner| assert_eq!(inner.append_str(outer, outer).as_ptr(), outer.as_ptr()));
    let next = arena.alloc_str("next");
    next.make_ascii_uppercase();
    assert_eq!((arena.append_str(outer, "!"), outer, &*next), ("outer!", "outer", "NEXT"));
}

#[test]
fn the_outer_arena_cannot_allocate_inside_a_scope() {
    let arena = Arena::new();
    let kept = &*arena.alloc_str("kept");
    let mark = arena.mark();
    arena.scope(|inner| {
        let scratch = inner.alloc_str("scratch");
        assert_eq!(arena.try_alloc(1), Err(AllocError::ScopeOpen));
        assert_eq!(arena.try_append_str(kept, "!"), Err(AllocError::ScopeOpen));
        arena.scope(|again| assert_eq!(again.try_alloc(1), Err(AllocError::ScopeOpen)));
        inner.scope(|nested| assert_eq!(nested.alloc_str("nested"), "nested"));
        arena.shrink_to_fit();
        assert_eq!((arena.mark(), arena.used(), inner.used()), (mark, 4, 11));
        assert_eq!(scratch, "scratch");
    });
    assert_eq!(arena.append_str(kept, "!").as_ptr(), kept.as_ptr());
}

#[test]
fn a_panic_closes_the_scope() {
    let arena = Arena::new();
    let kept = arena.alloc(7_u32);
    let fill = |arena: &Arena| _ = arena.alloc_slice_with(9000, |index| 100 / (5 - index));
    assert!(catch_unwind(|| arena.scope(fill)).is_err());
    assert_eq!((arena.used(), *arena.alloc(8), *kept), (4, 8, 7));
}

#[test]
fn the_limit_can_be_used_in_full_and_never_passed() {
    let mut arena = Arena::new();
    arena.set_limit(Some(10_000));
    while arena.try_alloc(0_u64).is_ok() {}
    assert_eq!((arena.used(), arena.capacity()), (10_000, 10_000));
    let message = catch_unwind(|| _ = arena.alloc(0_u8)).unwrap_err().downcast::<String>().unwrap();
    assert_eq!(*message, "allocation failed: the arena's limit is reached");
    // Spare pages that are too small make way.
    arena.reset();
    assert!(arena.try_alloc([0_u8; 5904]).is_ok());
}

#[test]
fn sizes_that_overflow_are_errors() {
    let arena = Arena::new();
    assert_eq!(arena.try_alloc_slice_with(usize::MAX / 4, |_| 0_u64), Err(AllocError::TooLarge));
    assert_eq!(arena.try_append_slice(&[(); usize::MAX], &[()]).err(), Some(AllocError::TooLarge));
    assert_eq!(arena.try_reserve(usize::MAX), Err(AllocError::TooLarge));
    assert_eq!(Arena::with_page_size(usize::MAX).try_reserve(0), Err(AllocError::TooLarge));
    assert_eq!(*Arena::with_page_size(0).alloc(1), 1);
}

#[test]
fn a_static_arena_serves_every_thread() {
    static SHARED: Mutex<Arena> = Mutex::new(Arena::with_page_size(4096));
    SHARED.lock().unwrap().try_reserve(0).unwrap();
    assert_eq!(SHARED.lock().unwrap().capacity(), 4096);
    std::thread::spawn(|| _ = SHARED.lock().unwrap().alloc(1_u64)).join().unwrap();
    assert_eq!(SHARED.lock().unwrap().used(), 8);
}

#[test]
fn the_arena_survives_a_failure_of_each_system_allocation() {
    let fill = |arena: &Arena| -> Result<(), AllocError> {
        let mut text = &*arena.try_alloc_str("ab")?;
        for round in 0..8 {
            arena.try_alloc([round; 9])?;
            arena.try_alloc_slice(&[round; 20])?;
            text = arena.try_append_str(text, text)?;
        }
        assert!(text.len() == 512 && text.as_bytes().chunks(2).all(|pair| pair == b"ab"));
        Ok(())
    };
    let failures = (0..).take_while(|&successes| {
        let arena = Arena::with_page_size(32);
        let outcome = failing_after(successes, || fill(&arena));
        assert!(matches!(outcome, Ok(()) | Err(AllocError::OutOfMemory)));
        fill(&arena).unwrap();
        outcome.is_err()
    });
    assert!(failures.count() > 10);
}

#[test]
fn capacity_is_what_the_system_gave_and_a_drop_returns_it() {
    static PAGES: Ledger = Ledger::new(|layout| layout.align() == 16);
    PAGES.run(|| {
        let arena = Arena::new();
        (0..300).for_each(|len| _ = arena.alloc_slice_with(len, |index| index));
        assert_eq!(arena.capacity() as isize, PAGES.bytes());
        drop(arena);
        assert_eq!(PAGES.bytes(), 0);
    });
}
