//! Counted pointers, as C sees them.

use abi_core::rc::{Arc, Rc, RcSlice, RcStr};
use abi_core::{AbiLayout, abi};
use abi_tests::Client;

#[derive(AbiLayout)]
#[repr(C)]
struct Entry {
    name: RcStr,
    scores: RcSlice<u16>,
    total: Arc<u64>,
    next: Option<Rc<Entry>>,
}

abi! {
    ENTRIES { name: "entries", version: 1, types: [Entry] }
}

#[test]
fn c_follows_counted_fields_through_the_generated_header() {
    let header = ENTRIES.c_header().unwrap();
    Client::c().header("entries.h", &header).file("memory/fields.c").build().run(&[]).success();
}
