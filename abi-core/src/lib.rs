//! Declare a type once, and compute what the other side of a boundary needs: its offsets, its hash,
//! its pointer table, its trace function and its C header.
//!
//! ```
//! use abi_core::{AbiLayout, Gc, Heap, Root, Trace, layout_hash, pointer_offsets};
//! use std::cell::Cell;
//!
//! #[derive(AbiLayout, Trace)]
//! #[repr(C)]
//! pub struct Stop<'gc> {
//!     pub id: u64,
//!     #[abi(offset = 8)] // Optional: a wrong number does not compile.
//!     pub next: Cell<Option<Gc<'gc, Stop<'gc>>>>,
//! }
//!
//! const HASH: u64 = layout_hash::<Stop<'static>>();
//! assert_eq!(pointer_offsets::<Stop<'static>>(), Some(&[8][..]));
//!
//! let mut heap = Heap::new();
//! let first: Root<Stop<'static>> = heap.enter(|cx| {
//!     let stop = cx.alloc(Stop { id: 1, next: Cell::new(None) });
//!     stop.next.set(Some(stop));
//!     cx.root(stop)
//! });
//! heap.collect();
//! assert_eq!(heap.enter(|cx| first.get(cx).id), 1);
//!
//! #[abi_core::export]
//! pub extern "C" fn routes_stop_id(stop: &Stop<'_>) -> u64 {
//!     stop.id
//! }
//!
//! abi_core::abi! { pub ROUTES { name: "routes", version: 1, functions: [routes_stop_id] } }
//! assert!(ROUTES.c_header()?.contains("uint64_t routes_stop_id(const Stop *stop);"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! With none, the macros, the hash and the pointer tables work under `no_std`, without `alloc`.
//!
//! | Feature | Adds |
//! |---|---|
//! | `alloc` | The collector, the arena and counts; `Box`, `Vec` and the other types of the `alloc` crate as fields |
//! | `std` (default) | The shared heap, exceptions, and manifests with their headers and diffs |
//! | `allocator-api2` | Collections that live in an arena |
//! | `libc` | The common types of the `libc` crate as fields and parameters |
//! | `hashbrown`, `indexmap`, `smallvec` | `Trace` for the collections of that crate |
//! | `binary` | Reading manifests out of built libraries |
//! | `bindings` | Writing bindings for Python, C#, cffi and LuaJIT |
//! | `load` | Loading a plugin after checking its ABI |

#![no_std]
#![cfg_attr(
    not(target_has_atomic = "8"),
    allow(unused_imports, dead_code, unreachable_pub, reason = "no type has an atomic's layout")
)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;
// The derives name this crate by its public path, also when they are used inside it.
extern crate self as abi_core;

#[cfg(all(feature = "alloc", not(target_pointer_width = "16")))]
pub mod arena;
#[cfg(feature = "std")]
pub mod exception;
mod exports;
pub mod ffi;
mod forward;
pub mod gc;
pub mod layout;
#[cfg(all(feature = "load", any(unix, windows)))]
pub mod load;
#[cfg(feature = "std")]
pub mod manifest;
#[cfg(all(feature = "alloc", not(target_pointer_width = "16")))]
mod panics;
#[cfg(all(feature = "alloc", not(target_pointer_width = "16")))]
pub mod rc;
#[cfg(all(feature = "alloc", not(target_pointer_width = "16")))]
mod refusal;
#[cfg(all(feature = "alloc", not(target_pointer_width = "16")))]
mod sanitizer;
mod system;
pub mod trace;

