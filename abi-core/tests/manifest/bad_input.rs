//! Damaged, inconsistent and oversized input.

use crate::{ROUTES, edited, outputs, parse, text};
use abi_core::manifest::Manifest;
use abi_core::manifest::ReadErrorKind::{self, Malformed, Missing, NewerFormat, TooLarge};
use std::fmt::Write;

#[track_caller]
fn refused(input: impl AsRef<[u8]>, kind: ReadErrorKind, line: Option<usize>, cause: &str) {
    let error = Manifest::parse_all(input.as_ref()).unwrap_err();
    assert_eq!((error.kind(), error.line()), (kind, line), "{error}");
    assert!(error.to_string().contains(cause), "{error}");
}

#[test]
fn damaged_files() {
    let conflict =
        edited("version 1\n", "<<<<<<< HEAD\nversion 1\n=======\nversion 2\n>>>>>>> b\n");
    refused(conflict, Malformed, Some(4), "merge-conflict marker");
    refused(
        edited("abi-manifest 1", "abi-manifest 3 fast"),
        NewerFormat,
        Some(1),
        "format 3 is newer",
    );
    refused(edited("89abcdef", ""), Malformed, Some(6), "16 hexadecimal digits");
    refused(edited("64 endian", "48 endian"), Malformed, Some(5), "16, 32 or 64");
    refused(format!("{}left over\n", text("")), Malformed, Some(8), "found `left over`");
    let latin1: Vec<u8> = ROUTES.chars().map(|character| character as u8).collect();
    refused(latin1, Malformed, Some(10), "not valid UTF-8");
    refused("", Missing, None, "empty");
    refused("[package]\n", Missing, None, "not a manifest");
    refused(b"\x89PNG\r\n", Missing, None, "not a manifest");
}

#[test]
fn every_truncation_is_called_one() {
    let cuts = "abi-manifest".len()..ROUTES.len() - 1;
    for cut in cuts.filter(|&cut| ROUTES.is_char_boundary(cut)) {
        let kept = &ROUTES[..cut];
        refused(kept, Malformed, Some(kept.trim_end().lines().count()), "truncated");
    }
}

#[test]
fn statements_that_contradict_themselves() {
    let cases = [
        ("fn f(a: Gone)", 6, "`Gone` is not defined"),
        ("opaque Of<Gone>", 6, "`Gone` is not defined"),
        ("opaque A\nopaque A", 7, "also on line 6"),
        ("fn f()\nstatic f: u8", 7, "also on line 6"),
        ("opaque u8", 6, "no built-in type"),
        ("opaque A\nfn f(a: A)", 7, "behind a pointer"),
        ("type *mut [c_void; 2]", 6, "behind a pointer"),
        ("type ?u32", 6, "`?u32` is not"),
        ("type ?*const u8", 6, "is not"),
        ("type atomic(f32)", 6, "is not"),
        ("type [[u64; 4294967296]; 4294967296]", 6, "too large"),
        ("const A: u8 = 256", 6, "256 is no `u8`"),
        ("const A: i8 = -129", 6, "-129 is no `i8`"),
        ("const A: f32 = 1", 6, "an integer type"),
        ("field a at 0: u8", 6, "must follow"),
        ("struct A size 3 align 3", 6, "power of two"),
        ("struct A size 3 align 2", 6, "no multiple"),
        ("struct A size 99999999999999999999 align 1", 6, "a number in range"),
        ("struct A size 1 align 1\nfield a at 18446744073709551615: u8", 7, "ends outside"),
        ("struct A size 4 align 2\nfield a at 0: u16\nfield b at 1: u8", 8, "overlaps"),
        ("struct A size 1 align 1\nfield a at 0: [A; 1]", 6, "contains itself"),
        ("union A size 2 align 1\nfield a at 1: u8", 7, "must be at 0"),
        ("transparent A size 2 align 1\nfield 0 at 0: u8", 6, "of its own size"),
        ("enum A size 1 align 1 tag u16", 6, "smaller than its tag"),
        ("enum A size 1 align 1 tag u8\nvariant B = -1", 7, "-1 is no `u8`"),
        ("enum A size 1 align 1 tag u8\nvariant B = 0\nvariant C = 0", 8, "also on line 7"),
        ("enum A size 1 align 1 tag u8\nvariant B = 0\nfield 0 at 0: u8", 8, "overlaps"),
    ];
    for (body, line, cause) in cases {
        refused(text(body), Malformed, Some(line), cause);
    }
}

#[test]
fn limits() {
    let nested = |depth| text(&format!("static A: {}u8", "&".repeat(depth)));
    assert!(outputs(&parse(&nested(63)))[3].contains(&"*const ".repeat(63)));
    refused(nested(64), TooLarge, Some(6), "nested over 64");
    for opener in ["&", "[", "A<", "fn(", "fn() -> ", "gc("] {
        refused(text(&format!("type {}", opener.repeat(5000))), TooLarge, Some(6), "nested");
    }
    refused(text(&format!("opaque {}", "A".repeat(1025))), TooLarge, Some(6), "1024 bytes");
    refused(text(&format!("type fn({}u8)", "u8, ".repeat(20_000))), TooLarge, Some(6), "65536");
    refused(text("opaque A#65"), TooLarge, Some(6), "over 64 types");
    refused(vec![0; (64 << 20) + 1], TooLarge, None, "64 MiB");
}

#[test]
fn long_chains_need_no_stack_and_have_short_paths() {
    const LINKS: usize = 3000;
    let chain = |keyword: &str, last: &str| {
        let mut body = String::from("fn first(link: T0)\n");
        for link in 0..LINKS {
            writeln!(body, "{keyword} T{link} size 4 align 4\nfield 0 at 0: T{}", link + 1)
                .unwrap();
        }
        parse(&text(&format!("{body}{keyword} T{LINKS} size 4 align 4\nfield 0 at 0: {last}")))
    };
    let run = move || {
        assert!(outputs(&chain("transparent", "f32"))[0].contains("declare void @first(float)"));
        assert!(outputs(&chain("struct", "f32"))[3].contains("struct T0 {\n    T1 _0;"));
        chain("struct", "u32").diff(&chain("struct", "f32")).unwrap().to_string()
    };
    let diff =
        std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap();
    let tail = "T2994.0 -> T2995.0 -> T2996.0 -> T2997.0 -> T2998.0 -> T2999.0 -> T3000.0";
    assert_eq!(diff, format!("breaking: first -> ... -> {tail}: u32 became f32\n"));
}

#[test]
fn names_and_docs_stay_text() {
    for name in ["a;b", "a\"b", "a\x1b[2J", "a\u{202e}b", "a*/"] {
        for body in [format!("fn {name}()"), format!("opaque {name}"), format!("type u8 as {name}")]
        {
            let error = text(&body).parse::<Manifest>().unwrap_err().to_string();
            assert!(!error.contains(['\x1b', '\u{202e}']), "{error:?}");
        }
    }
    let controls = ['\x1b', '\r', '\0', '\u{85}', '\u{9b}', '\u{202e}', '\u{2028}'];
    let manifest = parse(&text(&format!("/// a{}b\nfn f()", String::from_iter(controls))));
    assert!(manifest.to_string().contains(&format!("/// a{}b\n", "\u{fffd}".repeat(7))));
    assert!(outputs(&manifest).iter().all(|output| !output.contains(controls)));
}
