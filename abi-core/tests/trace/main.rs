//! `Trace`: its impls, its derive and its tables.

mod generics;
mod nesting;
mod probe;
mod shapes;
mod std_types;
