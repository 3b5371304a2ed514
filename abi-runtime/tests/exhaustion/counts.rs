use crate::trials::{attempt, in_turn};
use abi_core::rc::raw::Header;
use abi_core::rc::{
    AllocError, AtomicCount, Count, Counted, CountedSlice, CountedStr, Counter, Rc,
};

const NO_MEMORY: &[AllocError] = &[AllocError::OutOfMemory];
/// Two for the pools, and one that is too large for them.
const LENGTHS: [usize; 3] = [1, 20, 999];

/// The first pooled block of a thread registers a destructor with glibc, which aborts if that fails.
fn in_turn_on_a_used_thread(scenario: fn()) {
    in_turn(move || {
        drop(Rc::new(()));
        abi_core::rc::trim();
        scenario();
    });
}

fn for_both_counts(scenarios: [fn(); 2]) {
    scenarios.into_iter().for_each(in_turn_on_a_used_thread);
}

#[test]
fn try_new() {
    fn scenario<C: Counter>() {
        let token = std::rc::Rc::new(());
        let small = |n| attempt(NO_MEMORY, || Counted::<_, C>::try_new(([n; 20], token.clone())));
        let small: Vec<_> = (0..8).map(small).collect();
        let large = attempt(NO_MEMORY, || Counted::<_, C>::try_new(([7_u8; 999], token.clone())));
        assert!((0_u64..).zip(&small).all(|(n, value)| value.0 == [n; 20]) && large.0 == [7; 999]);
        drop((small, large));
        assert_eq!(std::rc::Rc::strong_count(&token), 1);
    }
    for_both_counts([scenario::<Count>, scenario::<AtomicCount>]);
}

#[test]
fn try_from_fn() {
    fn scenario<C: Counter>() {
        let make = |len| attempt(NO_MEMORY, || CountedSlice::<_, C>::try_from_fn(len, |n| n));
        let slices = LENGTHS.map(make);
        assert!(slices.iter().zip(LENGTHS).all(|(slice, len)| slice.iter().copied().eq(0..len)));
    }
    for_both_counts([scenario::<Count>, scenario::<AtomicCount>]);
}

#[test]
fn try_from_slice() {
    fn scenario<C: Counter>() {
        let models = LENGTHS.map(|len| vec![len; len]);
        let copy = |model| attempt(NO_MEMORY, || CountedSlice::<_, C>::try_from_slice(model));
        assert_eq!(models.each_ref().map(|model| copy(model)).map(|copy| copy.to_vec()), models);
    }
    for_both_counts([scenario::<Count>, scenario::<AtomicCount>]);
}

#[test]
fn try_from_str() {
    fn scenario<C: Counter>() {
        let models = LENGTHS.map(|len| "é".repeat(len));
        let copy = |model| attempt(NO_MEMORY, || CountedStr::<C>::try_from_str(model));
        assert_eq!(models.each_ref().map(|model| copy(model)).map(|copy| copy.to_string()), models);
    }
    for_both_counts([scenario::<Count>, scenario::<AtomicCount>]);
}

#[test]
fn try_alloc_of_an_untyped_block() {
    in_turn(|| {
        let payload = attempt(NO_MEMORY, || Header::try_alloc(24, None));
        // SAFETY: we hold the only reference.
        unsafe {
            assert!(Header::of(payload).count().is_unique());
            Header::release(payload);
        }
    });
}

#[test]
fn try_new_of_a_swift_object() {
    use abi_runtime::swift::{Object, class};
    use std::sync::Arc;

    struct Holder(Arc<u8>);
    class! { Holder {} }
    in_turn(|| {
        let token = Arc::new(7);
        let object = attempt(NO_MEMORY, || Object::<Holder>::try_new(Holder(token.clone())));
        assert_eq!((*object.0, Arc::strong_count(&token)), (7, 2));
    });
}
