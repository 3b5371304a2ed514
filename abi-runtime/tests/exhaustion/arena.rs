use crate::trials::{self, in_turn};
use abi_core::arena::{AllocError, Arena};
use std::alloc::Layout;
use std::ptr::NonNull;

/// Also checks that a failure takes nothing from the arena.
#[track_caller]
fn attempt<T>(arena: &Arena, call: impl Fn() -> Result<T, AllocError>) -> T {
    let before = (arena.used(), arena.mark());
    trials::attempt(&[AllocError::OutOfMemory], || {
        assert_eq!((arena.used(), arena.mark()), before);
        call()
    })
}

/// Has `store` put six pages of bytes in an arena, which is more than its first list of pages holds.
#[track_caller]
fn fill_with(store: for<'a> fn(&'a Arena, &[u8; 40]) -> Result<&'a [u8], AllocError>) {
    in_turn(move || {
        let arena = Arena::with_page_size(48);
        let texts = b"abcdef".map(|byte| [byte; 40]);
        let stored = texts.map(|text| attempt(&arena, || store(&arena, &text)));
        assert_eq!(stored, texts);
    });
}

#[test]
fn try_alloc() {
    fill_with(|arena, bytes| Ok(arena.try_alloc(*bytes)?));
}

#[test]
fn try_alloc_slice() {
    fill_with(|arena, bytes| Ok(arena.try_alloc_slice(bytes)?));
}

#[test]
fn try_alloc_slice_with() {
    fill_with(|arena, bytes| Ok(arena.try_alloc_slice_with(40, |index| bytes[index])?));
}

#[test]
fn try_alloc_str() {
    fill_with(|arena, bytes| Ok(arena.try_alloc_str(str::from_utf8(bytes).unwrap())?.as_bytes()));
}

#[test]
fn try_alloc_layout() {
    fill_with(|arena, bytes| {
        let block = arena.try_alloc_layout(Layout::from_size_align(40, 256)?)?.cast();
        // SAFETY: the block fits the array, and lives as long as the arena.
        unsafe {
            block.write(*bytes);
            Ok(block.as_ref())
        }
    });
}

#[test]
fn try_grow() {
    fill_with(|arena, bytes| {
        let (old, new) = (NonNull::from(bytes).cast(), Layout::new::<[u8; 99]>());
        // SAFETY: the array is readable, and the new block starts with a copy of it.
        Ok(unsafe { arena.try_grow(old, 40, new)?.cast::<[u8; 40]>().as_ref() })
    });
}

#[test]
fn try_reserve() {
    fill_with(|arena, bytes| arena.try_reserve(40).map(|()| &*arena.alloc_slice(bytes)));
}

#[test]
fn try_append_slice() {
    in_turn(|| {
        let arena = Arena::with_page_size(16);
        let append = |head, next| attempt(&arena, || arena.try_append_slice(head, &[next]));
        assert!((0..200_u32).fold(&[][..], append).iter().copied().eq(0..200));
    });
}

#[test]
fn try_append_str() {
    in_turn(|| {
        let arena = Arena::with_page_size(16);
        let double = |text, _| attempt(&arena, || arena.try_append_str(text, text));
        assert_eq!((0..9).fold("ab", double), "ab".repeat(512));
    });
}

#[test]
fn a_scope_that_ran_out_gives_its_pages_back() {
    in_turn(|| {
        let arena = Arena::with_page_size(16);
        let kept = arena.alloc_str("kept");
        arena.scope(|inner| _ = attempt(inner, || inner.try_alloc([1_u8; 99])));
        assert_eq!((arena.append_str(kept, "!"), arena.used()), ("kept!", 5));
    });
}
