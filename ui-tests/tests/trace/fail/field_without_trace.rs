// One error for each field, at its type.

use abi_core::Trace;

struct Foreign;

#[derive(Trace)]
struct Plain {
    direct: Foreign,
    nested: Vec<Option<Foreign>>,
    object: Box<dyn Fn()>,
}

#[derive(Trace)]
enum Choice {
    One(u8, Foreign),
}

#[derive(Trace)]
#[repr(C, packed)]
struct Packed(u8, Foreign);

fn main() {}
