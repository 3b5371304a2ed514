//! Symbols that a library exports and that none of its manifests lists, so that no check covers them.

use crate::Result;
use crate::arguments::Unlisted;
use abi_core::manifest::Manifest;
use object::read::archive::ArchiveFile;
use object::{BinaryFormat, File, Object, ObjectKind, ObjectSymbol, SymbolScope};
use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fs;
use std::io::{self, Write};
use std::path::Path;

/// Mangled names, and what compilers, linkers and Rust's standard library define for themselves.
const INTERNAL_PREFIXES: [&str; 4] = ["_R", "_Z", "__", "rust_eh_personality"];
const INTERNAL_NAMES: [&str; 5] = ["_init", "_fini", "_edata", "_end", "_etext"];
const MOST_NAMED: usize = 50;

/// Names each one on the standard error, and says whether that fails the command.
pub(crate) fn report(path: &Path, manifests: &[Manifest], policy: &Unlisted) -> Result<bool> {
    let symbols = symbols(path, manifests)?;
    let level = if policy.deny_unlisted { "error" } else { "warning" };
    let mut stderr = io::stderr().lock();
    // The verdict stands, whether or not anyone reads this.
    for symbol in symbols.iter().take(MOST_NAMED) {
        let _ = writeln!(stderr, "{level}: `{symbol}` is exported, but no manifest lists it");
    }
    if let Some(rest @ 1..) = symbols.len().checked_sub(MOST_NAMED) {
        let _ = writeln!(stderr, "{level}: and so are {rest} more");
    }
    Ok(policy.deny_unlisted && !symbols.is_empty())
}

/// In order. A lock file has none, and neither has a program.
fn symbols(path: &Path, manifests: &[Manifest]) -> Result<Vec<String>> {
    let in_file = |error: &dyn std::error::Error| format!("{}: {error}", path.display());
    // A pipe has been read to its end already.
    let bytes = if path.is_file() { fs::read(path).map_err(|it| in_file(&it))? } else { vec![] };
    let mut names = exported(&bytes).map_err(|error| in_file(&error))?;
    for listed in manifests.iter().flat_map(Manifest::symbols) {
        names.remove(listed);
    }
    Ok(names.into_iter().filter(|name| !is_internal(name)).collect())
}

fn is_internal(name: &str) -> bool {
    INTERNAL_NAMES.contains(&name)
        || INTERNAL_PREFIXES.iter().any(|prefix| name.starts_with(prefix))
        || !name.chars().all(|c| c.is_ascii_alphanumeric() || "_$".contains(c))
}

fn exported(bytes: &[u8]) -> object::Result<BTreeSet<String>> {
    let mut files = Vec::new();
    match ArchiveFile::parse(bytes) {
        Ok(archive) => {
            for member in archive.members() {
                files.extend(File::parse(member?.data(bytes)?));
            }
        }
        Err(_) => files.extend(File::parse(bytes)),
    }
    let mut names = BTreeSet::new();
    for file in files {
        let own: Vec<Cow<'_, [u8]>> = match file.kind() {
            ObjectKind::Relocatable => file
                .symbols()
                .filter(|it| it.is_definition() && it.scope() == SymbolScope::Dynamic)
                .filter_map(|symbol| symbol.name_bytes().ok().map(Cow::from))
                .collect(),
            ObjectKind::Dynamic if file.section_by_name(".interp").is_none() => {
                let exports = file.exports()?.collect::<object::Result<Vec<_>>>()?;
                exports.into_iter().filter_map(|export| export.into_name().into_name()).collect()
            }
            _ => continue,
        };
        let mark: &[u8] = if file.format() == BinaryFormat::MachO { b"_" } else { b"" };
        let plain = own.iter().map(|name| name.strip_prefix(mark).unwrap_or(name));
        names.extend(plain.map(|name| String::from_utf8_lossy(name).into_owned()));
    }
    Ok(names)
}
