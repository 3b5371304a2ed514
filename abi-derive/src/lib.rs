//! The macros of `abi-core`. Depend on that crate, which re-exports and documents them.

mod errors;
mod trace;

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

/// Derives `Trace`: the pointer table and the trace function of a type.
#[proc_macro_derive(Trace, attributes(trace, abi))]
pub fn derive_trace(input: TokenStream) -> TokenStream {
    trace::derive(&parse_macro_input!(input as DeriveInput)).into()
}
