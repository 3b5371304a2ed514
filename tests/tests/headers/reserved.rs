//! Names that the compiler, its headers or the header itself has a use for.

use crate::{compile, header};

#[test]
fn the_names_of_the_compiler_gain_an_underscore() {
    let names = "__inline __FILE__ __GNUC__ __uint8_t __builtin_va_list _Float32 _STDINT_H";
    let (mut body, mut uses) = (String::new(), String::new());
    for name in names.split(' ') {
        body += &format!("fn {name}({name}: u8)\n");
        uses += &format!("{name}_(1);");
    }
    body += "const __aligned__: u8 = 1\nstruct Wide size 16 align 16\nfield __pad at 0: u8";
    let source = format!("static inline int use(Wide *it) {{ {uses} return it->__pad; }}");
    compile(&header("names", &body), &source).unwrap();
}

#[test]
fn an_underscore_does_not_lead_into_the_prefix_of_type_guards() {
    let body = "const ABI_TYPE: u8 = 1\nstruct A size 1 align 1\nfield ABI_TYPE at 0: u8";
    compile(&header("names", body), "A a = {._ABI_TYPE_ = ABI_TYPE};").unwrap();
}

#[test]
fn the_constructor_of_the_guard_gives_way_to_an_export() {
    let header = header("t", "fn run_abi_guard_t()\nfn abi_guard_t(version: u32, hash: u64)");
    let source = "void abi_guard_t(uint32_t version, uint64_t hash) { (void)version, (void)hash; }";
    compile(&header, source).unwrap();
}
