//! The plugin.

mod api;

use abi_core::ffi::{AbiString, DynBox};
use api::{Counter, Counters, Options, Sum};

struct Sums;

#[abi_core::implement]
impl Counters for Sums {
    fn name(&self) -> AbiString {
        "sums".into()
    }

    fn counter(&self, options: &Options) -> DynBox<dyn Counter> {
        DynBox::new(Sum(options.start))
    }
}
