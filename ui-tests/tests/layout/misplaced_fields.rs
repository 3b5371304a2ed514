use abi_core::{AbiLayout, ffi::FlexArray};

#[derive(AbiLayout)]
#[abi(opaque)]
struct Engine(String);

#[derive(AbiLayout)]
#[repr(C)]
struct Car {
    engine: Engine,
    seats: FlexArray<u8>,
    spares: [Engine; 2],
}

#[derive(AbiLayout)]
#[repr(C)]
struct Text {
    len: u32,
    bytes: [u8],
}

#[derive(AbiLayout)]
#[repr(C)]
struct PassesOpaque(extern "C" fn(Engine));

#[derive(AbiLayout)]
#[repr(C)]
struct PointsAtOpaques(*const [Engine; 2]);

fn main() {}
