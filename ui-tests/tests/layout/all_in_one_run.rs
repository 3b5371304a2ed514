use abi_core::AbiLayout;

#[derive(AbiLayout)]
#[repr(C)]
#[abi(alin = 4)]
struct Sloppy {
    id: u32,
    #[abi(offset = 2)]
    count: Option<u32>,
    name: String,
}

const _: u64 = abi_core::layout_hash::<Sloppy>();

fn main() {}
