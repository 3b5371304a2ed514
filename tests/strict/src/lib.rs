//! Generated code must compile here, and pass clippy, as it stands.

#![no_std]
#![no_implicit_prelude]
#![forbid(unsafe_code)]
#![deny(warnings, future_incompatible, let_underscore, nonstandard_style, rust_2018_idioms, unused)]
#![deny(
    missing_copy_implementations,
    missing_debug_implementations,
    missing_docs,
    single_use_lifetimes
)]
#![deny(
    trivial_casts,
    trivial_numeric_casts,
    unreachable_pub,
    unused_lifetimes,
    unused_qualifications,
    unused_results
)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]

pub mod shadowed;

use ::core::cell::Cell;
use ::core::option::Option;
use ::renamed::{
    AbiLayout, Gc, Trace, abi, export, implement, interface, layout_hash, pointer_offsets,
};

/// A collected node.
#[derive(AbiLayout, Trace, Debug)]
#[repr(C)]
#[abi(crate = ::renamed, size = 16)]
pub struct Stop<'gc> {
    id: Private,
    /// The next one.
    #[abi(offset = 8)]
    pub next: Cell<Option<Gc<'gc, Self>>>,
    #[trace(skip)]
    aligned: [Aligned; 0],
}

#[derive(AbiLayout, Trace, Clone, Copy, Debug)]
#[repr(transparent)]
#[abi(crate = "::renamed")]
struct Private(u64);

#[derive(AbiLayout, Clone, Copy, Debug)]
#[repr(C, align(8))]
#[abi(crate = ::renamed)]
struct Aligned(u8);

/// A public wrapper of a private type.
#[derive(AbiLayout, Clone, Copy, Debug)]
#[repr(transparent)]
#[abi(crate = ::renamed)]
pub struct Public(Private);

/// A generic enum.
#[derive(AbiLayout, Trace, Clone, Copy, Debug)]
#[repr(C, u8)]
#[abi(crate = ::renamed)]
pub enum Choice<T, const N: usize> {
    /// Nothing.
    Empty = 3,
    /// Some values.
    Full(#[abi(offset = 1)] [T; N]),
}

/// A packed struct, whose fields must never be borrowed.
#[derive(AbiLayout, Trace, Clone, Copy, Debug)]
#[repr(C, packed)]
#[abi(crate = ::renamed)]
pub struct Packed(pub u8, pub u64);

/// A deprecated type.
#[deprecated]
#[derive(AbiLayout, Trace)]
#[repr(C)]
#[abi(crate = ::renamed)]
#[expect(missing_copy_implementations, missing_debug_implementations)]
pub struct Old(pub u8);

/// The hash of [`Stop`].
#[export(crate = ::renamed)]
pub static STRICT_HASH: u64 = layout_hash::<Stop<'static>>();

/// The offset of the one pointer in a [`Stop`].
#[export(crate = ::renamed)]
pub const STRICT_SLOT: u32 = pointer_offsets::<Stop<'static>>().unwrap()[0];

/// Reads an id.
#[export(crate = ::renamed)]
#[must_use]
pub const extern "C" fn strict_id(stop: &Stop<'_>, _visit: Option<extern "C" fn(&Public)>) -> u64 {
    stop.id.0 + STRICT_SLOT as u64
}

abi! {
    /// Everything above.
    pub STRICT {
        name: "strict",
        version: 1,
        types: [Choice<u8, 2>, Packed],
        functions: [strict_id],
        statics: [STRICT_HASH],
        constants: [STRICT_SLOT],
        guard: true,
    }
}

/// A plugin's interface.
#[interface(name = "strict-plugin", version = 1, constants = [STRICT_SLOT], crate = ::renamed)]
pub trait Stops {
    /// Borrows from the plugin.
    #[must_use]
    fn first(&self) -> &Public;

    /// Borrows from the host.
    fn id(&self, stop: &Stop<'_>, visit: Option<extern "C" fn(&Public)>) -> u64;
}

struct Fixed(Public);

#[implement(value = Fixed(Public(Private(1))), crate = ::renamed)]
impl Stops for Fixed {
    fn first(&self) -> &Public {
        &self.0
    }

    fn id(&self, stop: &Stop<'_>, _: Option<extern "C" fn(&Public)>) -> u64 {
        stop.id.0
    }
}
