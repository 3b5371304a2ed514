//! Programs that would reach freed memory through the collector.

#[test]
fn misuse_does_not_compile() {
    trybuild::TestCases::new().compile_fail("tests/gc/*.rs");
}
