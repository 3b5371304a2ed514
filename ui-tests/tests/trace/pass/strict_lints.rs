//! Generated code trips none of the user's lints.

#![forbid(unsafe_code, unused_qualifications, unused_results, single_use_lifetimes)]
#![deny(warnings, missing_docs, rust_2018_idioms, unused_lifetimes, redundant_lifetimes)]
#![allow(unreachable_pub, missing_debug_implementations)]

use abi_core::{Gc, Trace};

#[derive(Trace)]
struct Private(u8);

/// A public type with a private field type.
#[derive(Trace)]
pub struct Public<'gc, T, const N: usize> {
    hidden: Private,
    _underscored: [Option<Gc<'gc, T>>; N],
    #[trace(skip)]
    _skipped: std::ops::RangeFull,
    _callback: Option<fn(&T)>,
    #[deprecated]
    old: u8,
}

/// Tracing this takes an `unsafe` block.
#[derive(Trace, Clone, Copy)]
#[repr(C, packed)]
pub struct Packed<'gc>(u8, Gc<'gc, u8>);

/// Deprecated as a whole.
#[derive(Trace)]
#[deprecated]
pub struct Unit;

/// No variants.
#[derive(Trace)]
pub enum Never {}

/// Arms with equal bodies.
#[derive(Trace)]
pub enum Choice<'gc> {
    /// Nothing.
    First,
    /// Nothing either.
    #[deprecated]
    Second,
    /// A pointer.
    Third(Gc<'gc, Self>),
}

const fn main() {}
