use abi_core::{AbiLayout, export};

#[derive(AbiLayout)]
#[repr(C)]
pub struct Dial<T = u32>(T);

// The impl lacks the attribute.
impl Dial {
    #[export]
    pub extern "C" fn dial_position(&self) -> u32 {
        self.0
    }
}

#[export]
impl<T> Dial<T> {
    pub extern "C" fn dial_steps() -> u32 {
        12
    }
}

fn main() {}
