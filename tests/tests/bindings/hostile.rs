//! Names that a language has a use for, and text that looks like its syntax.

use crate::source;
use abi_core::manifest::{Language, Manifest};
use abi_tests::Workspace;
use std::path::Path;

fn hostile(language: Language) -> String {
    source(&include_str!("hostile.abi").parse::<Manifest>().unwrap(), language)
}

#[test]
#[ignore = "needs Python, mypy and ruff"]
fn python_keeps_them_apart() {
    let client = r#"
import builtins, keyword, struct, hostile as h
assert not {*vars(h)} & {*keyword.kwlist, *(name for name in vars(builtins) if name[0] != "_")}
assert '""" \\ */ ]] </summary> & ends in a backslash \\' in h.__doc__
assert h.TEXT == '""" \\ \n {x} */ ]] \u2028 \U0001f600 \\u0041 #2' and h.BYTES == b"\xff\0\"'"
assert (h.None_, h.load_, h.print_, h.HUGE, h.TINY) == (1, -2**31, 2**32 - 1, -2**127, 5e-324)
assert struct.pack(">d", h.NOT_A_NUMBER).hex() == "7ff8000000000001" and h.INFINITE == -float("inf")
assert (h.NESTED._0[1][0], h.NESTED.Exception, h.NESTED.value, h.Flags.SIGN) == (3, "x", 2, -128)
assert h.Library_.lambda_.__doc__.split() == '\\N{ \\x """"" """ #line 5 "x" ends in a quote "'.split()
assert issubclass(h.AbiMismatch, Exception) and len(h.Exception_) == 5
assert bytes(h.Library(None, 1, 2, 3, True, 5, 6, 7, 8))[8:] == bytes([1, 2, 3, 1, 5, 6, 7, 8])
assert h.Library(class_=2).class_ == 2 and h.Library.class_.offset == 9
"#;
    let workspace =
        Workspace::new(&[("hostile.py", &hostile(Language::Python)), ("client.py", client)]);
    workspace.python("client.py", Path::new(""));
    workspace.lint_python("hostile.py");
}

#[test]
#[ignore = "needs Mono"]
fn csharp_keeps_them_apart() {
    let client = r#"
using C = _3dNamesXAbi.Constants_;
static unsafe class Client {
    static int Main() {
        _3dNamesXAbi.Library_.CheckLayouts();
        bool isRight = C.TEXT == "\"\"\" \\ \n {x} */ ]] \u2028 \U0001f600 \\u0041 #2"
            && C.BYTES[2] == '"' && C.load == int.MinValue && C.HUGE.Second == 1ul << 63
            && System.BitConverter.DoubleToInt64Bits(C.NOT_A_NUMBER) == 0x7ff8000000000001
            && System.BitConverter.DoubleToInt64Bits(C.TINY) == 1 && float.IsNegativeInfinity(C.INFINITE)
            && C.NESTED._0[1][0] == 3 && *C.NESTED.Exception == 'x' && C.Constants;
        return isRight ? 0 : 1;
    }
}"#;
    Workspace::new(&[("Hostile.cs", &hostile(Language::CSharp)), ("Client.cs", client)])
        .csharp(Path::new(""));
}

#[test]
#[ignore = "needs cffi and LuaJIT"]
fn both_readers_of_a_cdef_take_them() {
    let cdef = hostile(Language::Cdef);
    let lua = format!(
        "local ffi = require 'ffi'\nffi.cdef[[{cdef}]]\nprint(ffi.C.load, ffi.sizeof('Library'))"
    );
    let python = "import cffi, pathlib\nffi = cffi.FFI()\nffi.cdef(pathlib.Path('hostile.h').read_text('utf-8'))
print(ffi.dlopen(None).load, ffi.sizeof('Library'), sep='\\t')";
    let workspace =
        Workspace::new(&[("hostile.h", &cdef), ("client.lua", &lua), ("client.py", python)]);
    assert_eq!(workspace.luajit("client.lua", Path::new("")), "-2147483648\t16\n");
    assert_eq!(workspace.python("client.py", Path::new("")), "-2147483648\t16\n");
}

#[test]
fn each_thing_that_is_left_out_says_why() {
    let manifest: Manifest = include_str!("hostile.abi").parse().unwrap();
    let warnings = manifest.bindings(Language::Python).unwrap().warnings().join("\n");
    for expected in [
        "`System.complex` is only an address: the arguments for `...`",
        "`array_by_value` is left out: it passes `[u8; 2]` by value, and C passes an array as a pointer",
        "`jump` is left out: it returns twice",
        "`maker` takes only a function of the library: ctypes cannot return a `Library`",
        "`other_convention` is left out: ctypes lacks the convention \"win64\"",
    ] {
        assert!(warnings.contains(expected), "{warnings}");
    }
}

#[test]
#[ignore = "needs mypy, ruff and Mono"]
fn an_abi_may_be_empty() {
    let manifest: Manifest = crate::manifest_text("empty", "").parse().unwrap();
    let workspace = Workspace::new(&[
        ("empty.py", &source(&manifest, Language::Python)),
        ("Empty.cs", &source(&manifest, Language::CSharp)),
        (
            "Client.cs",
            "static class Client { static void Main() => EmptyAbi.Library.CheckLayouts(); }",
        ),
    ]);
    workspace.python("empty.py", Path::new(""));
    workspace.lint_python("empty.py");
    workspace.csharp(Path::new(""));
}
