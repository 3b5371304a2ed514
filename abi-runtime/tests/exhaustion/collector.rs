use crate::system;
use crate::trials::{attempt, in_turn};
use abi_core::gc::{AllocError, Checks};
use abi_core::{Gc, Heap, Scope};
use std::rc::Rc;

const NO_MEMORY: &[AllocError] = &[AllocError::OutOfMemory];

type Token = Rc<()>;

/// Has `make` allocate objects that each hold one token, and checks that each lives as long as its
/// root and gives the token up once.
#[track_caller]
fn fill_with(count: usize, make: for<'gc> fn(Scope<'gc>, &Token) -> Gc<'gc, ()>) {
    in_turn(move || {
        let (mut heap, token) = (Heap::new(), Token::default());
        heap.set_checks(Checks::Verify);
        let roots: Vec<_> =
            heap.enter(|cx| (0..count).map(|_| cx.root(make(cx, &token))).collect());
        heap.collect();
        assert_eq!((Rc::strong_count(&token), heap.stats().objects), (count + 1, count));
        drop(roots);
        heap.collect();
        assert_eq!((Rc::strong_count(&token), heap.stats().objects), (1, 0));
    });
}

#[test]
fn try_alloc() {
    // Enough for a second mapping.
    fill_with(300, |cx, token| {
        Gc::erase(attempt(NO_MEMORY, || cx.try_alloc((token.clone(), [0_u8; 8000]))))
    });
    fill_with(9, |cx, token| {
        Gc::erase(attempt(NO_MEMORY, || cx.try_alloc((token.clone(), [0_u8; 40_000]))))
    });
}

#[test]
fn try_alloc_slice() {
    fill_with(9, |cx, token| {
        Gc::erase(attempt(NO_MEMORY, || cx.try_alloc_slice(std::slice::from_ref(token))))
    });
}

#[test]
fn try_alloc_slice_with() {
    fill_with(9, |cx, token| {
        let item = |index| (index == 4999).then(|| token.clone());
        Gc::erase(attempt(NO_MEMORY, || cx.try_alloc_slice_with(5000, item)))
    });
}

#[test]
fn try_alloc_str() {
    in_turn(|| {
        let mut heap = Heap::new();
        let models = [0, 5, 3000, 50_000].map(|len| "é".repeat(len));
        let copies = heap.enter(|cx| {
            models.each_ref().map(|model| cx.root(attempt(NO_MEMORY, || cx.try_alloc_str(model))))
        });
        heap.collect();
        assert_eq!(heap.enter(|cx| copies.map(|copy| copy.get(cx).to_string())), models);
    });
}

#[test]
fn try_root() {
    in_turn(|| {
        let mut heap = Heap::new();
        let roots: Vec<_> = heap.enter(|cx| {
            let numbers = (0..20_u64).map(|n| cx.alloc(n));
            numbers.map(|number| attempt(NO_MEMORY, || cx.try_root(number))).collect()
        });
        heap.collect();
        assert!(heap.enter(|cx| roots.iter().map(|root| *root.get(cx)).eq(0..20)));
        drop(roots);
        heap.collect();
        assert_eq!(heap.stats().objects, 0);
    });
}

#[test]
fn try_weak() {
    in_turn(|| {
        let mut heap = Heap::new();
        let (_strong, weaks) = heap.enter(|cx| {
            let numbers: [_; 20] = std::array::from_fn(|n| cx.alloc(n));
            let weaks = numbers.map(|number| attempt(NO_MEMORY, || cx.try_weak(number)));
            (cx.root(numbers[7]), cx.root(cx.alloc(weaks)))
        });
        heap.collect();
        let alive = heap.enter(|cx| weaks.get(cx).map(|weak| weak.upgrade().map(|number| *number)));
        assert_eq!(alive, std::array::from_fn(|n| (n == 7).then_some(7)));
    });
}

#[test]
fn a_collection_makes_do_and_runs_each_destructor() {
    in_turn(|| {
        let (mut heap, token) = (Heap::new(), Token::default());
        let kept = heap.enter(|cx| {
            attempt(NO_MEMORY, || cx.try_alloc(token.clone()));
            let branch = |_| cx.alloc(vec![cx.alloc(token.clone()), cx.alloc(token.clone())]);
            cx.alloc_slice_with(50, branch);
            cx.root(cx.alloc_slice_with(3000, branch))
        });
        system::watched(|| heap.collect());
        assert_eq!((Rc::strong_count(&token), heap.stats().objects), (6001, 9001));
        drop(kept);
        system::watched(|| heap.collect());
        assert_eq!((Rc::strong_count(&token), heap.stats().objects), (1, 0));
    });
}
