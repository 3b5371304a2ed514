#[abi_core::library(name = "dial")]
mod no_version {}

#[abi_core::library(name = "dial", version = 1, prefx = "dial_")]
mod misspelled {}

#[abi_core::library(name = "dial", version = 1)]
fn not_a_module() {}

#[abi_core::library(name = "dial", version = 1)]
mod skipped {
    #[abi_core::export(skip, name = "turn")]
    pub extern "C" fn turn() {}
}

fn main() {}
