use abi_runtime::swift::{Object, class};

struct Animal;
struct Dog;
struct Local(std::cell::Cell<u32>);

class! {
    Animal { methods { SOUND: fn() -> u32 = |_| 1; } }
    Dog: Animal {
        methods { FETCH: fn() = |_| (); }
        overrides { Animal::SOUND = |_| 0.5; }
    }
    Local {}
}

fn main() {
    let animal = Object::<Animal>::new(Animal);
    Object::call(&animal, Dog::FETCH, ());
    Object::<Dog>::new(Dog);
}
