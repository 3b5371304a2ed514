//! The macros of `abi-core`. Depend on that crate, which re-exports and documents them.

mod abi;
mod closures;
mod describe;
mod errors;
mod export;
mod expressions;
mod hints;
mod implement;
mod interface;
mod items;
mod layout;
mod library;
mod macro_rules;
mod methods;
mod names;
mod object;
mod options;
mod parts;
mod pieces;
mod signature;
mod trace;

use proc_macro::TokenStream;
use proc_macro2::TokenStream as Tokens;
use syn::parse::Parse;

fn run<T: Parse>(input: TokenStream, expand: impl FnOnce(T) -> Tokens) -> TokenStream {
    names::avoid(&input.to_string());
    parse_then(input, expand)
}

fn parse_then<T: Parse>(input: TokenStream, expand: impl FnOnce(T) -> Tokens) -> TokenStream {
    expressions::parse(input.into()).map_or_else(syn::Error::into_compile_error, expand).into()
}

/// `expand` takes the arguments, the outline of the item, and the item.
fn run_attribute<T: Parse>(
    arguments: TokenStream,
    item: TokenStream,
    expand: fn(Tokens, &T, &Tokens) -> Tokens,
) -> TokenStream {
    names::avoid(&format!("{arguments} {item}"));
    parse_then(item.clone(), |outline| expand(arguments.into(), &outline, &item.into()))
}

/// Derives `Trace`: the pointer table and the trace function of a type.
#[proc_macro_derive(Trace, attributes(trace, abi))]
pub fn derive_trace(input: TokenStream) -> TokenStream {
    run(input, |input| trace::derive(&input))
}

/// Derives `AbiLayout`: the description of a type that the hash and the C header come from.
#[proc_macro_derive(AbiLayout, attributes(abi))]
pub fn derive_abi_layout(input: TokenStream) -> TokenStream {
    run(input, layout::derive)
}

/// Gives a function or a static an unmangled symbol, and describes it, or a constant, for `abi!`.
#[proc_macro_attribute]
pub fn export(arguments: TokenStream, item: TokenStream) -> TokenStream {
    run_attribute(arguments, item, export::expand)
}

/// Exports what is `pub` in a module, and defines its `ABI`.
#[proc_macro_attribute]
pub fn library(arguments: TokenStream, item: TokenStream) -> TokenStream {
    run_attribute(arguments, item, library::expand)
}

/// Declares a trait as the ABI between a host and its plugins.
#[proc_macro_attribute]
pub fn interface(arguments: TokenStream, item: TokenStream) -> TokenStream {
    run_attribute(arguments, item, interface::expand)
}

/// Gives a trait a vtable with a C layout.
#[proc_macro_attribute]
pub fn object(arguments: TokenStream, item: TokenStream) -> TokenStream {
    run_attribute(arguments, item, object::expand)
}

/// Exports an impl of an interface, which makes the library a plugin.
#[proc_macro_attribute]
pub fn implement(arguments: TokenStream, item: TokenStream) -> TokenStream {
    run_attribute(arguments, item, implement::expand)
}

/// The work of `abi_core::abi!`, which passes its own crate's path first.
#[doc(hidden)]
#[proc_macro]
pub fn abi(input: TokenStream) -> TokenStream {
    run(input, abi::Declaration::expand)
}

/// Its input, with a name that the input cannot mention in place of each `@`.
#[doc(hidden)]
#[proc_macro]
pub fn with_fresh_name(input: TokenStream) -> TokenStream {
    names::avoid(&input.to_string());
    macro_rules::with_fresh_name(input)
}

/// Makes the `unsafe_code` lint report a literal.
#[doc(hidden)]
#[proc_macro]
pub fn unsafe_at(input: TokenStream) -> TokenStream {
    run(input, macro_rules::unsafe_at)
}
