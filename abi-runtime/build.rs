//! Tells dependents where the headers are, and adds Sailfin's fallback `sfn_abi_version` and
//! `sfn_abi_hash` to the static library.
//!
//! A module's definitions are weak too, and a linker keeps the first weak definition it meets. So
//! ours must stay out of the link unless nothing else defines them, which takes an archive member
//! of their own. Rust code cannot ask for one.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

/// Defines no symbol, so only `--whole-archive` loads it. It then displaces the section group of
/// the same name in the next member, which would otherwise hide a later module's definitions.
const DISPLACER: &str = r#"
    .section .bss.sfn_abi_fallback, "awG", %nobits, sfn_abi_fallback_group, comdat
    .zero 1
"#;

/// The constructor in `src/sailfin/startup.rs` fills these in; `sfn_default_arena` links it.
const FALLBACK: &str = r#"
    .section .bss.sfn_abi_fallback, "awG", %nobits, sfn_abi_fallback_group, comdat
    .globl sfn_default_arena
    .weak sfn_abi_fallback, sfn_abi_hash, sfn_abi_version
    .type sfn_abi_hash, %object; .size sfn_abi_hash, 8
    .type sfn_abi_version, %object; .size sfn_abi_version, 4
    .balign 8
    sfn_abi_fallback:
    sfn_abi_hash: .zero 8
    sfn_abi_version: .zero 4
"#;

const SYMBOLS: [&str; 2] = ["sfn_abi_hash", "sfn_abi_version"];

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let headers = Path::new(&variable("CARGO_MANIFEST_DIR")).join("include");
    println!("cargo::metadata=include={}", headers.display());
    let supported = variable("CARGO_CFG_TARGET_OS") == "linux"
        && variable("CARGO_CFG_TARGET_POINTER_WIDTH") == "64"
        && ["x86_64", "aarch64"].contains(&&*variable("CARGO_CFG_TARGET_ARCH"));
    if env::var_os("CARGO_FEATURE_SAILFIN").is_none() || !supported {
        return Ok(());
    }
    let folder = PathBuf::from(variable("OUT_DIR"));
    let displacer = member("sfn_displace.o/", &assemble(&folder, "displacer", DISPLACER)?);
    let fallback = member("sfn_fallback.o/", &assemble(&folder, "fallback", FALLBACK)?);
    let magic = b"!<arch>\n".to_vec();
    let fallback_offset = magic.len() + index(0).len() + displacer.len();
    let archive = [magic, index(fallback_offset as u32), displacer, fallback].concat();
    fs::write(folder.join("libsfn_fallback.a"), archive)?;
    println!("cargo::rustc-link-search=native={}", folder.display());
    println!("cargo::rustc-link-lib=static=sfn_fallback");
    Ok(())
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|error| panic!("{name}: {error}"))
}

/// Uses rustc as the assembler, so that the build needs no other tool for the target.
fn assemble(folder: &Path, name: &str, assembly: &str) -> io::Result<Vec<u8>> {
    let source = folder.join(name).with_extension("rs");
    let object = source.with_extension("o");
    fs::write(&source, format!("#![no_std] core::arch::global_asm!({assembly:?});"))?;
    let status = Command::new(variable("RUSTC"))
        .args(["--edition=2024", "--crate-type=lib", "--emit=obj", "--target", &variable("TARGET")])
        .args([source.as_path(), Path::new("-o"), &object])
        .status()?;
    if !status.success() {
        return Err(io::Error::other(format!("rustc could not assemble {}", source.display())));
    }
    fs::read(object)
}

/// One member of a System V archive: name, time, owner, group, mode and size, then the content.
fn member(name: &str, content: &[u8]) -> Vec<u8> {
    let header = format!("{name:16}{0:<12}{0:<6}{0:<6}{1:<8}{2:<10}`\n", 0, 644, content.len());
    [header.as_bytes(), content, &b"\n"[..content.len() % 2]].concat()
}

/// The archive's index, which says that the member at `offset` defines the symbols.
fn index(offset: u32) -> Vec<u8> {
    let count = (SYMBOLS.len() as u32).to_be_bytes();
    let offsets = offset.to_be_bytes().repeat(SYMBOLS.len());
    let names = SYMBOLS.join("\0") + "\0";
    member("/", &[&count[..], &offsets, names.as_bytes()].concat())
}
