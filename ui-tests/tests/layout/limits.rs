use abi_core::{AbiLayout, layout_hash};

#[derive(AbiLayout)]
#[repr(C)]
struct Endless<T>(T, *const Endless<*const T>);

const _: u64 = layout_hash::<Endless<u8>>();

#[derive(AbiLayout)]
#[repr(C)]
struct TooMany(extern "C" fn(u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8));

fn main() {}
