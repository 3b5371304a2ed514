//! Reading, printing, comparing and checking manifests.

#![cfg(feature = "std")]

mod bad_input;
mod checks;
mod diff;
mod growth;
mod properties;
mod text;

use abi_core::manifest::{
    CHeader, CallLowering, Change, Diff, HeaderError, LayoutTable, Manifest, ReadError,
    TargetMismatch,
};
use static_assertions::assert_impl_all;
use std::error::Error;

assert_impl_all!(Manifest: Send, Sync, Clone, Eq);
assert_impl_all!(Diff: Send, Sync, Clone, Default);
assert_impl_all!(Change: Send, Sync);
assert_impl_all!(CHeader<'static>: Send, Sync);
assert_impl_all!(LayoutTable: Send, Sync);
assert_impl_all!(ReadError: Error, Send, Sync);
assert_impl_all!(HeaderError: Error, Send, Sync);
assert_impl_all!(TargetMismatch: Error, Send, Sync);

/// In canonical form.
const ROUTES: &str = include_str!("routes.abi");

/// A manifest's text, with `body` from line 6 on.
fn text(body: &str) -> String {
    let target = "target pointer 64 endian little";
    format!("abi-manifest 1\nabi test\nversion 1\n{target}\nhash 0123456789abcdef\n{body}\nend\n")
}

#[track_caller]
fn parse(text: &str) -> Manifest {
    text.parse().unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// `ROUTES`, with the one occurrence of `from` replaced.
#[track_caller]
fn edited(from: &str, to: &str) -> String {
    assert_eq!(ROUTES.matches(from).count(), 1, "{from}");
    ROUTES.replace(from, to)
}

/// Everything that is computed from a manifest, errors included.
fn outputs(manifest: &Manifest) -> Vec<String> {
    let lowerings = [CallLowering::Scalars, CallLowering::SysV64, CallLowering::Aapcs64];
    let sources = lowerings.map(|lowering| manifest.llvm_ir(lowering));
    let sources = sources.into_iter().chain([manifest.c_header()]);
    let sources = sources.map(|source| source.unwrap_or_else(|error| error.to_string()));
    let tables = manifest.layout_tables().iter().map(ToString::to_string).collect();
    sources.chain([tables, manifest.to_string()]).collect()
}
