//! What a type looks like to C: its descriptor, its hash and its table.
//!
//! ```
//! use abi_core::AbiLayout;
//! use abi_core::layout::describe;
//!
//! #[derive(AbiLayout)]
//! #[repr(C)]
//! struct Reading {
//!     sensor: u8,
//!     value: u32,
//! }
//!
//! assert_eq!(describe::<Reading>().fields()[1].offset(), 4);
//! assert_eq!(
//!     describe::<Reading>().to_string(),
//!     "Reading: size 8, align 4\n\
//!      offset  size  field\n     \
//!           0     1  sensor: u8\n     \
//!           1     3  (padding)\n     \
//!           4     4  value: u32\n"
//! );
//! ```

pub(crate) mod callback;
pub(crate) mod canonical;
pub(crate) mod class;
mod closure;
mod derived;
pub(crate) mod descriptor;
mod enums;
mod graph;
pub(crate) mod growth;
pub(crate) mod impls;
mod instances;
pub(crate) mod message;
mod pins;
mod refusals;
mod remote;
pub(crate) mod shapes;
#[cfg(all(feature = "libc", not(target_os = "unknown")))]
mod system;
mod table;
mod view;

#[doc(inline)]
pub use abi_manifest::text::fnv1a;
pub use descriptor::{FieldLayout, TypeLayout};
pub use view::{Kind, VariantLayout};

use shapes::{Depth, Described, Full};

/// A type whose layout is defined, and described at compile time.
///
/// Derive it: see [the macro](macro@crate::AbiLayout).
///
/// # Safety
///
/// The description must be true of the type, since headers are written from it. Its parts are
/// private, so the derive is the only way to implement this trait.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no C layout",
    label = "C cannot represent this type",
    note = "for a type of your own, add `#[derive(AbiLayout)]` and `#[repr(C)]`; or derive it with `#[abi(opaque)]`, and use it behind a pointer",
    note = "for a tuple, write a `#[repr(C)]` struct",
    note = "a function pointer must be `extern \"C\"`; if it borrows, write it out in the field or in a `#[repr(transparent)]` struct, not in a `type` alias"
)]
pub unsafe trait AbiLayout {
    #[doc(hidden)]
    type __At<D: Depth>: Described;
    #[doc(hidden)]
    type __Class;
}

/// A type that is never all zeroes, and for which Rust guarantees that `Option` uses that value.
///
/// References, `NonNull`, `Box`, `Gc`, `NonZero` and function pointers have it, and so does a
/// derived `repr(transparent)` struct around one. Name it as a bound where a generic type has a
/// field `Option<T>`.
///
/// # Safety
///
/// `Option<Self>` must have the layout and the calling convention of `Self`, with `None` as zero.
pub unsafe trait Niche: AbiLayout + Sized {}

/// The layout of `T`, to inspect or to print.
#[must_use]
pub const fn describe<T: AbiLayout>() -> &'static TypeLayout {
    <T::__At<Full>>::LAYOUT
}

/// A 64-bit FNV-1a digest of `T` and of every type that it leads to.
///
/// It covers the names of types, fields and variants, and all offsets, sizes, alignments,
/// discriminants and signatures, through pointers, callbacks and cycles. Module paths, docs and the
/// compiler's version do not affect it. The value is safe to store: it is the same in every release.
///
/// ```
/// use abi_core::{AbiLayout, layout_hash};
///
/// mod old {
///     #[derive(abi_core::AbiLayout)]
///     #[repr(C)]
///     pub struct Route { weight: u32 }
/// }
///
/// #[derive(AbiLayout)]
/// #[repr(C)]
/// struct Route { weight: f32 }
///
/// const _: () = assert!(layout_hash::<old::Route>() != layout_hash::<Route>());
/// ```
#[must_use]
pub const fn layout_hash<T: AbiLayout>() -> u64 {
    const { canonical::hash_of(describe::<T>()) }
}

/// What the derive refers to.
#[doc(hidden)]
pub(crate) mod private {
    pub use super::callback::{Callback, Never, convention};
    pub use super::class::{OneNiche, Opaque, Value};
    pub use super::closure::Closure;
    pub use super::derived::*;
    pub use super::descriptor::{Body, Definition, TypeLayout, Variant};
    pub use super::enums::{c_tag, place_variants};
    pub use super::growth::{addition, method};
    pub use super::message::Message;
    pub use super::pins::{pin, pin_in_reach};
    pub use super::remote::{Here, Mirrored, Probe, ThroughMirror, like_remote, probed_field};
    pub use super::shapes::{Depth, Full};
    pub use super::{AbiLayout, Niche, describe};
    pub use crate::exports::private::*;
    pub use crate::ffi::extensible::{clone_field, field_end};
    pub use crate::ffi::object::vtable::{Head, find_method, missing_method};
    pub use crate::ffi::open::require_bare_tag;
    pub use crate::ffi::panic::{Call, Uncaught};
    pub use crate::ffi::{DynBox, DynObject, Ext, Extensible, ObjectOf, Open, OpenEnum};
    #[cfg(feature = "alloc")]
    pub use alloc::boxed::Box;
    pub use core::ffi::{c_int, c_void};
    pub use core::marker::Sized;
    pub use core::mem::{align_of, forget, offset_of, size_of};
    pub use core::option::Option;
    pub use core::primitive::*;
    pub use core::ptr::NonNull;
    pub use core::{column, concat, line, module_path};
}
