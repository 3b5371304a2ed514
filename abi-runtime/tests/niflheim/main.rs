//! The committed header matches the declarations.

#![cfg(all(feature = "niflheim", target_pointer_width = "64"))]

use abi_core::manifest::CHeader;
use abi_runtime::niflheim::ABI;

#[test]
fn the_header_is_current() {
    CHeader::new(&ABI.manifest())
        .append(include_str!("../../src/niflheim/inline.h"))
        .assert_file(concat!(env!("CARGO_MANIFEST_DIR"), "/include/niflheim.h"));
}
