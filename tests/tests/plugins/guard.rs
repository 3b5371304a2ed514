//! C and C++ clients of a guarded library, with a current header and with a stale one.

use crate::build::{compiler, folder};
use abi_core::manifest::Manifest;
use abi_tests::{Client, Executable, Outcome};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

/// A folder with `libmeter.a` and `libmeter.so`.
fn build(name: &str, flags: &[&str]) -> PathBuf {
    let folder = folder(&format!("meter-{name}"));
    Outcome::of(compiler("meter", &folder, flags).arg("--crate-type=staticlib,cdylib")).success();
    folder
}

static DEBUG: LazyLock<PathBuf> = LazyLock::new(|| build("debug", &["-Ccodegen-units=256"]));
static RELEASE: LazyLock<PathBuf> = LazyLock::new(|| build("release", &["-O"]));
static LTO: LazyLock<PathBuf> = LazyLock::new(|| build("lto", &["-O", "-Clto", "-Cstrip=symbols"]));
static UNGUARDED: LazyLock<PathBuf> =
    LazyLock::new(|| build("unguarded", &["--cfg=unguarded", "-Ccodegen-units=256"]));
static CURRENT: LazyLock<Manifest> =
    LazyLock::new(|| meter_in(&DEBUG.join("libmeter.so")).unwrap());
static STALE: LazyLock<Manifest> =
    LazyLock::new(|| meter_in(&build("stale", &["--cfg=stale"]).join("libmeter.so")).unwrap());

/// Everything that lets a C toolchain drop what looks unused.
const PRUNE: &[&str] = &[
    "-O2",
    "-flto",
    "-ffunction-sections",
    "-fdata-sections",
    "-Wl,--gc-sections,--as-needed",
    "-s",
];

fn meter_in(binary: &Path) -> Option<Manifest> {
    Manifest::read(binary).unwrap().into_iter().find(|manifest| manifest.name() == "gas-meter")
}

fn client(compiler: Client, header: &Manifest, flags: &[&str]) -> Client {
    let compiler = flags.iter().fold(compiler.arg("-pedantic"), Client::arg);
    compiler.header("meter.h", &header.c_header().unwrap()).file("plugins/meter.c")
}

#[track_caller]
fn assert_stopped(client: &Executable) {
    let Outcome { status, stdout, stderr } = client.run(&[]);
    assert_eq!((status.code(), stdout.as_str()), (Some(70), ""), "{stderr}");
    let expected = format!(
        "[gas-meter] ABI mismatch: the library has version 3, hash {:#018x}, but a client was \
         compiled for version 3, hash {:#018x}; rebuild it with the library's header\n",
        CURRENT.hash(),
        STALE.hash(),
    );
    assert_eq!(stderr, expected);
}

fn only_a_current_header_reaches_main(compiler: fn() -> Client) {
    for (folder, flags) in [(&DEBUG, &[][..]), (&RELEASE, PRUNE), (&LTO, PRUNE)] {
        for file in ["libmeter.a", "libmeter.so"] {
            let library = folder.join(file);
            assert_eq!(meter_in(&library).as_ref(), Some(&*CURRENT), "{library:?}");
            let link = |header| client(compiler(), header, flags).rust_library(&library).build();
            let current = link(&CURRENT);
            assert_eq!(current.run(&[]).success(), "constructor\nread 7\n", "{library:?}");
            if file == "libmeter.a" {
                assert_eq!(meter_in(current.path()).as_ref(), Some(&*CURRENT), "{library:?}");
            }
            assert_stopped(&link(&STALE));
        }
    }
}

#[test]
fn c_stops_before_main() {
    only_a_current_header_reaches_main(Client::c);
}

#[test]
#[ignore = "needs g++"]
fn cxx_stops_before_main() {
    only_a_current_header_reaches_main(Client::cxx);
}

#[test]
#[ignore = "needs clang"]
fn c_from_clang_stops_before_main() {
    let library = RELEASE.join("libmeter.so");
    let link = |header| client(Client::clang(), header, &["-O2"]).rust_library(&library).build();
    assert_eq!(link(&CURRENT).run(&[]).success(), "constructor\nread 7\n");
    assert_stopped(&link(&STALE));
}

#[test]
fn one_stale_file_among_current_ones_stops_the_program() {
    let mixed = client(Client::c(), &CURRENT, PRUNE).source("old.c", &STALE.c_header().unwrap());
    assert_stopped(&mixed.rust_library(&DEBUG.join("libmeter.so")).build());
}

#[test]
fn a_library_without_the_guard_fails_to_link_by_name() {
    let linked = client(Client::c(), &CURRENT, PRUNE).rust_library(&UNGUARDED.join("libmeter.so"));
    let diagnostics = linked.try_build().unwrap_err();
    assert!(diagnostics.contains("abi_guard_gas_meter"), "{diagnostics}");
}

#[test]
fn a_header_serves_for_its_types_alone() {
    let unguarded = meter_in(&UNGUARDED.join("libmeter.so")).unwrap();
    for (header, flag) in [(&*CURRENT, "-DGAS_METER_ABI_NO_GUARD"), (&unguarded, "-O0")] {
        let source = "#include \"meter.h\"\nint main(void) { return sizeof(Reading) != 4; }";
        let compiler = Client::c().arg(flag).header("meter.h", &header.c_header().unwrap());
        compiler.source("types.c", source).build().run(&[]).success();
    }
}

#[test]
fn an_unguarded_manifest_leaves_an_archive_only_with_its_object_file() {
    let archive = UNGUARDED.join("libmeter.a");
    let header = meter_in(&archive).unwrap();
    let linked = client(Client::c(), &header, PRUNE).rust_library(&archive).build();
    let found = Manifest::read(linked.path()).unwrap();
    // `units` is declared in the module of `meter_read`.
    assert_eq!(found.iter().map(Manifest::name).collect::<Vec<_>>(), ["units"]);

    let one_unit = build("one-unit", &["--cfg=unguarded", "-Ccodegen-units=1"]).join("libmeter.a");
    let linked = client(Client::c(), &header, PRUNE).rust_library(&one_unit).build();
    assert_eq!(meter_in(linked.path()), Some(header));
}

#[test]
fn a_manifest_in_a_dependency_reaches_the_library() {
    let meter = folder("meter-dependency");
    let expected = meter_in(&UNGUARDED.join("libmeter.so")).unwrap();
    for flag in ["-Cstrip=symbols", "-Clto"] {
        let flags = ["--crate-type=rlib", "--cfg=unguarded", "-Ccodegen-units=256", flag];
        Outcome::of(&mut compiler("meter", &meter, &flags)).success();
        let mut rustc = compiler("wrapper", &meter, &["--crate-type=staticlib,cdylib", flag]);
        Outcome::of(rustc.arg("--extern=meter").arg("-L").arg(&meter)).success();
        for file in ["libwrapper.a", "libwrapper.so"] {
            assert_eq!(meter_in(&meter.join(file)).as_ref(), Some(&expected), "{flag} {file}");
        }
    }
    // The last build, with LTO, is one object file.
    let linked = client(Client::c(), &expected, PRUNE).rust_library(&meter.join("libwrapper.a"));
    assert_eq!(meter_in(linked.build().path()), Some(expected));
}
