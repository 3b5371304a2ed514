use abi_core::gc::ObjectType;

fn main() {
    let mut forged = ObjectType::leaf(c"Forged", None);
    forged.flags |= ObjectType::RUST;
    let mut altered = ObjectType::of::<u64>();
    altered.fixed_size_bytes = 24;
}
