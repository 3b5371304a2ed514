//! Thousands of random signatures, called from C and LLVM IR into Rust and back.
//!
//! | Variable | Effect |
//! |---|---|
//! | `ABI_TEST_SEED` | A number that chooses other signatures. |
//! | `ABI_TEST_OPTIMIZE` | If set, both sides are optimised, which takes several times as long. |
//! | `ABI_TEST_CLANGS` | Further versions of clang to run with, such as `clang-19,clang-22`. |

#![cfg(all(target_pointer_width = "64", target_endian = "little"))]

#[cfg(all(target_os = "linux", target_arch = "x86_64", target_env = "gnu"))]
mod bindings;
mod c;
#[cfg(target_arch = "x86_64")]
mod llvm;
#[cfg(target_arch = "x86_64")]
mod refusals;

use abi_core::manifest::Manifest;
use abi_generated_tests::signatures::{ROUNDS, Suite, Type};
use abi_tests::{Client, Outcome, rustc, target_command};
use std::collections::{BTreeMap, BTreeSet};
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{env, fs};

static PLAIN: LazyLock<Library> = LazyLock::new(|| Library::new("C", 2025));

/// A call's number is twice that of its signature, plus one if Rust makes it.
type Calls = BTreeSet<usize>;

struct Library {
    suite: Suite,
    path: PathBuf,
    manifest: Manifest,
}

impl Library {
    fn new(convention: &'static str, count: usize) -> Self {
        let seed = env::var("ABI_TEST_SEED").map_or(1, |seed| seed.parse().expect("a number"));
        let suite = Suite { convention, ..Suite::generate(seed, count) };
        let folder = format!("signatures-{convention}-{count}-{seed}");
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(folder);
        fs::create_dir_all(&folder).unwrap();
        let source = folder.join("signatures.rs");
        let path = folder.join(format!("{DLL_PREFIX}signatures{DLL_SUFFIX}"));
        fs::write(&source, suite.source()).unwrap();
        let mut rustc = rustc(false);
        rustc.args(["--crate-type=cdylib", "-Awarnings", "-Cdebug-assertions=off"]);
        rustc.arg(format!("-Copt-level={}", optimization()));
        Outcome::of(rustc.arg(source).arg("-o").arg(&path)).success();
        let manifest = Manifest::read(&path).unwrap().remove(0);
        Self { suite, path, manifest }
    }

    /// Runs a client that defines the table `calls`.
    fn failing_calls(&self, client: Client) -> Calls {
        let client = client
            .source("driver.c", include_str!("driver.c"))
            .arg(format!("-DSIGNATURES={}", self.suite.signatures.len()))
            .arg(format!("-DROUNDS={ROUNDS}"))
            .arg(format!("-O{}", optimization()))
            .arg("-g0")
            .rust_library(&self.path)
            .build();
        // Never under valgrind: the calls that the header refuses are made too.
        let printed = Outcome::of(&mut target_command(client.path())).success();
        printed.lines().map(|call| call.parse().unwrap()).collect()
    }

    /// Fails if there are any calls, and shows the first few signatures with their types.
    #[track_caller]
    fn assert_none(&self, calls: impl Iterator<Item = usize>, what: &str) {
        let numbers: BTreeSet<_> = calls.map(|call| call / 2).collect();
        let shown = numbers.iter().take(8).map(|&number| {
            let mut declarations = BTreeMap::new();
            self.suite.signatures[number].types().for_each(|ty| declare(ty, &mut declarations));
            let declarations: String = declarations.into_values().collect();
            format!("forth{number}: {}\n{declarations}", self.suite.spell(number))
        });
        assert!(numbers.is_empty(), "{what}: {numbers:?}\n{}", shown.collect::<String>());
    }
}

fn declare(ty: &Type, declarations: &mut BTreeMap<String, String>) {
    let definition = match ty {
        Type::Scalar(_) => return,
        Type::Array(element, _) => return declare(element, declarations),
        Type::Named(definition) => definition,
    };
    declarations.insert(definition.name.clone(), format!("    {definition}\n"));
    definition.body.fields().into_iter().for_each(|field| declare(field, declarations));
}

fn optimization() -> u8 {
    if env::var_os("ABI_TEST_OPTIMIZE").is_some() { 2 } else { 0 }
}

/// Makes a client for the default clang, and for each that `ABI_TEST_CLANGS` names.
fn for_each_clang(test: impl Fn(&str, &dyn Fn() -> Client)) {
    test("clang", &Client::clang);
    for program in env::var("ABI_TEST_CLANGS").unwrap_or_default().split_terminator(',') {
        test(program, &|| Client::with(program).arg("-Wno-override-module"));
    }
}

#[test]
fn gcc_passes_a_few_signatures() {
    c::compare(&Library::new("C", 162), "gcc", &Client::c);
}

#[test]
#[ignore = "needs a minute"]
fn gcc_refuses_exactly_what_it_gets_wrong() {
    c::compare(&PLAIN, "gcc", &Client::c);
}

#[test]
#[ignore = "needs clang"]
fn clang_refuses_exactly_what_it_gets_wrong() {
    for_each_clang(|name, clang| c::compare(&PLAIN, name, &|| clang().arg("-ferror-limit=0")));
}

#[test]
#[ignore = "needs clang"]
#[cfg(target_arch = "x86_64")]
fn every_call_through_the_llvm_declarations_works() {
    let module = llvm::client(&PLAIN);
    for_each_clang(|name, clang| {
        let failing = PLAIN.failing_calls(clang().source("calls.ll", &module));
        PLAIN.assert_none(failing.into_iter(), &format!("wrong through {name}"));
    });
}

#[test]
#[ignore = "needs clang"]
#[cfg(target_arch = "x86_64")]
fn the_windows_convention_has_its_own_rules() {
    let library = Library::new("win64", 162);
    c::compare(&library, "gcc", &Client::c);
    for_each_clang(|name, clang| c::compare(&library, name, &|| clang().arg("-ferror-limit=0")));
}
