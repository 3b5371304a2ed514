//! From declarations in Rust to a header.

use crate::compile;
use abi_core::ffi::{AbiOption, AbiResult, AbiSlice, AbiStr, CChar, FlexArray};
use abi_core::{AbiLayout, abi, export};
use std::ffi::{c_char, c_void};
use std::marker::PhantomData;
use std::sync::atomic::{AtomicU32, AtomicU64};

/// A link of a chain.
#[derive(AbiLayout)]
#[repr(C)]
struct Link<T> {
    /// What it carries.
    r#type: T,
    next: Option<Box<Link<T>>>,
    uses: AtomicU32,
    marker: PhantomData<u64>,
    name: FlexArray<CChar>,
}

#[derive(AbiLayout)]
#[repr(u8)]
#[allow(dead_code)]
enum Event {
    Quit,
    Key(char),
    Call { hook: Option<extern "C" fn(*mut c_void) -> i8>, label: *const c_char },
}

#[export]
const LEAST: i64 = i64::MIN;

#[export]
static SQUARES: [u16; 3] = [0, 1, 4];

/// Counts bytes.
#[export]
extern "C" fn measure(text: AbiStr<'_>, _: AbiSlice<'_, Event>) -> AbiOption<usize> {
    let _ = text;
    None.into()
}

abi! {
    CHAINS {
        name: "chains",
        version: 2,
        types: [Link<u8>, Link<f64> as real_link, AbiResult<u8, u64>],
        functions: [measure],
        statics: [SQUARES],
        constants: [LEAST],
    }
}

#[test]
fn a_declared_abi_gives_a_header() {
    let source = format!(
        "_Static_assert(sizeof(real_link) == {} && offsetof(Link_u8, type) == 0, \"\");
        _Static_assert(sizeof(Event) == {} && CHAINS_ABI_HASH == {}u, \"\");",
        size_of::<Link<f64>>(),
        size_of::<Event>(),
        CHAINS.hash(),
    );
    let header = CHAINS.c_header().unwrap();
    compile(&header, &source).unwrap();
    assert!(header.contains("    /** What it carries. */\n    double type;\n"), "{header}");
}

#[test]
fn a_record_of_one_wide_atomic_keeps_its_alignment() {
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Hits(AtomicU64);

    #[derive(AbiLayout)]
    #[repr(C)]
    struct Page(u8, Hits, AbiResult<u32, [AtomicU64; 1]>);

    abi! { PAGES { name: "pages", version: 1, types: [Page] } }
    compile(&PAGES.c_header().unwrap(), "_Static_assert(sizeof(Page) == 32, \"\");").unwrap();
}
