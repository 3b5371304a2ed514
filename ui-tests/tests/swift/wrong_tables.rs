use abi_runtime::swift::{Object, class, conformance, protocol};

struct Animal;
struct Dog;
struct Cat;

const POINTER: fn(&Object<Cat>) = |_| ();

class! {
    Animal { methods { SOUND: fn() = |_| (); } }
    Dog: Animal { overrides { Animal::SOUND = |_| (); Animal::SOUND = |_| (); } }
    Cat: Animal { overrides { Animal::SOUND = POINTER; } }
}
protocol! { Pet { FEED: fn(); WALK: fn(); } }
conformance! { Animal: Pet { methods { FEED = |_| (); } } }

fn main() {}
