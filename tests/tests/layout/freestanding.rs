use abi_core::layout::fnv1a;
use abi_tests::{Client, Outcome, Profile, cargo_build, rustc_with};

/// With `std` in the build this would have two panic handlers, and with `alloc` no allocator.
const ROOT: &str = "#![no_std]
pub use abi_strict_tests::*;
#[panic_handler] fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }";

const CLIENT: &str = r#"#include <inttypes.h>
#include <stdio.h>
extern const uint64_t STRICT_HASH;
uint64_t strict_id(const void *stop, void (*visit)(const void *));
/* The prebuilt `core` names this, though nothing here unwinds. */
void rust_eh_personality(void) {}
int main(void) {
    _Alignas(8) uint64_t stop[2] = {100, 0};
    printf("%" PRIu64 " %" PRIu64, strict_id(stop, NULL), STRICT_HASH);
}"#;

#[test]
fn hashes_and_pointer_tables_need_neither_std_nor_alloc() {
    let built = cargo_build(Profile::Debug, &["-p", "abi-strict-tests"]);
    let (root, library) = (built.join("freestanding.rs"), built.join("libfreestanding.a"));
    std::fs::write(&root, ROOT).unwrap();
    let mut rustc = rustc_with("abi_strict_tests", &built.join("libabi_strict_tests.rlib"));
    rustc.args(["--crate-type=staticlib", "-Cpanic=abort", "-o"]).arg(&library).arg(&root);
    Outcome::of(&mut rustc).success();

    let printed = Client::c().source("main.c", CLIENT).arg(&library).build().run(&[]).success();
    let text = "type Stop size 16 align 8\nstruct Stop size 16 align 8\nfield id at 0: Private\n\
                field next at 8: ?gc(Stop)\nfield aligned at 16: [Aligned; 0]\n\
                transparent Private size 8 align ALIGN\nfield 0 at 0: u64\n\
                struct Aligned size 8 align 8\nfield 0 at 0: u8\n";
    let hash = fnv1a(text.replace("ALIGN", &align_of::<u64>().to_string()).as_bytes());
    assert_eq!(printed, format!("108 {hash}"));
}

const WITH_ALLOCATOR: &str = "#![no_std]
extern crate alloc;
use core::alloc::{GlobalAlloc, Layout};
pub static HASH: u64 = abi_core::layout_hash::<alloc::boxed::Box<u8>>();
#[panic_handler] fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }
#[global_allocator] static FULL: Full = Full;
struct Full;
unsafe impl GlobalAlloc for Full {
    unsafe fn alloc(&self, _: Layout) -> *mut u8 { core::ptr::null_mut() }
    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}";

#[test]
fn the_alloc_feature_brings_no_std_with_it() {
    let link_with = |features| {
        let built =
            cargo_build(Profile::Debug, &["-p", "abi-core", "--no-default-features", features]);
        let root = built.join("with_allocator.rs");
        std::fs::write(&root, WITH_ALLOCATOR).unwrap();
        let mut rustc = rustc_with("abi_core", &built.join("libabi_core.rlib"));
        rustc.args(["--crate-type=staticlib", "-Cpanic=abort", "--out-dir"]).arg(&built);
        Outcome::of(rustc.arg(&root))
    };
    link_with("--features=alloc").success();
    let errors = link_with("--features=default").stderr;
    assert!(errors.contains("duplicate lang item `panic_impl`"), "{errors}");
}
