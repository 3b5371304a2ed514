#![forbid(unsafe_code)]

use super::classes::{Animal, Dog, dog, puppy};
use abi_runtime::swift::{Existential, Object, Witnesses, class, conformance, protocol};

struct Robot;

class! { Robot {} }

protocol! {
    /// Its associated conformance leads back to itself.
    Pet {
        NOISE: fn(u32) -> u32;
        COMPANION: Pet;
        SKILL: fn() -> u32;
    }
}

conformance! {
    Dog: Pet {
        methods {
            SKILL = |this| this.tricks;
            NOISE = |this, times| times * Object::call(this, Animal::SOUND, ());
        }
        associated { COMPANION = Robot; }
    }
    Robot: Pet {
        methods {
            NOISE = |_, _| 0;
            SKILL = |_| 99;
        }
        associated { COMPANION = Robot; }
    }
}

#[test]
fn a_call_goes_through_the_witness_and_then_the_vtable() {
    let pets: [Existential<Pet>; 3] = [
        Existential::new(Object::<Dog>::new(dog())),
        Existential::new(Object::upcast::<Dog>(puppy())),
        Existential::new(Object::<Robot>::new(Robot)),
    ];
    let answers = pets.map(|pet| (pet.call(Pet::NOISE, (2,)), pet.call(Pet::SKILL, ())));
    assert_eq!(answers, [(4, 7), (46, 7), (0, 99)]);
}

#[test]
fn associated_conformances_may_form_a_cycle() {
    assert_eq!([Pet::NOISE.index(), Pet::COMPANION.index(), Pet::SKILL.index()], [0, 1, 2]);
    let (dog, robot) = (Witnesses::<Pet>::of::<Dog>(), Witnesses::<Pet>::of::<Robot>());
    assert_ne!(dog, robot);
    assert_eq!(dog.associated(Pet::COMPANION).associated(Pet::COMPANION), robot);
}

#[test]
fn an_existential_holds_a_reference() {
    let dog = Object::<Dog>::new(dog());
    let pet = Existential::<Pet>::new(dog.clone());
    let again = pet.clone();
    assert!(Object::is::<Dog>(again.object()) && Object::retain_count(&dog) == 3);
    drop((pet, again));
    assert!(Object::is_unique(&dog));
}
