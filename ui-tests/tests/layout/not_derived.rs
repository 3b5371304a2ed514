use abi_core::AbiLayout;

struct Forgotten;

#[derive(AbiLayout)]
#[repr(C)]
struct Holder {
    forgotten: *const Forgotten,
    tuple: (u8, u8),
    rust_function: fn(u8),
}

fn main() {}
