//! Every name that generated code might lean on means something else here.

#![expect(dead_code, non_camel_case_types, unused_macros, reason = "the names only get in the way")]

macro_rules! shadow {
    ($($name:ident)*) => { $(struct $name;)* };
}

shadow!(Option Some None Result Ok Err Sized Copy Drop Default PhantomData Definition Tag Depth Tracer);
shadow!(bool str u8 u32 u64 usize i128 isize size_of align_of);

mod core {}
mod std {}
mod abi_core {}

macro_rules! concat {
    () => {};
}
macro_rules! line {
    () => {};
}
macro_rules! module_path {
    () => {};
}
macro_rules! offset_of {
    () => {};
}
macro_rules! panic {
    () => {};
}
macro_rules! assert {
    () => {};
}

#[derive(::renamed::AbiLayout, ::renamed::Trace)]
#[repr(u8)]
#[abi(crate = ::renamed, size = 4)]
enum Shape {
    Empty = 1,
    Full(#[abi(offset = 2)] u16),
}

#[doc = ::core::concat!("A computed ", "doc.")]
#[derive(::renamed::AbiLayout, ::renamed::Trace)]
#[repr(C)]
#[abi(crate = ::renamed)]
struct Generic<D, V, const N: ::core::primitive::usize> {
    items: [D; N],
    tracer: V,
    visit: extern "C" fn(&D) -> Shape,
}

#[::renamed::export(crate = ::renamed)]
const extern "C" fn strict_shadowed(_: &Generic<u16, Shape, 2>) {}

::renamed::abi! { SHADOWED { name: "shadowed", version: 1, functions: [strict_shadowed], guard: true } }

#[::renamed::interface(name = "shadowed-plugin", version = 1, crate = ::renamed)]
trait Table {
    fn bind(&self, find: &Shape) -> u16;
}

#[::renamed::implement(crate = ::renamed)]
impl Table for Tag {
    fn bind(&self, _: &Shape) -> u16 {
        0
    }
}
