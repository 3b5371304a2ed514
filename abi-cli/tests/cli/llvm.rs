//! `abi llvm`, beside what clang makes of the same declarations.

use crate::{Scratch, abi, fails, manifest};
use abi_tests::{Client, repository};
use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;

#[test]
fn a_struct_by_value_needs_an_architecture() {
    let scratch = Scratch::new();
    let body = "fn norm(of: Point)\nstruct Point size 8 align 4\nfield at at 0: [f32; 2]";
    let lock = scratch.file("lock", manifest(body));
    fails(&[&"llvm", &lock], "cannot declare `norm`: it passes `Point` by value");
    let ir = abi(&[&"llvm", &lock, &"--arch=aarch64"]).success();
    assert!(ir.contains("declare void @norm([2 x float])\n"), "{ir}");
    assert!(ir.contains("@test_abi_version = linkonce_odr constant i32 1\n"), "{ir}");
}

#[test]
#[ignore = "needs clang"]
fn every_runtime_abi_gives_a_module() {
    let mut all = String::new();
    for lock in fs::read_dir(repository().join("abi-runtime/locks")).unwrap() {
        let lock = lock.unwrap().path();
        for manifest in abi_core::manifest::Manifest::read(&lock).unwrap() {
            let ir = abi(&[&"llvm", &lock, &"--arch=x86_64", &"--abi", &manifest.name()]).success();
            Client::clang().arg("-c").arg("-Qunused-arguments").source("runtime.ll", &ir).build();
            all += &ir;
        }
    }
    assert!(all.contains("declare swiftcc { i8*, i8* } @swift_allocBox(i8*)\n"));
}

#[test]
#[ignore = "needs clang"]
#[cfg(target_arch = "x86_64")]
fn a_module_calls_into_the_library() {
    let library = &*crate::fixture::ORIGINAL;
    let ir =
        abi(&[&"llvm", library, &"--arch=x86_64"]).success() + include_str!("fixtures/client.ll");
    let printed = Client::clang().source("main.ll", &ir).arg(library).build().run(&[]).success();
    let hash = abi_core::manifest::Manifest::read(library).unwrap()[0].hash();
    assert_eq!(printed, format!("42 8 4 5 1 {hash:016x}\n"));
}

#[test]
#[ignore = "needs clang"]
fn llvm_puts_fields_where_the_manifest_does() {
    let shapes = repository().join("tests/tests/headers/shapes.abi");
    let mut ir = abi(&[&"llvm", &shapes, &"--arch=x86_64"]).success();
    // A type, the index of an element and its LLVM type, its offset, and the size of the whole.
    let facts = [
        ("%Arrays", 1, "i8*", 16, 48),
        ("%Counter", 2, "i128", 16, 32),
        ("%Gaps", 4, "i8", 8, 24),
        ("%Message", 0, "[2 x i64]", 0, 16),
        ("%Message.Key", 1, "i8", 1, 16),
        ("%Message.MoveTo", 2, "double", 8, 16),
        ("%Outcome.Err", 2, "i32", 8, 16),
        ("%Shape.Default", 2, "float", 12, 16),
        ("%Text", 1, "[0 x i8]", 4, 4),
        ("%Tight", 2, "i64", 2, 14),
        ("%Wide", 0, "i8", 0, 64),
    ];
    let mut checks = String::new();
    for (number, (ty, index, element, offset, size)) in facts.into_iter().enumerate() {
        let places =
            [("at", element, format!("0, i32 {index}"), offset), ("size", ty, "1".into(), size)];
        for (what, pointee, indices, value) in places {
            let address = format!("{pointee}* getelementptr ({ty}, {ty}* null, i32 {indices})");
            writeln!(ir, "@{what}{number} = constant i64 ptrtoint ({address} to i64)").unwrap();
            writeln!(
                checks,
                "extern const long {what}{number}; assert({what}{number} == {value});"
            )
            .unwrap();
        }
    }
    let source = format!("#include <assert.h>\nint main(void) {{\n{checks}}}");
    Client::clang().source("types.ll", &ir).source("main.c", &source).build().run(&[]).success();
}

