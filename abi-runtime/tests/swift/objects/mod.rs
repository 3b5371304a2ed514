mod classes;
mod depth;
mod extern_classes;
mod generated_names;
mod lifetimes;
mod protocols;

use abi_runtime::swift::ABI;

#[test]
fn the_header_is_current() {
    ABI.assert_header("include/swift.h");
}
