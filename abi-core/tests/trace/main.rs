//! `Trace`: its impls, its derive and its tables.

#[cfg(all(feature = "hashbrown", feature = "indexmap", feature = "smallvec"))]
mod foreign;
mod generics;
mod in_a_heap;
mod nesting;
mod probe;
mod shapes;
mod std_types;
