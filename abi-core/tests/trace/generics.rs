//! The derive, on lifetimes, type parameters and their bounds.

use crate::probe::{Ptr, found, ptr};
use abi_core::trace::Rebrand;
use abi_core::{Trace, pointer_offsets};
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, DefaultHasher};
use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::rc::Rc;

const WORD: u32 = size_of::<usize>() as u32;

struct Foreign;

/// Compiles only if the first type is traced under `'a`, and is the second under `'b`.
macro_rules! assert_rebrands {
    ($from:ty => $to:ty) => {{
        fn check<'a, 'b, From, To>(_: Ptr<'a>, _: Ptr<'b>)
        where
            From: ?Sized + Trace<'a> + Rebrand<'b, Output = To>,
            To: ?Sized,
        {
        }
        #[expect(dead_code)]
        fn for_any<'a, 'b>(a: Ptr<'a>, b: Ptr<'b>) {
            check::<$from, $to>(a, b);
        }
    }};
}

#[test]
fn parameters_may_have_bounds_and_defaults() {
    #[derive(Trace)]
    #[repr(C)]
    struct Row<'gc, T: Copy + Trace<'gc> = u8, const N: usize = 2>
    where
        [T; N]: Clone,
        Self: Sized,
    {
        cells: [T; N],
        owner: Ptr<'gc>,
    }

    assert_eq!(pointer_offsets::<Row>().unwrap(), [WORD]);
    assert_eq!(pointer_offsets::<Row<Ptr>>().unwrap(), [0, WORD, 2 * WORD]);
    assert_eq!(found(&Row { cells: [ptr(1)], owner: ptr(2) }), [1, 2]);
    assert_rebrands!(Row<'a, Ptr<'a>, 3> => Row<'b, Ptr<'b>, 3>);
}

#[test]
fn a_parameter_that_holds_no_value_needs_no_bound() {
    #[derive(Trace)]
    struct Id<T: ?Sized> {
        kind: PhantomData<T>,
        address: Option<*const T>,
        _hook: Option<fn(&T)>,
        parent: Option<Box<Id<T>>>,
    }

    let id = Id::<Foreign> { kind: PhantomData, address: None, _hook: None, parent: None };
    assert_eq!(found(&id), []);
    assert_rebrands!(Id<&'static Foreign> => Id<&'static Foreign>);
}

#[test]
fn a_parameter_that_is_not_traced_need_only_be_static() {
    #[derive(Trace)]
    struct Cache<'gc, A, B, C, #[trace(skip)] S> {
        #[trace(skip)]
        _skipped: Vec<A>,
        shared: Rc<B>,
        spare: [MaybeUninit<C>; 1],
        map: HashMap<u8, Ptr<'gc>, S>,
    }
    type Hasher = BuildHasherDefault<DefaultHasher>;
    type Full<'gc> = Cache<'gc, Foreign, Foreign, Foreign, Hasher>;

    let cache: Full = Cache {
        _skipped: Vec::new(),
        shared: Rc::new(Foreign),
        spare: [MaybeUninit::uninit()],
        map: [(0, ptr(1))].into_iter().collect(),
    };
    assert_eq!(found(&cache), [1]);
    assert_rebrands!(Full<'a> => Full<'b>);
}

#[test]
fn an_associated_type_is_bounded_instead_of_its_parameter() {
    trait Family<'gc> {
        type Member;
    }
    impl<'gc> Family<'gc> for Foreign {
        type Member = Ptr<'gc>;
    }

    #[derive(Trace)]
    struct Kin<'gc, F: Family<'gc>>(F::Member, Option<<F as Family<'gc>>::Member>)
    where
        F::Member: Copy;

    assert_eq!(pointer_offsets::<Kin<Foreign>>().unwrap(), [0, WORD]);
    assert_eq!(found(&Kin::<Foreign>(ptr(1), Some(ptr(2)))), [1, 2]);
    assert_rebrands!(Kin<'a, Foreign> => Kin<'b, Foreign>);
}

#[test]
fn generic_types_may_hold_each_other() {
    #[derive(Trace)]
    struct Tree<T>(T, Forest<T>);

    #[derive(Trace)]
    struct Forest<T>(Vec<Tree<T>>);

    assert_eq!(pointer_offsets::<Tree<Ptr>>(), None);
    assert_eq!(found(&Tree(ptr(1), Forest(vec![Tree(ptr(2), Forest(Vec::new()))]))), [1, 2]);
    assert_rebrands!(Tree<Option<Ptr<'a>>> => Tree<Option<Ptr<'b>>>);
}

#[test]
fn the_brand_is_gc_or_else_every_lifetime_that_borrows_nothing() {
    #[derive(Trace)]
    struct Named<'s, 'gc, T>(Borrow<'s>, Ptr<'gc>, &'s T);

    #[derive(Trace)]
    struct Both<'x, 'y: 'x>(Ptr<'x>, Ptr<'y>);

    #[derive(Trace)]
    struct Borrow<'s>(&'s str);

    #[derive(Trace)]
    struct Marked<'h, #[trace(skip)] 's>(Ptr<'h>, Borrow<'s>);

    assert_eq!(found(&Named(Borrow(""), ptr(1), &Foreign)), [1]);
    assert_eq!(found(&Both(ptr(1), ptr(2))), [1, 2]);
    assert_eq!(found(&Marked(ptr(1), Borrow(""))), [1]);
    assert_rebrands!(Named<'static, 'a, Foreign> => Named<'static, 'b, Foreign>);
    assert_rebrands!(Both<'a, 'a> => Both<'b, 'b>);
    assert_rebrands!(Borrow<'static> => Borrow<'static>);
    assert_rebrands!(Marked<'a, 'static> => Marked<'b, 'static>);
}

#[test]
fn an_unsized_parameter_is_rebranded() {
    #[derive(Trace)]
    struct Owner<T>(Box<T>)
    where
        T: ?Sized;

    assert_eq!(found(&Owner::<[Ptr]>(Box::new([ptr(1)]))), [1]);
    assert_rebrands!(Owner<[Ptr<'a>]> => Owner<[Ptr<'b>]>);
}