/// Derives [`AbiLayout`](trait@AbiLayout) for a struct, a union or an enum with a defined layout.
///
/// ```
/// #[derive(abi_core::AbiLayout)]
/// #[repr(C)]
/// #[abi(size = 8, align = 4)]
/// pub struct Reading {
///     pub sensor: u8,
///     #[abi(offset = 4, rename = "millivolts")]
///     pub value: u32,
/// }
/// ```
///
/// | `#[abi(..)]` | On | Effect |
/// |---|---|---|
/// | `size = N`, `align = N` | a type | The build fails unless the number is right. |
/// | `offset = N` | a field | The same. Where the number depends on a generic parameter, it is checked in full only for an instance that is hashed, exported or held by another derived type. |
/// | `rename = "name"` | a type, a variant, a field | The name in the header and in the hash. |
/// | `opaque` | a type | C sees it only behind a pointer. It needs no `repr`, and may hold anything. |
/// | `extensible` | a struct | Later releases may add fields at its end. It crosses only as an [`Ext`](ffi::Ext) or an [`ExtMut`](ffi::ExtMut), and needs `Default`, and `Clone` of each field. |
/// | `since = N` | a field of such a struct | It is an addition, which the other side may lack. `N` starts at 2, and never falls from one field to the next. |
/// | `open` | an enum with no fields | Later releases may add variants. It crosses only as an [`Open`](ffi::Open). |
/// | `c_name = "name"` | a type, a variant | Exactly this name in C, where it may be `struct name`, `union name` or `enum name`. The hash ignores it. |
/// | `c_prefix = "PREFIX_"` | an enum, flags | What the C names of the variants start with, in place of the type's name. |
/// | `flags` | a transparent struct | It implements `bitflags::Flags`, and C gets a constant for each flag. |
/// | `header = "time.h"` | a type | A system's header declares it. Ours includes that, and asserts the layout. |
/// | `remote = path` | a type | It describes that type of another crate, and is checked against it. |
/// | `remote` | a field | Its type is described by such a mirror, or is an alias of a callback that borrows. |
/// | `private` | a field | The remote type or the system's declaration has no visible field of this name. |
/// | `phantom` | a type parameter | It does not affect the layout, so it needs no bound. |
/// | `crate = path` | a type | Where `abi_core` is, if it was renamed or re-exported. |
pub use abi_derive::AbiLayout;
pub use abi_derive::Trace;
/// Gives a function or a static an unmangled symbol, and describes it, a constant or a `type` alias for [`abi!`].
///
/// On an impl block, it exports the block's `pub` extern functions and constants.
///
/// ```
/// #[abi_core::export(name = "routes_add")]
/// pub extern "C" fn add(left: u32, right: u32) -> u32 {
///     left.wrapping_add(right)
/// }
/// ```
///
/// Every type in the signature must implement [`AbiLayout`](trait@AbiLayout). As with `no_mangle`,
/// the name must not be that of another symbol in the program.
///
/// | Option | Effect |
/// |---|---|
/// | `name = "name"` | The name that C and the linker see. It may be a macro call. An existing `no_mangle` or `export_name` serves too. |
/// | `prefix = "prefix_"` | What comes before a name that is not given, in capitals for a constant. |
/// | `on_panic = value` | The function returns this if it panics, and the message becomes the thread's last error. Without it, a panic aborts. |
/// | `listed_as = name` | The name to list in `abi!`, where a module, a crate or a type has the item's own. |
/// | `skip` | Leaves out an item of a [`library`](macro@library) or of an exported impl. |
/// | `returns_twice` | The header declares that the function returns twice, as `setjmp` does. |
/// | `swiftcall` | The header declares the function with Swift's calling convention. It takes scalars, and returns a scalar or a struct of two pointers. |
/// | `crate = path` | Where `abi_core` is, if it was renamed or re-exported. |
pub use abi_derive::export;
/// Exports an impl of an [`#[interface]`](macro@interface) trait, which makes the library a plugin.
///
/// ```
/// use std::sync::atomic::{AtomicU64, Ordering};
///
/// #[abi_core::interface(name = "clock", version = 1)]
/// pub trait Clock {
///     fn now(&self) -> u64;
/// }
///
/// struct Ticks(AtomicU64);
///
/// #[abi_core::implement(value = Ticks(AtomicU64::new(0)))]
/// impl Clock for Ticks {
///     fn now(&self) -> u64 {
///         self.0.fetch_add(1, Ordering::Relaxed)
///     }
/// }
/// ```
///
/// Each method that is written here becomes an `extern "C"` function. A panic that leaves one aborts,
/// unless its result [can hold that](ffi::Panic::message). A library can export one impl of each interface.
///
/// | Option | Effect |
/// |---|---|
/// | `value = expression` | The initialiser of the static that `&self` refers to. A unit struct needs none. |
/// | `prefix = "prefix_"` | The interface's prefix, if that is not the trait's name, as written here, and `_`. |
/// | `crate = path` | Where `abi_core` is, if it was renamed or re-exported. |
pub use abi_derive::implement;
/// Declares a trait as the ABI between a host and its plugins, without defining any function.
///
/// ```
/// use abi_core::{Interface, ffi::AbiStr};
///
/// #[abi_core::interface(name = "greeter", version = 1)]
/// pub trait Greeter {
///     fn greet(&self, name: AbiStr<'_>) -> u32;
/// }
///
/// assert!(<dyn Greeter>::ABI.manifest_text().contains("fn Greeter_greet("));
/// ```
///
/// A plugin [implements](macro@implement) the trait, and a host opens it as a
/// `load::Plugin<dyn Trait>`. The trait holds only methods that take `&self`, and every type in their
/// signatures implements [`AbiLayout`](trait@AbiLayout). A method with a body is optional: the host's
/// body serves for a plugin that does not export it.
///
/// | Option | Effect |
/// |---|---|
/// | `name = "name"`, `version = N` | As in [`abi!`]. Required. |
/// | `constants = [PATH]` | [Exported](macro@export) constants on which both sides must agree. |
/// | `prefix = "prefix_"` | What each symbol has before the method's name. The default is the trait's name and `_`. |
/// | `crate = path` | Where `abi_core` is, if it was renamed or re-exported. |
pub use abi_derive::interface;
/// Exports every `pub` extern function, constant, static and type of a module, and defines its `ABI`.
///
/// ```
/// #[abi_core::library(name = "tally", version = 1, prefix = "tally_")]
/// pub mod api {
///     pub const LIMIT: u32 = 100;
///
///     pub struct Counter(Vec<u32>);
///
///     impl Counter {
///         pub extern "C" fn counter_new() -> Box<Self> {
///             Box::new(Self(Vec::new()))
///         }
///
///         pub extern "C" fn counter_free(self: Box<Self>) {}
///     }
/// }
///
/// let header = api::ABI.c_header()?;
/// assert!(header.contains("#define TALLY_LIMIT UINT32_C(100)"));
/// assert!(header.contains("void tally_counter_free(tally_Counter *self);"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// It covers the module's impl blocks and its `pub` inline modules. A type that does not derive
/// [`AbiLayout`](macro@AbiLayout) is a handle, which C only points at. Put [`#[export]`](macro@export)
/// on an item to give it options, or to skip it. What a macro call defines is not seen.
///
/// | Option | Effect |
/// |---|---|
/// | `name = "name"`, `version = N` | As in [`abi!`]. Required. |
/// | `prefix = "prefix_"` | What comes before each name in C, unless that name is given. For a constant it is in capitals. |
/// | `include = [PATH]`, `guard` | As in `abi!`. |
/// | `crate = path` | Where `abi_core` is, if it was renamed or re-exported. |
pub use abi_derive::library;
/// Gives a trait a vtable with a C layout, so that its objects cross a boundary in either direction.
///
/// ```
/// use abi_core::ffi::{AbiString, DynBox};
///
/// #[abi_core::object]
/// pub trait Counter: Send {
///     fn add(&mut self, amount: u32);
///     fn finish(self) -> AbiString;
///     fn limit(&self) -> u32 {
///         u32::MAX
///     }
/// }
///
/// impl Counter for u32 {
///     fn add(&mut self, amount: u32) {
///         *self += amount;
///     }
///
///     fn finish(self) -> AbiString {
///         self.to_string().into()
///     }
/// }
///
/// let mut counter = DynBox::<dyn Counter>::new(40_u32);
/// counter.add(2);
/// assert_eq!(counter.finish(), "42");
/// ```
///
/// An object is owned as a [`DynBox`](ffi::DynBox), and lent as a [`DynRef`](ffi::DynRef) or a
/// [`DynMut`](ffi::DynMut). The trait holds only methods, which take `&self`, `&mut self`, `self` or
/// `self: Box<Self>`. Its supertraits may be `Send`, `Sync` and `'static`.
///
/// A method with a body is optional, and a later release may add such methods at the end. The
/// caller's body serves for an object that lacks one. A panic that leaves a method aborts, unless its
/// result [can hold that](ffi::Panic::message).
///
/// | Option | Effect |
/// |---|---|
/// | `rename = "name"` | The vtable's name in the header and in the hash. The default is the trait's. |
/// | `crate = path` | Where `abi_core` is, if it was renamed or re-exported. |
pub use abi_derive::object;
pub use exports::{Abi, Interface, Symbol};
pub use gc::Gc;
#[cfg(all(feature = "alloc", not(target_pointer_width = "16")))]
pub use gc::{Heap, Root, Scope, Weak};
pub use layout::{AbiLayout, layout_hash};
pub use trace::{Trace, pointer_offsets};

/// What generated code refers to. Not public API: it may change in any release.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "std")]
    pub use crate::ffi::last_error::on_panic;
    #[cfg(all(feature = "alloc", not(target_pointer_width = "16")))]
    pub use crate::refusal::{Refusal, or_panic};
    pub use abi_derive::{abi, unsafe_at, with_fresh_name};

    pub mod layout {
        pub use crate::layout::private::*;
    }

    pub mod trace {
        pub use crate::trace::private::*;
    }
}
