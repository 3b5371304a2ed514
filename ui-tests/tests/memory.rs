//! Programs that would reach freed memory through an arena or a count.

#[test]
fn misuse_does_not_compile() {
    trybuild::TestCases::new().compile_fail("tests/memory/*.rs");
}
