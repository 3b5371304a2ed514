use abi_core::AbiLayout;

#[derive(AbiLayout, Default)]
#[repr(C)]
#[abi(extensible)]
struct Order {
    #[abi(since = 3)]
    later: u8,
    unmarked: u8,
    #[abi(since = 0)]
    zero: u8,
}

#[derive(AbiLayout)]
#[repr(C)]
struct Fixed(#[abi(since = 2)] u8);

#[derive(AbiLayout)]
#[repr(C, packed)]
#[abi(extensible)]
struct Packed(u8);

#[derive(AbiLayout)]
#[repr(C)]
#[abi(extensible)]
struct Generic<T>(T);

#[derive(AbiLayout)]
#[repr(C)]
#[abi(open)]
struct NoEnum(u8);

#[derive(AbiLayout)]
#[repr(u8)]
#[abi(open)]
enum WithFields {
    Some(u8),
}

#[derive(AbiLayout)]
#[repr(u8, align(4))]
#[abi(open)]
enum Aligned {
    One,
}

fn main() {}
