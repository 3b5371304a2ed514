//! The manifest survives each way of building, and damaged binaries are named as such.

use crate::fixture::{ORIGINAL, build};
use crate::{Scratch, abi, fails, manifest};
use abi_tests::{Client, Outcome};
use std::path::Path;
use std::process::Command;
use std::{env, fs};

#[track_caller]
fn holds_the_original(binary: &Path) {
    assert_eq!(abi(&[&"diff", &*ORIGINAL, &binary, &"--abi=routes"]).success(), "no changes\n");
}

#[test]
fn after_lto_and_gc_sections_and_strip() {
    let flags =
        ["--crate-type=cdylib", "--cfg=second", "-Clto", "-O", "-Clink-arg=-Wl,--gc-sections"];
    let library = build("liblto.so", &flags);
    let strip = env::var("STRIP").unwrap_or("strip".into());
    Outcome::of(Command::new(strip).arg("--strip-all").arg(&library)).success();
    holds_the_original(&library);
    assert!(abi(&[&"show", &library]).success().starts_with("abi modes, version 7"));
}

#[test]
fn in_a_static_library_and_the_c_program_that_links_it() {
    let library = build("libroutes.a", &["--crate-type=staticlib"]);
    holds_the_original(&library);
    let source = r#"#include "routes.h"
        int main(void) {
            Route route = {.weight = 6, .stops = 7, .mode = Mode_Ride};
            Leg leg = extend((Leg){.length = 10, .stops = 3}, -2);
            return !(measure(&(Place){.route = &route}) == 42 && leg.length == 8 && leg.stops == 4);
        }"#;
    let client = Client::c().header("routes.h", &abi(&[&"header", &library]).success());
    let client = client.source("main.c", source).rust_library(&library);
    let program = client.arg("-Wl,--gc-sections").arg("-s").build();
    program.run(&[]).success();
    holds_the_original(program.path());
}

#[test]
#[ignore = "needs clang"]
fn in_mach_o_and_coff() {
    let (scratch, text) = (Scratch::new(), manifest("fn f()"));
    let targets =
        [("arm64-apple-macos11", "__DATA,__abi_manifest"), ("x86_64-windows-msvc", ".abiman")];
    for (target, section) in targets {
        let source = format!("__attribute__((section({section:?}))) const char text[] = {text:?};");
        let client = Client::clang().arg("-c").arg("-target").arg(target);
        let object = client.source("manifest.c", &source).build();
        let report = abi(&[&"diff", &scratch.file("lock", &text), &object.path()]).success();
        assert_eq!(report, "no changes\n");
    }
}

#[test]
fn files_that_cannot_be_read() {
    let scratch = Scratch::new();
    let plain = Client::c().source("main.c", "int main(void) { return 0; }").build();
    fails(&[&"show", &plain.path()], "holds no ABI manifest");
    let bytes = fs::read(&*ORIGINAL).unwrap();
    fails(
        &[&"show", &scratch.file("cut.so", &bytes[..bytes.len() / 2])],
        "cut.so: the binary is damaged",
    );
    fails(&[&"show", &scratch.path("absent.so")], "absent.so: No such file");
    fails(&[&"show", &scratch.path("")], "Is a directory");
    fails(&[&"show", &scratch.file("notes", "hello")], "not a manifest");
    fails(&[&"show", &"/dev/zero"], "over 64 MiB");
}
