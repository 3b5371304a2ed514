use abi_core::arena::{AllocError, Arena};
use alloc::vec::Vec;

#[repr(align(64))]
struct Line(u32);

pub(crate) fn values_are_aligned_and_a_scope_takes_its_own_back() {
    let arena = Arena::new();
    let lines: Vec<_> = (0..200).map(|n| (arena.alloc_str("odd"), arena.alloc(Line(n)))).collect();
    let used = arena.used();
    for round in 0..1000_u64 {
        let sum = arena.scope(|inner| inner.alloc_slice(&[round; 500]).iter().sum::<u64>());
        assert_eq!(sum, 500 * round);
    }
    assert_eq!(arena.used(), used);
    for (n, (text, line)) in (0..).zip(&lines) {
        assert_eq!((&**text, line.0, (&raw const **line).addr() % 64), ("odd", n, 0));
    }
}

pub(crate) fn a_limit_refuses() {
    let mut arena = Arena::new();
    arena.set_limit(Some(64));
    assert!(arena.try_alloc([0_u8; 64]).is_ok());
    assert_eq!(arena.try_alloc(0_u8), Err(AllocError::LimitReached));
}
