use abi_core::{abi, export};

#[export]
pub fn rust_convention() {}

#[export]
pub extern "C" fn generic<T>(_: *const T, _: impl Copy) {}

#[export]
pub async extern "C" fn later() {}

#[export(nmae = "x")]
#[unsafe(export_name = "y")]
pub extern "C" fn misnamed() {}

#[export]
pub extern "C" fn größe() {}

#[export]
pub extern "C" fn takes_text(_: &str) -> Option<u8> {
    None
}

#[export(returns_twice)]
pub static COUNT: u32 = 0;

#[export]
pub const RATIO: f32 = 0.5;

#[export]
pub struct NotAFunction;

abi! { QUIET { name: "quiet", version: 1, functions: [rust_convention, generic] } }

fn main() {}
