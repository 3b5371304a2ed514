#![forbid(unsafe_code)]

use abi_core::AbiLayout;
use abi_core::layout::describe;
use abi_runtime::swift::{AnyObject, Class, Existential, Instance, Object, Properties, class};
use static_assertions::{assert_eq_size, assert_impl_all};

assert_impl_all!(Object<Animal>: Send, Sync, Clone, AbiLayout);
assert_eq_size!(Option<Object<Animal>>, usize);
assert_eq_size!(Existential<()>, [usize; 2]);

#[derive(AbiLayout, Debug)]
#[repr(C)]
pub(crate) struct Animal {
    pub(crate) legs: u64,
}

#[derive(AbiLayout, Debug)]
#[repr(C)]
pub(crate) struct Dog {
    pub(crate) tricks: u32,
    friend: Option<Object<Dog>>,
}

#[derive(Debug)]
#[repr(align(64))]
pub(crate) struct Puppy {
    weeks: u64,
}

fn bark(_: &Object<Dog>) -> u32 {
    2
}

class! {
    Animal {
        methods {
            /// Which class answers.
            pub(crate) SOUND: fn() -> u32 = |_| 1;
            STEPS: fn(u64) -> u64 = |this, metres| this.legs * metres;
        }
    }
    Dog: Animal {
        methods { TRICKS: fn() -> u32 = |this| this.tricks; }
        overrides { Animal::SOUND = bark; }
    }
    Puppy: Dog {
        overrides {
            Animal::SOUND = |this| 10 * this.call_super(Animal::SOUND, ()) + 3;
            Animal::STEPS = |this, metres| this.call_super(Animal::STEPS, (metres,)) + this.weeks;
        }
    }
}

pub(crate) fn dog() -> Properties<Dog> {
    Properties::new(Animal { legs: 4 }).extend(Dog { tricks: 7, friend: None })
}

pub(crate) fn puppy() -> Object<Puppy> {
    Object::new(dog().extend(Puppy { weeks: 9 }))
}

#[test]
fn a_call_reaches_the_nearest_override() {
    let animals: [Object<Animal>; 3] =
        [Object::new(Animal { legs: 2 }), Object::<Dog>::new(dog()).upcast(), puppy().upcast()];
    let answers = animals.map(|it| (it.call(Animal::SOUND, ()), it.call(Animal::STEPS, (100,))));
    assert_eq!(answers, [(1, 200), (2, 400), (23, 409)]);
    assert_eq!(puppy().call(Dog::TRICKS, ()), 7);
}

#[test]
fn slots_and_properties_run_from_the_root_down() {
    assert_eq!([Animal::SOUND.index(), Animal::STEPS.index(), Dog::TRICKS.index()], [0, 1, 2]);
    let puppy = puppy();
    let offset = |address: usize| address - puppy.as_raw().addr().get();
    assert_eq!(offset((&raw const puppy.as_ancestor::<Animal>().legs).addr()), 16);
    assert_eq!(offset((&raw const puppy.as_ancestor::<Dog>().tricks).addr()), 24);
    assert_eq!((&raw const puppy.weeks).addr() % 64, 0);
    assert_eq!(describe::<Instance<Dog>>().size(), 40);
}

#[test]
fn a_header_can_declare_an_instance() {
    abi_core::abi! { ZOO { name: "zoo", version: 1, types: [Instance<Dog> as DogInstance] } }
    let header = ZOO.c_header().unwrap();
    assert!(header.contains("ABI_ASSERT_OFFSET(DogInstance, properties, 24);"), "{header}");
}

#[test]
fn a_downcast_checks_the_class_and_keeps_the_reference() {
    let any: Object<AnyObject> = Object::<Dog>::new(dog()).upcast();
    assert!(any.is::<AnyObject>() && any.is::<Animal>() && any.is::<Dog>());
    let any = any.downcast::<Puppy>().unwrap_err();
    let dog = any.downcast::<Dog>().unwrap();
    assert_eq!((dog.tricks, dog.retain_count(), dog.metadata()), (7, 1, Dog::METADATA));
}

#[test]
fn classes_that_look_alike_are_distinct() {
    struct Left;
    struct Right;
    class! { Left {} Right {} }
    assert_ne!(Left::METADATA, Right::METADATA);
    assert!(Object::<Left>::new(Left).is::<Left>() && !Object::<Left>::new(Left).is::<Right>());
}

#[test]
fn only_a_unique_handle_mutates() {
    let mut animal = Object::<Animal>::new(Animal { legs: 4 });
    let other = animal.clone();
    assert!(other.ptr_eq(&animal) && animal.get_mut().is_none());
    drop(other);
    animal.get_mut().unwrap().legs = 3;
    assert_eq!(animal.call(Animal::STEPS, (2,)), 6);
}

#[test]
fn every_kind_of_value_crosses_a_call() {
    struct Echo;
    class! {
        Echo {
            methods {
                WORDS: fn(u64, i8, u16, isize) -> i64 =
                    |_, a, b, c, d| a as i64 * 1000 + i64::from(b) * 100 + i64::from(c) * 10 + d as i64;
                MIXED: fn(f32, bool, f64, i32) -> f64 =
                    |_, a, negate, b, c| (f64::from(a) + b) * f64::from(if negate { -c } else { c });
                IS_NULL: fn(*const u8) -> bool = |_, pointer| pointer.is_null();
                EITHER: fn(Option<Object<Echo>>) -> Object<Echo> =
                    |this, other| other.unwrap_or_else(|| this.clone());
            }
        }
    }
    let (echo, other) = (Object::<Echo>::new(Echo), Object::<Echo>::new(Echo));
    assert_eq!(echo.call(Echo::WORDS, (5, -2, 3, 4)), 4834);
    assert_eq!(echo.call(Echo::MIXED, (0.5, true, 2.0, 3)), -7.5);
    assert!(echo.call(Echo::IS_NULL, (std::ptr::null(),)) && !echo.call(Echo::IS_NULL, (&0,)));
    assert!(echo.call(Echo::EITHER, (Some(other.clone()),)).ptr_eq(&other));
    assert!(echo.call(Echo::EITHER, (None,)).ptr_eq(&echo));
    assert_eq!((echo.retain_count(), other.retain_count()), (1, 1));
}

#[test]
fn a_method_sees_the_private_module_of_its_own_crate() {
    mod __private {
        pub(super) const ANSWER: u32 = 42;
    }
    struct Oracle;
    class! { Oracle { methods { ASK: fn() -> u32 = |_| __private::ANSWER; } } }
    assert_eq!(Object::<Oracle>::new(Oracle).call(Oracle::ASK, ()), 42);
}
