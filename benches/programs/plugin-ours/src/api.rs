//! The interface, which `plugin-abi-stable` mirrors.

use abi_core::AbiLayout;
use abi_core::ffi::{AbiStr, AbiString, AbiVec, DynBox};

#[derive(AbiLayout)]
#[repr(C)]
pub struct Options {
    pub start: u64,
    pub scale: f32,
}

#[abi_core::object]
pub trait Counter {
    fn add(&mut self, amount: u64) -> u64;
    fn describe(&self, unit: AbiStr<'_>) -> AbiString;
    fn bytes(&self) -> AbiVec<u8>;
}

pub struct Sum(pub u64);

impl Counter for Sum {
    fn add(&mut self, amount: u64) -> u64 {
        self.0 = self.0.wrapping_add(amount);
        self.0
    }

    fn describe(&self, unit: AbiStr<'_>) -> AbiString {
        format!("{} {unit}", self.0).into()
    }

    fn bytes(&self) -> AbiVec<u8> {
        self.0.to_le_bytes().to_vec().into()
    }
}

#[abi_core::interface(name = "counters", version = 1)]
pub trait Counters {
    fn name(&self) -> AbiString;
    fn counter(&self, options: &Options) -> DynBox<dyn Counter>;
}
