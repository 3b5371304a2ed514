//! The diagnostics of `AbiLayout`, `#[export]` and `abi!`.

#[test]
fn refusals_explain_themselves() {
    trybuild::TestCases::new().compile_fail("tests/layout/*.rs");
}
