//! Every call that the bindings of a language offer, made from that language.

use crate::{Calls, PLAIN, c};
use abi_core::manifest::{Bindings, Language};
use abi_generated_tests::signatures::{Body, ROUNDS, Scalar, Signature, Type};
use abi_tests::Workspace;
use std::collections::HashSet;
use std::fmt::Write;

/// The calls that no warning speaks of. There must be `least` of them.
fn offered(bindings: &Bindings, least: usize, is_possible: impl Fn(usize) -> bool) -> Calls {
    let warned = bindings.warnings().iter().map(|warning| warning.split('`').nth(1).unwrap());
    let warned: HashSet<_> = warned.collect();
    let is_offered = |&call: &usize| {
        let (forth, back) = (format!("forth{}", call / 2), format!("back{}", call / 2));
        !warned.contains(&*forth)
            && (call % 2 == 0 || !warned.contains(&*back))
            && is_possible(call)
    };
    let calls: Calls = (0..2 * PLAIN.suite.signatures.len()).filter(is_offered).collect();
    let back = calls.iter().filter(|&call| call % 2 == 1).count();
    println!("{} calls and {back} callbacks", calls.len() - back);
    assert!(calls.len() >= least);
    calls
}

/// A line for each call: its number, the rounds, where its callback goes, and its types in C.
fn table(calls: &Calls) -> String {
    let line = |call: &usize| {
        let signature = &PLAIN.suite.signatures[call / 2];
        let place = if signature.in_field { "field" } else { "parameter" };
        let types: Vec<_> = signature.types().map(c::spell).collect();
        format!("{call},{ROUNDS},{place},{}\n", types.join(","))
    };
    calls.iter().map(line).collect()
}

#[track_caller]
fn assert_none_failed(printed: &str) {
    PLAIN.assert_none(printed.lines().map(|call| call.parse().unwrap()), "wrong");
}

fn unwrapped(ty: &Type) -> &Type {
    match ty {
        Type::Named(definition) if let Body::Transparent(inner) = &definition.body => {
            unwrapped(inner)
        }
        _ => ty,
    }
}

#[test]
#[ignore = "needs Python"]
fn from_ctypes() {
    let bindings = PLAIN.manifest.bindings(Language::Python).unwrap();
    // Where the callback is in a field, it is the assignment that refuses a struct as its result.
    let calls = offered(&bindings, 1000, |call| {
        let Signature { result, in_field, .. } = &PLAIN.suite.signatures[call / 2];
        call % 2 == 0 || !in_field || matches!(unwrapped(result), Type::Scalar(_))
    });
    let (client, table) = (include_str!("with_ctypes.py"), table(&calls));
    let files = [("signatures.py", bindings.source()), ("client.py", client), ("calls", &table)];
    assert_none_failed(&Workspace::new(&files).python("client.py", &PLAIN.path));
}

#[test]
#[ignore = "needs cffi"]
fn from_cffi() {
    let bindings = PLAIN.manifest.bindings(Language::Cdef).unwrap();
    let (client, table) = (include_str!("with_cffi.py"), table(&offered(&bindings, 600, |_| true)));
    let files = [("signatures.h", bindings.source()), ("client.py", client), ("calls", &table)];
    assert_none_failed(&Workspace::new(&files).python("client.py", &PLAIN.path));
}

#[test]
#[ignore = "needs LuaJIT"]
fn from_luajit() {
    let bindings = PLAIN.manifest.bindings(Language::Cdef).unwrap();
    // Nearly every signature has a struct, and LuaJIT refuses to make a callback for those.
    let table = table(&offered(&bindings, 300, |call| call % 2 == 0));
    let client = include_str!("client.lua");
    let files = [("signatures.h", bindings.source()), ("client.lua", client), ("calls", &table)];
    assert_none_failed(&Workspace::new(&files).luajit("client.lua", &PLAIN.path));
}

#[test]
#[ignore = "needs Mono"]
fn from_mono() {
    let bindings = PLAIN.manifest.bindings(Language::CSharp).unwrap();
    let (mut methods, mut main) = (String::new(), String::new());
    for call in offered(&bindings, 2000, |_| true) {
        writeln!(
            methods,
            "static void Call{call}() {{ {} }}",
            csharp_call(call, bindings.source())
        )
        .unwrap();
        writeln!(main, "Run({call}, Call{call});").unwrap();
    }
    let client = format!(
        "using SignaturesAbi;
        static unsafe class Client {{
            static Library lib;
            static void Run(ulong call, System.Action make) {{
                for (ulong round = 0; round < {ROUNDS}; round++) {{
                    lib.start(call / 2, round);
                    make();
                    if (!lib.all_arrived()) System.Console.WriteLine(call);
                }}
            }}
            static void Main(string[] arguments) {{ lib = Library.Load(arguments[0]);\n{main} }}
            {methods}
        }}"
    );
    let files = [("Signatures.cs", bindings.source()), ("Client.cs", &client)];
    assert_none_failed(&Workspace::new(&files).csharp(&PLAIN.path));
}

fn csharp_call(call: usize, bindings: &str) -> String {
    let (number, Signature { parameters, result, in_field }) =
        (call / 2, &PLAIN.suite.signatures[call / 2]);
    let (last, result) = (parameters.len(), csharp(result));
    let arguments = (0..last).map(|at| format!("a{at}")).collect::<Vec<_>>().join(", ");
    if call.is_multiple_of(2) {
        let fill = |(at, ty)| format!("{} a{at}; lib.fill({at}, &a{at}); ", csharp(ty));
        let fills: String = parameters.iter().enumerate().map(fill).collect();
        return format!(
            "{fills}{result} result = lib.forth{number}({arguments}); lib.check({last}, &result);"
        );
    }
    let checks: String = (0..last).map(|at| format!("lib.check({at}, &a{at}); ")).collect();
    let lambda = format!(
        "({arguments}) => {{ {checks}{result} result; lib.fill({last}, &result); return result; }}"
    );
    if !in_field {
        return format!("lib.back{number}({lambda});");
    }
    let (_, holder) = bindings.split_once(&format!("struct Holder{number}\n")).unwrap();
    let pointer = holder.split_once(" call;").unwrap().0.rsplit(' ').next().unwrap();
    format!("lib.back{number}(new Holder{number} {{ call = {pointer}.From({lambda}) }});")
}

fn csharp(ty: &Type) -> String {
    let by_size = |names: [&str; 4], size: &usize| names[size.ilog2() as usize].to_owned();
    match unwrapped(ty) {
        Type::Scalar(Scalar::Unsigned(size)) => by_size(["byte", "ushort", "uint", "ulong"], size),
        Type::Scalar(Scalar::Signed(size)) => by_size(["sbyte", "short", "int", "long"], size),
        Type::Scalar(Scalar::Float(size)) => by_size(["", "", "float", "double"], size),
        Type::Scalar(Scalar::Pointer) => "byte*".into(),
        other => other.to_string(),
    }
}
