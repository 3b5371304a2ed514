//! What the derives cost in compile time, in the debug profile.

use crate::program::{Executable, Program, cargo, output, repository};
use crate::row::Row;
use std::fmt::Write;
use std::{env, fs};

#[derive(Clone, Copy)]
struct Library {
    /// A package in `benches/programs` that derives one type with it.
    user: &'static str,
    package: &'static str,
}

const OURS: Library = Library { user: "compile-ours", package: "abi-core" };
const ABI_STABLE: Library = Library { user: "compile-abi-stable", package: "abi_stable" };

const LAYOUT: &str = "abi_core::AbiLayout";
const BOTH: &str = "abi_core::AbiLayout, abi_core::Trace";

pub fn rows() -> Vec<Row> {
    let ours = |name, derives, count| rustc(OURS, name, structs(derives, count, 4));
    let abi_stable = || rustc(ABI_STABLE, "stable_200", structs("abi_stable::StableAbi", 200, 4));
    let evaluated = |name, length| rustc(OURS, name, structs(BOTH, 200, length) + &constants(200));
    let clean = |name, incremental| {
        Row::new(name, clean_build(OURS, incremental))
            .peer("abi_stable", clean_build(ABI_STABLE, incremental))
            .time_at_most(0.5)
    };
    let rows = [
        clean("compile/clean-build", "1"),
        // Cargo keeps incremental state for a path dependency, as ours is here, but not for one from
        // a registry or git. Without it the two are built alike.
        clean("compile/clean-build-not-incremental", "0"),
        Row::new("compile/200-structs", ours("layout_200", LAYOUT, 200))
            .peer("abi_stable", abi_stable())
            .time_at_most(1.0),
        Row::new("compile/200-structs-with-trace", ours("both_200", BOTH, 200))
            .for_scale("abi_stable", abi_stable()),
        Row::new("compile/2000-structs", ours("both_2000", BOTH, 2000))
            .for_scale("200 structs", ours("both_200", BOTH, 200)),
        Row::new("compile/megabyte-arrays", evaluated("long_arrays", 1 << 20))
            .for_scale("short arrays", evaluated("short_arrays", 4)),
    ];
    // A compiler's only checksum is that it succeeds.
    rows.map(|row| row.checksum("")).into()
}

/// Builds the library and all that it depends on, from nothing but downloaded sources.
fn clean_build(library: Library, incremental: &'static str) -> Program {
    Program::new(move |builder| {
        let manifest = repository("benches/Cargo.toml");
        let mut fetch = std::process::Command::new(cargo());
        builder.step(fetch.args(["fetch", "--quiet", "--manifest-path"]).arg(&manifest))?;
        let build = Executable::new(cargo()).arg("build").arg("--manifest-path").arg(manifest);
        Ok(build
            .env("CARGO_INCREMENTAL", incremental)
            .arg("--target-dir")
            .scratch_arg("compile/clean"))
    })
    .args(["--quiet", "--offline", "--package", library.user])
}

/// Compiles one crate against a library that is already built, as `cargo build` would after an edit
/// that leaves nothing to reuse.
fn rustc(library: Library, name: &'static str, source: String) -> Program {
    Program::new(move |builder| {
        // A folder for each library, where the other's features cannot cause a rebuild.
        let folder = output(&format!("compile/{}", library.user));
        let mut build = std::process::Command::new(cargo());
        build.current_dir(repository("benches")).args(["build", "--quiet", "--target-dir"]);
        builder.step(build.arg(&folder).args(["-p", library.user, "-p", library.package]))?;

        let file = folder.join(format!("{name}.rs"));
        fs::write(&file, &source)?;
        let (krate, built) = (library.package.replace('-', "_"), folder.join("debug"));
        Ok(Executable::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
            // abi_stable's derive reads these two.
            .env("CARGO_PKG_NAME", name)
            .env("CARGO_PKG_VERSION", "0.0.0")
            .arg(file)
            .arg(format!("--extern={krate}={}/lib{krate}.rlib", built.display()))
            .arg(format!("-Ldependency={}/deps", built.display()))
            .arg("--out-dir")
            .scratch_arg("compile/out"))
    })
    .args(["--edition=2024", "--crate-type=lib", "-Cdebuginfo=2", "--cap-lints=allow"])
}

/// Eight fields each, the last an array of `length` bytes.
fn structs(derives: &str, count: usize, length: usize) -> String {
    (0..count).fold(String::new(), |mut source, index| {
        writeln!(
            source,
            "#[derive({derives})] #[repr(C)] pub struct S{index} {{ pub a: u8, pub b: u16, \
             pub c: u32, pub d: u64, pub e: f32, pub f: f64, pub g: *const u8, \
             pub h: [u8; {length}] }}"
        )
        .unwrap();
        source
    })
}

/// Makes the compiler evaluate the hash and the pointer table of each struct.
fn constants(count: usize) -> String {
    (0..count).fold(String::new(), |mut source, index| {
        writeln!(
            source,
            "pub static C{index}: (u64, Option<&[u32]>) = \
             (abi_core::layout_hash::<S{index}>(), abi_core::pointer_offsets::<S{index}>());"
        )
        .unwrap();
        source
    })
}
