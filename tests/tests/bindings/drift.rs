//! The check at load agrees with `abi diff`, and comes before any code of the library.

use crate::{manifest_text, source};
use abi_core::manifest::{Language, Manifest};
use abi_tests::Workspace;
use std::fs;
use std::sync::LazyLock;

const RELEASE: &str = r#"
const LIMIT: u32 = 4
const TEXT: *const c_char = "a #2"
fn area(width: u32, height: u32) -> u64
fn walk(route: &Route, name: *const c_char(i8), visit: ?fn(&Id#2) -> Mode) -> Id
fn tune(options: Ext<Options>, voice: &Voice, wave: Wave) optional
static ROUTE: Route
type Stop
type Pair<fn() -> u8, Id#2> as pair
/// A route.
struct Route size 16 align 8
  field first at 0: *const Stop
  field flags at 8: Flags
struct Stop size 8 align 4
  field id at 0: u32
  field kind at 4: u8
transparent Flags size 1 align 1
  field 0 at 0: u8
  variant A = 1
//// c_name mode
enum Mode size 8 align 4 tag u8
  variant Off = 0
  variant On = 1
    field level at 4: u32
struct Ext<Options> size 16 align 8
  field ptr at 0: *const Options
  field len at 8: usize
struct Options size 8 align 4 extensible
  field rate at 0: u8
  field gain at 4: u32 since 2
struct Voice size 24 align 8 vtable send
  field abi_len at 0: usize
  field abi_drop at 8: ?fn(*mut c_void)
  field play at 16: ?fn(*mut c_void)
enum Wave size 4 align 4 tag u32 open
  variant Sine = 0
//// c_name first_id
union Id size 4 align 4
  field small at 0: u8
  field whole at 0: u32
//// c_name second_id
struct Id#2 size 1 align 1
  field 0 at 0: u8
struct Pair<fn() -> u8, Id#2> size 1 align 1
  field 1 at 0: Id#2
"#;

const OPTIONS: &str =
    "size 8 align 4 extensible\n  field rate at 0: u8\n  field gain at 4: u32 since 2";
const VOICE: &str = "size 24 align 8 vtable send
  field abi_len at 0: usize
  field abi_drop at 8: ?fn(*mut c_void)
  field play at 16: ?fn(*mut c_void)";

/// What is replaced, by what, and the name that the error must have if there is one.
const EDITS: &[(&str, &str, Option<&str>)] = &[
    ("A route.", "Another text.", None),
    ("static ROUTE", "fn added(x: &New)\nconst MORE: u8 = 1\nopaque New\nstatic ROUTE", None),
    ("height: u32", "depth: u32", None),
    ("c_char(i8)", "i8", None),
    ("type Stop\n", "", None),
    ("variant A = 1", "variant A = 1\nvariant B = 2", None),
    (
        "field small at 0: u8\n  field whole at 0: u32",
        "field whole at 0: u32\nfield small at 0: u8",
        None,
    ),
    ("Id#2", "Id#3", None),
    ("variant Sine = 0", "variant Sine = 0\nvariant Saw = 1", None),
    (
        OPTIONS,
        "size 16 align 8 extensible\nfield rate at 0: u8\nfield gain at 4: u32 since 2\nfield more at 8: u64 since 3",
        None,
    ),
    (
        VOICE,
        "size 32 align 8 vtable send\nfield abi_len at 0: usize\nfield abi_drop at 8: ?fn(*mut c_void)\nfield play at 16: ?fn(*mut c_void)\nfield stop at 24: ?fn(*mut c_void) optional",
        None,
    ),
    (
        VOICE,
        "size 32 align 8 vtable send\nfield abi_len at 0: usize\nfield abi_drop at 8: ?fn(*mut c_void)\nfield play at 16: ?fn(*mut c_void)\nfield stop at 24: ?fn(*mut c_void)",
        Some("Voice.stop"),
    ),
    ("rate at 0: u8", "rate at 0: u8\nfield inside at 1: u8 since 2", Some("Options.inside")),
    ("since 2", "since 3", Some("Options.gain")),
    ("vtable send", "vtable", Some("Voice")),
    ("tag u32 open", "tag u32", Some("Wave")),
    ("Wave) optional", "Wave)", Some("fn tune")),
    ("version 1", "version 2", Some("version")),
    ("LIMIT: u32 = 4", "LIMIT: u32 = 5", Some("const LIMIT")),
    ("a #2", "a #3", Some("const TEXT")),
    ("width: u32, height: u32", "height: u32, width: u32", Some("fn area")),
    ("-> u64", "-> i64", Some("fn area")),
    ("fn area(width: u32, height: u32) -> u64", "", Some("fn area")),
    ("&Route", "*const Route", Some("fn walk")),
    ("-> Mode) -> Id", "-> Mode) -> Id#2", Some("Id")),
    ("static ROUTE", "static mut ROUTE", Some("static ROUTE")),
    ("as pair", "as couple", Some("type pair")),
    ("id at 0: u32", "id at 0: f32", Some("Stop.id")),
    ("kind at 4", "kind at 5", Some("Stop.kind")),
    ("kind at 4: u8", "kind at 4: u8\nfield extra at 5: u8", Some("Stop.extra")),
    ("Stop size 8 align 4", "Stop size 8 align 8", Some("Stop")),
    ("variant A = 1", "variant A = 2", Some("Flags::A")),
    ("variant Off = 0", "variant Off = 0\nvariant Dim = 2", Some("Mode::Dim")),
    ("level at 4: u32", "level at 4: i32", Some("Mode::On.level")),
    ("c_name mode", "c_name way", Some("Mode")),
    ("field 0 at 0: u8\nstruct Pair", "field 0 at 0: i8\nstruct Pair", Some("Id#2.0")),
];

/// Files that are no such library, and what the error says.
const FOREIGN: [(&str, &str); 6] = [
    ("missing.so", "missing.so"),
    ("text.so", "has no manifest of the abi routes; it has none"),
    ("other.so", "has no manifest of the abi routes; it has abi other"),
    ("newer.so", "newer format"),
    ("cut.so", "damaged or truncated"),
    ("hollow.so", "lacks an export"),
];

const EXPORTS: &str = r#"
#include <stdio.h>
void area(void) {}
void walk(void) {}
char ROUTE[16];
__attribute__((constructor)) static void announce(void) { fputs("ran, ", stdout); fflush(stdout); }
"#;

fn edited(from: &str, to: &str) -> String {
    let release = manifest_text("routes", RELEASE);
    assert!(release.contains(from), "{from}");
    // The second of two namesakes becomes the third when another is found before it.
    let filler = if to == "Id#3" { "opaque Id#2\nend\n" } else { "end\n" };
    release.replace(from, to).strip_suffix("end\n").unwrap().to_owned() + filler
}

/// A library for each edit, called after its index, and the foreign files.
static LIBRARIES: LazyLock<Workspace> = LazyLock::new(|| {
    let release = manifest_text("routes", RELEASE);
    let files = [("exports.c", EXPORTS), ("hollow.c", "int unrelated;"), ("text.so", "text")];
    let folder = Workspace::new(&files);
    for stem in ["exports", "hollow"] {
        folder.run("gcc", &[&"-shared", &"-fPIC", &format!("{stem}.c"), &"-o", &stem]).success();
    }
    let library = |name: &str, code: &str, manifest: &str| {
        fs::write(folder.path("manifest"), manifest).unwrap();
        folder.run("objcopy", &[&"--add-section=.abi_manifest=manifest", &code, &name]).success();
    };
    for (index, (from, to, _)) in EDITS.iter().enumerate() {
        // Beside another ABI, as in a library that has several.
        library(
            &format!("{index}.so"),
            "exports",
            &(manifest_text("other", "") + &edited(from, to)),
        );
    }
    library("other.so", "exports", &manifest_text("other", RELEASE));
    library("newer.so", "exports", &release.replace("abi-manifest 2", "abi-manifest 3"));
    library("hollow.so", "hollow", &release);
    fs::write(folder.path("cut.so"), &fs::read(folder.path("0.so")).unwrap()[..1000]).unwrap();
    folder
});

fn release() -> Manifest {
    manifest_text("routes", RELEASE).parse().unwrap()
}

/// A file that lists the libraries, for a client to load in turn.
fn paths() -> String {
    let names = (0..EDITS.len()).map(|index| format!("{index}.so"));
    let names = names.chain(FOREIGN.map(|(name, _)| name.into()));
    names.map(|name| format!("{}\n", LIBRARIES.path(&name).display())).collect()
}

/// `printed` has a line for each library.
fn assert_verdicts(printed: &str) {
    let mut lines = printed.lines();
    for (from, to, name) in EDITS {
        let line = lines.next().unwrap();
        let is_right = match name {
            None => line == "ran, loaded",
            Some(name) => line.starts_with("AbiMismatch") && line.contains(&format!("{name}:")),
        };
        assert!(is_right, "`{from}` to `{to}`: {line}");
    }
    for (name, cause) in FOREIGN {
        let line = lines.next().unwrap();
        assert!(line.contains(cause) && !line.contains("ran, "), "{name}: {line}");
    }
}

#[test]
fn the_edits_are_what_abi_diff_says() {
    for (from, to, name) in EDITS {
        let text = edited(from, to).replace("hash 0", "hash 1");
        let diff = release().diff(&text.parse().unwrap()).unwrap();
        // These texts have no true hashes.
        let is_breaking = diff.changes().iter().any(|it| it.is_breaking() && it.aspect() != "hash");
        assert_eq!(is_breaking, name.is_some(), "`{from}` to `{to}`: {diff}");
    }
}

#[test]
#[ignore = "needs Python"]
fn python_agrees() {
    let client = "
import pathlib, routes
for path in pathlib.Path('paths').read_text().splitlines():
    try:
        routes.load(path)
        print('loaded', flush=True)
    except (routes.AbiMismatch, FileNotFoundError) as error:
        print(type(error).__name__, *str(error).split(), flush=True)
";
    let module = source(&release(), Language::Python);
    let workspace =
        Workspace::new(&[("routes.py", &module), ("client.py", client), ("paths", &paths())]);
    assert_verdicts(&workspace.python("client.py", "".as_ref()));
}

#[test]
#[ignore = "needs Mono"]
fn csharp_agrees() {
    let client = r#"
using System;
using System.IO;
static class Client {
    static void Main() {
        foreach (string path in File.ReadAllLines("paths")) {
            try {
                RoutesAbi.Library.Load(path);
                Console.WriteLine("loaded");
            } catch (Exception error) when (error is RoutesAbi.AbiMismatch || error is FileNotFoundException) {
                Console.WriteLine(error.GetType().Name + " " + error.Message.Replace('\n', ' '));
            }
        }
    }
}"#;
    let file = source(&release(), Language::CSharp);
    let workspace =
        Workspace::new(&[("Routes.cs", &file), ("Client.cs", client), ("paths", &paths())]);
    assert_verdicts(&workspace.csharp("".as_ref()));
}

#[test]
#[ignore = "needs Python and Mono"]
fn a_layout_that_the_language_does_not_have_is_refused() {
    let python = source(&release(), Language::Python)
        .replace("_Int(ctypes.c_uint32", "_Int(ctypes.c_uint16");
    let file = source(&release(), Language::CSharp)
        .replace("[FieldOffset(4)] public byte kind", "[FieldOffset(2)] public byte kind");
    let client =
        "static class Client { static void Main() { RoutesAbi.Library.Load(\"unused\"); } }";
    let workspace =
        Workspace::new(&[("routes.py", &python), ("Routes.cs", &file), ("Client.cs", client)]);
    workspace.compile_csharp();
    let errors = workspace.run("mono", &[&"client.exe"]).stderr;
    assert!(errors.contains("AbiMismatch: Stop.kind is at 4 in Rust, but at 2 here"), "{errors}");
    let errors = workspace.run("python3", &[&"routes.py"]).stderr;
    assert!(errors.contains("AbiMismatch: first_id has 4 bytes in Rust, but 2 here"), "{errors}");
}
