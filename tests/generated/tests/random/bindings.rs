//! Each language's own sizes and offsets, against our descriptors.

use super::{LAYOUTS, RANDOM};
use abi_core::layout::FieldLayout;
use abi_core::manifest::Language;
use abi_tests::Workspace;
use std::path::Path;

const PYTHON: &str = "
import ctypes, pathlib, random_types
for name, *path in map(str.split, pathlib.Path('questions').read_text().splitlines()):
    ctype, offset = getattr(random_types, f'_as_{name}_').ctype, 0
    for field in path:
        ctype, offset = getattr(ctype, field).kind.ctype, offset + getattr(ctype, field).offset
    print(offset if path else ctypes.sizeof(ctype))
";

const CSHARP: &str = r#"
using System;
using System.Runtime.InteropServices;
static class Client {
    static void Main() {
        RandomAbi.Library.CheckLayouts();
        foreach (string question in System.IO.File.ReadAllLines("questions")) {
            string[] path = question.Split(' ');
            Type type = Type.GetType("RandomAbi." + path[0], true);
            long offset = 0;
            for (int at = 1; at < path.Length; type = type.GetField(path[at++]).FieldType)
                offset += (long)Marshal.OffsetOf(type, path[at]);
            Console.WriteLine(path.Length > 1 ? offset : Marshal.SizeOf(type.IsEnum ? Enum.GetUnderlyingType(type) : type));
        }
    }
}"#;

const CFFI: &str = "
import cffi, pathlib
ffi = cffi.FFI()
ffi.cdef(pathlib.Path('random.h').read_text())
# This form looks a type up without parsing every typedef again.
ffi.set_source('compiled', None)
ffi.compile()
from compiled import ffi
for name, *path in map(str.split, pathlib.Path('questions').read_text().splitlines()):
    print(ffi.offsetof(name, *path) if path else ffi.sizeof(name))
";

const LUA: &str = "
local ffi = require('ffi')
ffi.cdef(io.open('random.h'):read('*a'))
local memory = ffi.new('char[65536]')
for question in io.lines('questions') do
    local words, offset, value = question:gmatch('%S+'), nil, nil
    local name, field = words(), words()
    while field do
        value = value or ffi.cast(name .. '*', memory)[0]
        offset = (offset or 0) + ffi.offsetof(value, field)
        local inner = words()
        value, field = inner and value[field], inner
    end
    print(offset or ffi.sizeof(name))
end
";

/// A type's name and the path to a field, with the offset; or the name alone, with the size.
fn questions(has_typedefs: bool, has_tails: bool) -> Vec<(String, usize)> {
    let (manifest, mut all) = (RANDOM.manifest_text(), Vec::new());
    for ty in LAYOUTS {
        let name = ty.name();
        let head = manifest.lines().find(|line| line.contains(&format!(" {name} size "))).unwrap();
        if head.starts_with("transparent") {
            all.extend(has_typedefs.then(|| (name.to_owned(), ty.size())));
            continue;
        }
        all.push((name.to_owned(), ty.size()));
        let mut ask = |path: String, fields: &[FieldLayout]| {
            let is_declared =
                |it: &&FieldLayout| it.size() > 0 || (has_tails && it.name() == "tail");
            let fields = fields.iter().filter(is_declared);
            all.extend(fields.map(|field| (format!("{path} {}", field.name()), field.offset())));
        };
        ask(name.to_owned(), ty.fields());
        let payload = if head.ends_with("inline") { "" } else { " payload" };
        for variant in ty.variants() {
            ask(format!("{name}{payload} {}", variant.name().to_lowercase()), variant.fields());
        }
    }
    all
}

fn agrees(language: Language, file: &str, client: (&str, &str), run: fn(&Workspace) -> String) {
    let questions = questions(language == Language::Cdef, language != Language::CSharp);
    let text: String = questions.iter().map(|(question, _)| format!("{question}\n")).collect();
    let bindings = RANDOM.manifest().bindings(language).unwrap();
    let answers = run(&Workspace::new(&[(file, bindings.source()), client, ("questions", &text)]));
    assert!(questions.len() > 1500);
    assert_eq!(answers.lines().count(), questions.len());
    for ((question, expected), answer) in questions.iter().zip(answers.lines()) {
        assert_eq!(answer, expected.to_string(), "{question}");
    }
}

fn python(workspace: &Workspace) -> String {
    workspace.python("client.py", Path::new(""))
}

#[test]
#[ignore = "needs Python, mypy and ruff"]
fn ctypes_agrees() {
    agrees(Language::Python, "random_types.py", ("client.py", PYTHON), |workspace| {
        workspace.lint_python("random_types.py");
        python(workspace)
    });
}

#[test]
#[ignore = "needs Mono"]
fn mono_agrees() {
    agrees(Language::CSharp, "Random.cs", ("Client.cs", CSHARP), |it| it.csharp(Path::new("")));
}

#[test]
#[ignore = "needs cffi"]
fn cffi_agrees() {
    agrees(Language::Cdef, "random.h", ("client.py", CFFI), python);
}

#[test]
#[ignore = "needs LuaJIT"]
fn luajit_agrees() {
    agrees(Language::Cdef, "random.h", ("client.lua", LUA), |it| {
        it.luajit("client.lua", Path::new(""))
    });
}
