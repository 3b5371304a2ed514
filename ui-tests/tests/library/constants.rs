use abi_core::{AbiLayout, abi, export};

#[derive(AbiLayout)]
#[repr(C)]
pub union Either {
    small: u8,
    large: u64,
}

#[derive(AbiLayout)]
#[repr(u8)]
pub enum Reading {
    Missing,
    Degrees(u16),
}

#[export]
pub const SMALL: Either = Either { small: 1 };

#[export]
pub const MISSING: Reading = Reading::Missing;

abi! { pub DIAL { name: "dial", version: 1, constants: [SMALL, MISSING] } }

fn main() {}
