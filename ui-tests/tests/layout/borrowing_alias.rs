use abi_core::AbiLayout;

type Borrowing = extern "C" fn(&u8);

#[derive(AbiLayout)]
#[repr(C)]
struct Holder {
    plain: Borrowing,
    optional: Option<Borrowing>,
}

fn main() {}
