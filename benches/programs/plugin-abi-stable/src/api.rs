//! The interface of `plugin-ours`.

#![allow(
    dead_code,
    non_local_definitions,
    clippy::undocumented_unsafe_blocks,
    reason = "in generated code"
)]

use abi_stable::library::RootModule;
use abi_stable::sabi_types::VersionStrings;
use abi_stable::std_types::{RBox, RStr, RString, RVec};
use abi_stable::{StableAbi, sabi_trait};

#[derive(StableAbi)]
#[repr(C)]
pub struct Options {
    pub start: u64,
    pub scale: f32,
}

#[sabi_trait]
pub trait Counter {
    fn add(&mut self, amount: u64) -> u64;
    fn describe(&self, unit: RStr<'_>) -> RString;
    #[sabi(last_prefix_field)]
    fn bytes(&self) -> RVec<u8>;
}

pub type BoxedCounter = Counter_TO<'static, RBox<()>>;

pub struct Sum(pub u64);

impl Counter for Sum {
    fn add(&mut self, amount: u64) -> u64 {
        self.0 = self.0.wrapping_add(amount);
        self.0
    }

    fn describe(&self, unit: RStr<'_>) -> RString {
        format!("{} {unit}", self.0).into()
    }

    fn bytes(&self) -> RVec<u8> {
        self.0.to_le_bytes().to_vec().into()
    }
}

#[derive(StableAbi)]
#[repr(C)]
#[sabi(kind(Prefix(prefix_ref = CountersRef)))]
pub struct Counters {
    pub name: extern "C" fn() -> RString,
    #[sabi(last_prefix_field)]
    pub counter: extern "C" fn(&Options) -> BoxedCounter,
}

impl RootModule for CountersRef {
    abi_stable::declare_root_module_statics! { CountersRef }
    const BASE_NAME: &'static str = "counters";
    const NAME: &'static str = "counters";
    const VERSION_STRINGS: VersionStrings = abi_stable::package_version_strings!();
}
