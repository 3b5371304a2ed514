//! The macros of `abi-core`. Depend on that crate, which re-exports and documents them.

mod abi;
mod describe;
mod errors;
mod export;
mod implement;
mod interface;
mod layout;
mod options;
mod parts;
mod trace;

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

/// Derives `Trace`: the pointer table and the trace function of a type.
#[proc_macro_derive(Trace, attributes(trace, abi))]
pub fn derive_trace(input: TokenStream) -> TokenStream {
    trace::derive(&parse_macro_input!(input as DeriveInput)).into()
}

/// Derives `AbiLayout`: the description of a type that the hash and the C header come from.
#[proc_macro_derive(AbiLayout, attributes(abi))]
pub fn derive_abi_layout(input: TokenStream) -> TokenStream {
    layout::derive(&parse_macro_input!(input as DeriveInput)).into()
}

/// Gives a function or a static an unmangled symbol, and describes it, or a constant, for `abi!`.
#[proc_macro_attribute]
pub fn export(arguments: TokenStream, item: TokenStream) -> TokenStream {
    export::expand(arguments.into(), &parse_macro_input!(item as syn::Item)).into()
}

/// Declares a trait as the ABI between a host and its plugins.
#[proc_macro_attribute]
pub fn interface(arguments: TokenStream, item: TokenStream) -> TokenStream {
    interface::expand(arguments.into(), &parse_macro_input!(item as syn::ItemTrait)).into()
}

/// Exports an impl of an interface, which makes the library a plugin.
#[proc_macro_attribute]
pub fn implement(arguments: TokenStream, item: TokenStream) -> TokenStream {
    implement::expand(arguments.into(), &parse_macro_input!(item as syn::ItemImpl)).into()
}

/// The work of `abi_core::abi!`, which passes its own crate's path first.
#[doc(hidden)]
#[proc_macro]
pub fn abi(input: TokenStream) -> TokenStream {
    parse_macro_input!(input as abi::Declaration).expand().into()
}
