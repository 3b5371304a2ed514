use abi_core::AbiLayout;

#[derive(AbiLayout)]
#[abi(size = 999)]
struct Plain {
    id: u32,
}

#[derive(AbiLayout)]
#[repr(packed)]
struct OnlyPacked(u32);

#[derive(AbiLayout)]
enum Choice {
    Yes(u8),
    No,
}

#[derive(AbiLayout)]
union Word {
    whole: u32,
}

#[derive(AbiLayout)]
enum Void {}

// None of these has an error of its own.
#[derive(AbiLayout)]
#[repr(C)]
struct User(Plain, Choice, *const Void);
const _: u64 = abi_core::layout_hash::<User>();

fn main() {}
