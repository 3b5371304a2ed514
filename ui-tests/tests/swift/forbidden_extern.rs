// Nothing checks the symbol or the slots, so naming a Swift class is unsafe code.
#![forbid(unsafe_code)]

#[derive(abi_core::AbiLayout)]
#[repr(C)]
struct Lamp(isize);

abi_runtime::swift::class! { unsafe extern "$s3app4LampCN" Lamp {} }

fn main() {}
