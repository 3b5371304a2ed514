pub extern "C" fn not_exported() {}

abi_core::abi! { UNMARKED { name: "unmarked", version: 1, functions: [not_exported] } }

fn main() {}
