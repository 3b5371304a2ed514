//! The header for C beside a compiled program: the types, and none of our functions.

use abi_core::manifest::CHeader;
use abi_runtime::x07;
use std::{env, fs};

macro_rules! types_only {
    ($module:ident, $name:literal, $($types:ident)::+) => {
        mod $module {
            use super::x07;
            use $($types)::+::*;

            abi_core::abi! {
                /// The types of X07 ABI v2, for C that is linked with a compiled program.
                pub(super) TYPES {
                    name: $name,
                    version: 2,
                    types: [
                        x07::Allocator,
                        x07::Iface,
                        Bytes,
                        BytesView<'static> as ev_bytes_view_v2_t,
                        OptionBytes as ev_option_bytes_v2_t,
                        OptionI32 as ev_option_i32_v2_t,
                        ResultBytes as ev_result_bytes_v2_t,
                        ResultI32 as ev_result_i32_v2_t,
                        VecU8 as ev_vec_u8_v2_t,
                    ],
                }
            }
        }
    };
}

types_only!(release, "x07-backend", x07);
types_only!(debug, "x07-backend-debug", x07::debug);

const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/include/x07_backend.h");

#[test]
fn it_is_current() {
    let (release, debug) = (release::TYPES.manifest(), debug::TYPES.manifest());
    let types = CHeader::new(&release).when_defined("X07_DEBUG_BORROW", &debug).render().unwrap();
    let header = format!(
        "/* The X07 toolchain's x07_abi_v2.h has the same types. Whichever comes first defines them. */\n\
         #ifndef X07_ABI_V2_H\n#define X07_ABI_V2_H\n\n{types}\n#endif /* X07_ABI_V2_H */\n"
    );
    if env::var("ABI_UPDATE").is_ok_and(|value| value == "1") {
        fs::write(FILE, &header).unwrap();
    }
    assert!(fs::read_to_string(FILE).unwrap() == header, "ABI_UPDATE=1 rewrites {FILE}");
}
