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
            Animal::SOUND = |this| 10 * Object::call_super(this, Animal::SOUND, ()) + 3;
            Animal::STEPS = |this, metres| {
                Object::call_super(this, Animal::STEPS, (metres,)) + this.weeks
            };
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
    let animals: [Object<Animal>; 3] = [
        Object::new(Animal { legs: 2 }),
        Object::upcast(Object::<Dog>::new(dog())),
        Object::upcast(puppy()),
    ];
    let answers = animals
        .map(|it| (Object::call(&it, Animal::SOUND, ()), Object::call(&it, Animal::STEPS, (100,))));
    assert_eq!(answers, [(1, 200), (2, 400), (23, 409)]);
    assert_eq!(Object::call(&puppy(), Dog::TRICKS, ()), 7);
}

#[test]
fn slots_and_properties_run_from_the_root_down() {
    assert_eq!([Animal::SOUND.index(), Animal::STEPS.index(), Dog::TRICKS.index()], [0, 1, 2]);
    let puppy = puppy();
    let offset = |address: usize| address - Object::as_raw(&puppy).addr().get();
    assert_eq!(offset((&raw const Object::as_ancestor::<Animal>(&puppy).legs).addr()), 16);
    assert_eq!(offset((&raw const Object::as_ancestor::<Dog>(&puppy).tricks).addr()), 24);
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
    let any: Object<AnyObject> = Object::upcast(Object::<Dog>::new(dog()));
    assert!(Object::is::<AnyObject>(&any) && Object::is::<Animal>(&any) && Object::is::<Dog>(&any));
    let any = Object::downcast::<Puppy>(any).unwrap_err();
    let dog = Object::downcast::<Dog>(any).unwrap();
    assert_eq!(
        (dog.tricks, Object::retain_count(&dog), Object::metadata(&dog)),
        (7, 1, Dog::METADATA)
    );
}

#[test]
fn classes_that_look_alike_are_distinct() {
    struct Left;
    struct Right;
    class! { Left {} Right {} }
    assert_ne!(Left::METADATA, Right::METADATA);
    assert!(
        Object::is::<Left>(&Object::<Left>::new(Left))
            && !Object::is::<Right>(&Object::<Left>::new(Left))
    );
}

#[test]
fn only_a_unique_handle_mutates() {
    let mut animal = Object::<Animal>::new(Animal { legs: 4 });
    let other = animal.clone();
    assert!(Object::ptr_eq(&other, &animal) && Object::get_mut(&mut animal).is_none());
    drop(other);
    Object::get_mut(&mut animal).unwrap().legs = 3;
    assert_eq!(Object::call(&animal, Animal::STEPS, (2,)), 6);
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
    assert_eq!(Object::call(&echo, Echo::WORDS, (5, -2, 3, 4)), 4834);
    assert_eq!(Object::call(&echo, Echo::MIXED, (0.5, true, 2.0, 3)), -7.5);
    assert!(
        Object::call(&echo, Echo::IS_NULL, (std::ptr::null(),))
            && !Object::call(&echo, Echo::IS_NULL, (&0,))
    );
    assert!(Object::ptr_eq(&Object::call(&echo, Echo::EITHER, (Some(other.clone()),)), &other));
    assert!(Object::ptr_eq(&Object::call(&echo, Echo::EITHER, (None,)), &echo));
    assert_eq!((Object::retain_count(&echo), Object::retain_count(&other)), (1, 1));
}

#[test]
fn a_method_sees_the_private_module_of_its_own_crate() {
    mod __private {
        pub(super) const ANSWER: u32 = 42;
    }
    struct Oracle;
    class! { Oracle { methods { ASK: fn() -> u32 = |_| __private::ANSWER; } } }
    assert_eq!(Object::call(&Object::<Oracle>::new(Oracle), Oracle::ASK, ()), 42);
}

#[test]
fn a_handle_hides_no_method_of_its_class() {
    struct Named;
    class! { Named {} }
    macro_rules! each_is_reached {
        ($($name:ident)*) => {
            impl Named {$(
                fn $name(&self) -> &'static str {
                    stringify!($name)
                }
            )*}
            let object = Object::<Named>::new(Named);
            $(assert_eq!(object.$name(), stringify!($name));)*
        };
    }
    each_is_reached!(call call_super upcast as_ancestor is downcast get_mut);
    each_is_reached!(metadata retain_count is_unique ptr_eq as_raw header call_in);
}

#[test]
fn a_root_class_converts_to_its_handle() {
    #[derive(Debug, Default, PartialEq)]
    struct Count(u8);
    class! { Count {} }
    let (zero, seven) = (Object::<Count>::default(), Object::from(Count(7)));
    assert_eq!((zero.as_ref(), seven.as_ref()), (&Count(0), &Count(7)));
    assert_eq!(format!("{seven:p}"), format!("{:p}", Object::as_raw(&seven)));
}
