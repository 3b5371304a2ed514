//! What `#[derive(Trace)]` accepts, what it refuses, and what it says.

#[path = "trace/generator.rs"]
mod generator;

// Also a module here, so that clippy reads what the derive writes for it.
#[expect(dead_code)]
#[path = "trace/pass/strict_lints.rs"]
#[deny(clippy::pedantic, clippy::nursery)]
mod strict_lints;

use std::path::Path;

#[test]
fn diagnostics_and_generated_types() {
    let generated = Path::new(env!("CARGO_TARGET_TMPDIR")).join("trace_generated.rs");
    std::fs::write(&generated, generator::program(0x7ace, 200)).unwrap();

    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/trace/fail/*.rs");
    cases.pass("tests/trace/pass/*.rs");
    cases.pass(generated);
}