/// Every struct of up to four scalars, and the odd shapes, in a free and in a crowded signature.
fn signatures() -> String {
    const SCALARS: [(&str, u64); 5] = [("u8", 1), ("i32", 4), ("u64", 8), ("f32", 4), ("f64", 8)];
    let mut definitions: Vec<String> = [
        "struct @ size 16 align 4\nfield a at 0: [f32; 4]",
        "struct @ size 20 align 4\nfield a at 0: [f32; 5]",
        "struct @ size 8 align 8\nfield a at 0: f32",
        "struct @ size 64 align 64\nfield a at 0: u8",
        "struct @ size 9 align 1 packed 1\nfield a at 0: u8\nfield b at 1: u64",
        "struct @ size 12 align 4 packed 4\nfield a at 0: f64\nfield b at 8: f32",
        "struct @ size 16 align 8\nfield a at 0: &u8\nfield b at 8: S2",
        "union @ size 8 align 8\nfield a at 0: f64\nfield b at 0: f32",
        "union @ size 8 align 4\nfield a at 0: [f32; 2]\nfield b at 0: f32",
        "union @ size 16 align 8\nfield a at 0: [f64; 2]\nfield b at 0: u8",
        "enum @ size 16 align 8 tag u8\nvariant A = 0\nvariant B = 1\nfield 0 at 8: f64",
        "enum @ size 8 align 4 tag u8 inline\nvariant B = 1\nfield 0 at 4: f32",
        "enum @ size 2 align 2 tag i16\nvariant A = 0",
        "transparent @ size 4 align 4\nfield 0 at 0: f32",
    ]
    .map(String::from)
    .into();
    for (length, code) in
        (1..=4).flat_map(|length| (0..5_usize.pow(length)).map(move |n| (length, n)))
    {
        let (mut fields, mut end, mut align) = (String::new(), 0_u64, 1);
        for index in 0..length {
            let (ty, size) = SCALARS[code / 5_usize.pow(index) % 5];
            write!(fields, "\nfield {index} at {}: {ty}", end.next_multiple_of(size)).unwrap();
            (end, align) = (end.next_multiple_of(size) + size, align.max(size));
        }
        definitions
            .push(format!("struct @ size {} align {align}{fields}", end.next_multiple_of(align)));
    }
    let crowd = "_: u64, ".repeat(5) + &"_: f64, ".repeat(7);
    let functions = format!("\nfn free@(_: @) -> @\nfn crowded@({crowd}_: @, _: @, _: i8) -> @\n");
    let text = |(number, definition): (usize, String)| {
        (definition + &functions).replace('@', &format!("S{number}"))
    };
    manifest(&definitions.into_iter().enumerate().map(text).collect::<String>())
}

/// Each function's result and parameters, by where they travel.
fn lowered(ir: &str) -> BTreeMap<String, Vec<String>> {
    let place = |text: &str| {
        let is_float = text.contains("float") || text.contains("double");
        let memory = ["sret", "byval"].into_iter().find(|word| text.contains(word));
        let array = text.find('[').map(|start| &text[start..=text.find(']').unwrap()]);
        let register = if is_float { "float" } else { "integer" };
        memory
            .or(array)
            .unwrap_or(if text.ends_with("void ") { "void" } else { register })
            .to_owned()
    };
    let declaration = |line: &str| {
        let (result, rest) = line.strip_prefix("declare ")?.split_once('@')?;
        let (name, parameters) = rest.split_once('(')?;
        // Clang returns floats in registers as the struct itself, and passes them as an array.
        let is_floats =
            result.contains('%') || result.contains("x float]") || result.contains("x double]");
        let result =
            if is_floats { vec!["floats".into()] } else { result.split(',').map(place).collect() };
        let places =
            result.into_iter().chain(["from".into()]).chain(parameters.split(',').map(place));
        Some((name.into(), places.collect()))
    };
    ir.lines()
        .filter_map(declaration)
        .filter(|(name, _): &(String, _)| !name.starts_with("llvm."))
        .collect()
}

#[test]
#[ignore = "needs clang"]
fn aggregates_are_lowered_as_clang_lowers_them() {
    let scratch = Scratch::new();
    let lock = scratch.file("lock", signatures());
    let header = abi(&[&"header", &lock]).success();
    for arch in ["x86_64", "aarch64"] {
        let compiler = || Client::clang().arg(format!("--target={arch}-linux-gnu")).arg("-S");
        let ir = abi(&[&"llvm", &lock, &"--arch", &arch]).success();
        compiler().arg("-Wno-unused-command-line-argument").source("ours.ll", &ir).build();

        let ours = lowered(&ir);
        let uses: String = ours.keys().map(|name| format!("(void *){name},")).collect();
        let source = format!("{header}void *uses[] = {{{uses}}};");
        let output =
            compiler().arg("-ffreestanding").arg("-emit-llvm").source("c.c", &source).build();
        let theirs = lowered(&fs::read_to_string(output.path()).unwrap());
        assert_eq!(ours.len(), 2 * 794);
        for (name, places) in ours {
            assert_eq!(places, theirs[&name], "{name} on {arch}");
        }
    }
}
