use abi_core::AbiLayout;

#[derive(AbiLayout)]
#[repr(C)]
#[abi(size = 5, align = 8)]
struct Reading<'a> {
    #[abi(offset = 0)]
    sensor: u8,
    #[abi(offset = 1)]
    value: u32,
    source: core::marker::PhantomData<&'a u8>,
}

#[derive(AbiLayout)]
#[repr(C)]
struct Pair(u8, #[abi(offset = 2 + 2)] u16);

#[derive(AbiLayout)]
#[repr(C, u8)]
enum Shape {
    Circle {
        #[abi(offset = 1)]
        radius: f32,
    },
}

#[derive(AbiLayout)]
#[abi(opaque, size = 1)]
struct Hidden(u16);

fn main() {}
