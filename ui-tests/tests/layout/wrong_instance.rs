use abi_core::{AbiLayout, ffi::FlexArray};

#[derive(AbiLayout)]
#[repr(C)]
struct Tagged<T> {
    tag: u16,
    #[abi(offset = 2)]
    value: T,
}

#[derive(AbiLayout)]
#[repr(C)]
struct Followed<T>(T, u8);

#[derive(AbiLayout)]
#[repr(C)]
struct Fine(Tagged<u16>);

#[derive(AbiLayout)]
#[repr(C)]
struct WrongPin(Tagged<u32>);

#[derive(AbiLayout)]
#[repr(C)]
struct HoldsOpaque(Followed<core::ffi::c_void>);

#[derive(AbiLayout)]
#[repr(C)]
struct HoldsFlexible(Followed<FlexArray<u8>>);

fn main() {}
