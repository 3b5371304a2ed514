#![no_implicit_prelude]
#![allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]

mod core {}
mod std {}
mod abi_core {}
struct Option;
struct Some;
struct Sized;
struct Trace;
struct Tracer;
struct Pointers;
struct usize;
struct u32;
struct bool;
const tracer: u8 = 0;
const next: u8 = 0;
macro_rules! offset_of { () => {}; }
macro_rules! assert { () => {}; }

/// Methods that method syntax in generated code would call by mistake.
trait Hijack {
    fn trace<T>(&self, _: T) {
        ::core::panic!()
    }
}
impl<T> Hijack for T {}

#[derive(::abi_core::Trace)]
#[repr(C)]
struct Node<'new, V, T> {
    next: ::core::option::Option<::abi_core::Gc<'new, Self>>,
    tracer: (V, T),
    callback: ::core::option::Option<fn(&u8)>,
    #[trace(skip)]
    skipped: Option,
}

#[derive(::abi_core::Trace)]
enum Output<'gc> {
    Output(::abi_core::Gc<'gc, u8>),
    POINTERS,
    trace { next: u8 },
}

fn main() {
    ::core::assert_eq!(::abi_core::pointer_offsets::<Node<u8, u8>>().unwrap(), [0]);
    ::core::assert!(::abi_core::pointer_offsets::<Output>().is_none());
}
