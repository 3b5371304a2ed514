//! Growth in place, in functions whose arguments tell the optimiser what may alias. A fault here
//! would show only in a release build.

use abi_core::arena::Arena;
use std::hint::black_box;

#[test]
fn the_new_element_is_not_written_through_the_shared_head() {
    #[inline(never)]
    fn push<'a>(arena: &'a Arena, head: &'a [u64; 1], item: u64) -> &'a [u64] {
        let joined = arena.append_slice(head, &[item]);
        if joined.as_ptr() != head.as_ptr() {
            println!("it moved");
        }
        joined
    }
    let arena = Arena::new();
    arena.scope(|arena| _ = black_box(arena.alloc([0_u64; 2])));
    assert_eq!(push(&arena, black_box(arena.alloc([1])), 2), [1, 2]);
    assert_eq!(arena.used(), 16);
}

#[test]
fn the_joined_slice_sees_a_store_through_a_live_mutable_head() {
    #[inline(never)]
    fn store_around(arena: &Arena, head: &mut [u64]) -> u64 {
        let len = head.len();
        head[0] = 1;
        let joined = arena.append_slice(head, &[10]);
        let sum = joined[0] + joined[len];
        head[0] = 2;
        sum
    }
    let arena = Arena::new();
    let head = black_box(arena.alloc_slice(&[0_u64]));
    assert_eq!(store_around(&arena, head), 11);
    assert_eq!((head[0], arena.used()), (2, 16));
}
