use abi_core::{abi, export};

#[export]
pub extern "C" fn exported() {}

abi! { EMPTY {} }
abi! { MISSPELT { name: "has space", version: 1, version: 2, function: [exported] } }
abi! { TWICE { name: "twice", version: 1, functions: [exported, exported] } }

fn main() {}
