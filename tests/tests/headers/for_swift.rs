//! The section that only Swift's importer sees. `scripts/test-swift` puts it to that compiler.

use crate::{compile, header};

#[test]
fn a_constant_keeps_its_value_width_and_sign_without_calling_a_macro() {
    let constants = [
        ("u8", "UINT8_MAX", "255"),
        ("i8", "INT8_MIN", "-128"),
        ("u32", "UINT32_MAX", "4294967295"),
        ("u32", "UINT32_C(1)", "1"),
        ("i32", "INT32_MIN", "-2147483648"),
        ("u64", "UINT64_C(1)", "1"),
        ("u64", "UINT64_MAX", "18446744073709551615"),
        ("i64", "INT64_C(-5)", "-5"),
        ("i64", "INT64_MIN", "-9223372036854775808"),
    ];
    let mut body = "enum Wide size 4 align 4 tag u32\nvariant Top = 4294967295\n".to_owned();
    let mut checks = "SAME(Wide_Top, UINT32_MAX); SAME(IT_ABI_VERSION, UINT32_C(1));\n".to_owned();
    checks += "SAME(IT_ABI_HASH, UINT64_C(1));\n";
    for (index, (ty, in_c, value)) in constants.iter().enumerate() {
        body += &format!("const C{index}: {ty} = {value}\n");
        checks += &format!("SAME(C{index}, {in_c});\n#if C{index} != {in_c}\n#error\n#endif\n");
    }
    let header = format!("#define __swift__ 60003\n{}", header("it", &body));
    let same = "#define SAME(a, b) \
        _Static_assert(a == b && sizeof(a) == sizeof(b) && (0 * a - 1 > 0) == (0 * b - 1 > 0), #a)";
    compile(&header, &format!("{same}\n{checks}")).unwrap();

    let names = (0..constants.len()).map(|index| format!("C{index}"));
    let names: Vec<_> = names.chain(["Wide_Top, IT_ABI_VERSION, IT_ABI_HASH".into()]).collect();
    let undefine = [8, 32, 64].map(|bits| format!("#undef INT{bits}_C\n#undef UINT{bits}_C\n"));
    let uses = format!("{}const uint64_t all[] = {{{}}};", undefine.concat(), names.join(", "));
    compile(&header, &uses).unwrap();
}
