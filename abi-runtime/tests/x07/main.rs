//! The X07 values, used from Rust.

#![cfg(all(feature = "x07", target_pointer_width = "64"))]

mod backend_header;
mod readers;
mod values;

use abi_core::manifest::CHeader;
use abi_runtime::x07;

#[test]
fn the_header_is_current() {
    let (release, debug) = (x07::ABI.manifest(), x07::debug::ABI.manifest());
    CHeader::new(&release)
        .guard("X07_ABI_V2_H")
        .when_defined("X07_DEBUG_BORROW", &debug)
        .rename_prefix("ev_dbg_", "ev_")
        .assert_file("include/x07_abi_v2.h");
}
