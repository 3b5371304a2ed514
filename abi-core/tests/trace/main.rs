//! `Trace`: its impls, its derive and its tables.

mod generics;
mod in_a_heap;
mod nesting;
mod probe;
mod shapes;
mod std_types;
