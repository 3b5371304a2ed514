use abi_core::AbiLayout;
use core::marker::PhantomData;

#[derive(AbiLayout)]
#[repr(C)]
struct BeforeTheParameter<T>(u16, #[abi(offset = 2)] u64, T);

#[derive(AbiLayout)]
#[repr(C)]
struct AfterIt<T>(u32, #[abi(offset = 2)] T, #[abi(offset = 6)] u32);

#[derive(AbiLayout)]
#[repr(C)]
#[abi(size = 4)]
struct Unaffected<T>(u16, PhantomData<T>);

#[derive(AbiLayout)]
#[repr(u8)]
#[abi(align = 1)]
enum Variants<T> {
    First(#[abi(offset = 1)] u16, T),
}

// Right for some instance.
#[derive(AbiLayout)]
#[repr(C)]
#[abi(size = 4 * N + 8, align = 4)]
struct Fine<const N: usize>(u8, #[abi(offset = 4)] [u32; N], #[abi(offset = 12)] u32);

fn main() {}
