use abi_core::{implement, interface};

#[interface(name = "clock", version = 1, prefix = "clock_")]
trait Clock {
    fn now(&self) -> u64;
}

struct Inherent;

#[implement]
impl Inherent {}

struct Generic<T>(T);

#[implement]
impl<T> Clock for Generic<T> {
    fn now(&self) -> u64 {
        0
    }
}

macro_rules! now {
    () => {
        fn now(&self) -> u64 {
            0
        }
    };
}

struct Hidden;

#[implement]
impl Clock for Hidden {
    now!();
}

struct OtherPrefix;

#[implement]
impl Clock for OtherPrefix {
    fn now(&self) -> u64 {
        0
    }
}

trait Plain {}

#[implement]
impl Plain for Inherent {}

fn main() {}
