//! Collections that live in an arena.

use abi_core::arena::Arena;
use allocator_api2::{boxed::Box, vec::Vec};
use hashbrown::HashMap;
use std::hash::RandomState;

#[test]
fn a_vector_at_the_tip_grows_and_shrinks_in_place() {
    let arena = Arena::new();
    let mut numbers = Vec::new_in(&arena);
    numbers.push(0_u32);
    let start = numbers.as_ptr();
    (1..500).for_each(|n| numbers.push(n));
    numbers.shrink_to_fit();
    assert_eq!((numbers.as_ptr(), arena.used()), (start, 2000));
    drop(numbers);
    assert_eq!(arena.used(), 0);
}

#[test]
fn interleaved_vectors_keep_their_contents() {
    let arena = Arena::with_page_size(256);
    let mut vectors = [Vec::new_in(&arena), Vec::new_in(&arena)];
    for n in 0..2000 {
        vectors[n % 2].push(n);
        vectors[n % 3 % 2].shrink_to_fit();
    }
    assert!(vectors[0].iter().copied().eq((0..2000).step_by(2)));
    assert!(vectors[1].iter().copied().eq((1..2000).step_by(2)));
}

#[test]
fn a_hash_map_lives_in_the_arena() {
    let arena = Arena::new();
    let mut squares = HashMap::with_hasher_in(RandomState::new(), &arena);
    (0..1000_u64).for_each(|n| _ = squares.insert(n, n * n));
    assert_eq!((squares.len(), squares[&31]), (1000, 961));
    assert!(arena.used() >= 16_000);
}

#[test]
fn a_box_runs_its_destructor() {
    let (arena, shared) = (Arena::new(), std::rc::Rc::new(()));
    drop(Box::new_in(shared.clone(), &arena));
    assert_eq!(std::rc::Rc::strong_count(&shared), 1);
}

#[test]
fn freeing_an_older_block_keeps_a_mark_valid() {
    let mut arena = Arena::new();
    let older = Box::new_in(1_u64, &arena);
    let mark = arena.mark();
    drop(older);
    assert_eq!(arena.rewind(mark), Ok(()));
}

#[test]
fn an_outer_vector_can_neither_grow_into_a_scope_nor_free_under_it() {
    let arena = Arena::new();
    let mut outer = Vec::<u8, _>::with_capacity_in(8, &arena);
    arena.scope(|inner| {
        assert!(outer.try_reserve(9).is_err());
        let scratch = inner.alloc([1_u8; 8]);
        drop(outer);
        inner.alloc([2_u8; 16]);
        assert_eq!(*scratch, [1; 8]);
    });
}
