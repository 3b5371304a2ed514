//! What manifests share with the descriptors of `abi-core`, which work without `std`.

mod sink;
mod table;

pub use sink::{Sink, fnv1a, is_plain};
pub use table::Table;
