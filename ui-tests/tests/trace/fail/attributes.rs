// Every mistake is reported in one run, and using the types adds no error.

use abi_core::{Trace, pointer_offsets};

struct Foreign;

#[derive(Trace)]
#[trace(skip, krate = abi_core, crate = 7, crate = abi_core)]
struct Fields<#[trace(skip)] const N: usize> {
    #[trace(skp)]
    misspelt: Foreign,
    #[trace(skip, skip)]
    repeated: Foreign,
    #[trace(skip = true)]
    valued: Foreign,
    #[trace]
    bare: Foreign,
    #[trace(crate = abi_core)]
    misplaced: u8,
}

#[derive(Trace)]
#[trace()]
enum Variants {
    #[trace(skip)]
    Native(Foreign),
}

#[derive(Trace)]
union Either {
    number: u32,
    letter: char,
}

#[derive(Trace)]
struct OnlyCommas<'gc>(#[trace(,)] abi_core::Gc<'gc, u8>);

fn main() {
    let _ = pointer_offsets::<(Fields<1>, Variants, Either)>();
}
