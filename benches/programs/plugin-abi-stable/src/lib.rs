//! The plugin.

mod api;

use abi_stable::prefix_type::PrefixTypeTrait;
use abi_stable::sabi_trait::TD_Opaque;
use abi_stable::std_types::RString;
use api::{BoxedCounter, Counters, CountersRef, Options, Sum};

extern "C" fn name() -> RString {
    "sums".into()
}

extern "C" fn counter(options: &Options) -> BoxedCounter {
    BoxedCounter::from_value(Sum(options.start), TD_Opaque)
}

#[abi_stable::export_root_module]
fn root_module() -> CountersRef {
    Counters { name, counter }.leak_into_prefix()
}
