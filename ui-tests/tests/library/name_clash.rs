mod checksum {
    pub const SEED: u32 = 1;
}

#[abi_core::export]
pub extern "C" fn checksum() -> u32 {
    checksum::SEED
}

fn main() {}
