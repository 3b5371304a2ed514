use abi_core::interface;

#[interface]
trait Unnamed {}

#[interface(name = shapes, version = 1, constants = 3, prefix = "a b", guard)]
trait Options<T> {}

#[interface(name = "members", version = 1)]
trait Members {
    const LIMIT: u32;
    fn free();
    fn exclusive(&mut self);
    fn defaulted(&self) {}
    fn generic<T>(&self, value: T);
    extern "C" fn foreign(&self);
    fn größe(&self);
}

#[interface(name = "types", version = 1)]
trait Types {
    fn text(&self, text: String);
}

fn main() {}
