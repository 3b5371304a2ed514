use abi_core::AbiLayout;

#[derive(AbiLayout)]
#[repr(C)]
#[abi(sise = 8, offset = 0, align = 4, align = 4, rename = "not a name", crate = 3)]
#[abi]
struct Muddle<#[abi(phantom)] 'a, #[abi(fantom)] T> {
    #[abi(offset)]
    first: &'a T,
    #[abi(size = 4, rename = "first")]
    second: u32,
}

#[derive(AbiLayout)]
#[repr(u8)]
enum Choice {
    #[abi(offset = 0)]
    Yes,
    #[abi(rename = "Yes")]
    No,
}

#[derive(AbiLayout)]
#[abi(opaque, align = 1)]
struct Hidden<T>(#[abi(offset = 0)] T);

#[derive(AbiLayout)]
#[repr(C)]
#[abi(opaque = true, rename = "u32")]
struct Word(u32);

fn main() {}
