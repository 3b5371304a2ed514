use abi_core::AbiLayout;

type Name = String;

#[derive(AbiLayout)]
#[repr(transparent)]
struct Metres(u32);

#[derive(AbiLayout)]
#[repr(C)]
struct Everything<'a> {
    text: &'a str,
    owned: Name,
    slice: &'a [u8],
    boxed: Box<[u8]>,
    list: Vec<u8>,
    number: Option<u32>,
    pointer: Option<*const u8>,
    cell: Option<core::cell::Cell<&'a u8>>,
    wrapped: Option<Metres>,
    result: Result<u8, u8>,
    callback: extern "C" fn(u8, &str),
}

#[derive(AbiLayout)]
#[repr(C)]
struct NeedsNiche<T>(Option<T>);

fn main() {}
