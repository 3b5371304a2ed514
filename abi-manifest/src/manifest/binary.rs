//! Manifests out of libraries and executables, which are only read and never run.

use super::order::sort_by;
use super::parse::too_large;
use super::prelude::*;
use super::{Manifest, ReadError, ReadErrorKind, file, wasm};
use object::read::archive::ArchiveFile;
use object::{FileKind, Object, ObjectSection};
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// The section's name in ELF and WebAssembly, in Mach-O and in COFF.
const SECTIONS: [&[u8]; 3] = [b".abi_manifest", b"__abi_manifest", b".abiman"];

const MAX_BINARY_BYTES: u64 = 4 << 30;

impl Manifest {
    /// Reads every manifest in a shared library, a static library, an executable, an object file,
    /// a WebAssembly module or a lock file. There is at least one.
    ///
    /// # Errors
    ///
    /// Names the file and the cause. The kind is [`ReadErrorKind::Missing`] for a file that is in
    /// order but holds no manifest.
    pub fn read(path: impl AsRef<Path>) -> Result<Vec<Self>, ReadError> {
        let path = path.as_ref();
        read(path).map_err(|error| error.in_file(path))
    }

    /// Finds every manifest in the contents of a library, an executable or an object file.
    ///
    /// There is at least one. They are sorted by name, and a manifest that is there twice counts once.
    ///
    /// # Errors
    ///
    /// As for [`Manifest::read`].
    pub fn from_binary(bytes: &[u8]) -> Result<Vec<Self>, ReadError> {
        let mut text = Vec::new();
        match FileKind::parse(bytes) {
            Ok(FileKind::Archive) => append_members(bytes, &mut text)?,
            Ok(FileKind::MachOFat32 | FileKind::MachOFat64) => {
                let message = "this is a universal binary; take one target out with `lipo -thin`";
                return Err(ReadError::malformed(message));
            }
            _ => append_sections(bytes, &mut text)?,
        }
        if text.is_empty() {
            let message = "the binary holds no ABI manifest; declare one with `abi_core::abi!`";
            return Err(ReadError::new(ReadErrorKind::Missing, message));
        }
        let mut all = Self::parse_all(&text)?;
        sort_by(&mut all, |a, b| (&a.name, a.version, a.hash).cmp(&(&b.name, b.version, b.hash)));
        all.dedup();
        Ok(all)
    }
}

fn read(path: &Path) -> Result<Vec<Manifest>, ReadError> {
    let file = File::open(path).map_err(ReadError::io)?;
    let mut bytes = file::read_text(&file).map_err(ReadError::io)?;
    if FileKind::parse(&*bytes).is_err() && !bytes.starts_with(wasm::MAGIC) {
        return Manifest::parse_all(&bytes);
    }
    if file.metadata().map_err(ReadError::io)?.len() > MAX_BINARY_BYTES {
        return Err(too_large(format_args!("the binary is over {} GiB", MAX_BINARY_BYTES >> 30)));
    }
    let rest = MAX_BINARY_BYTES - bytes.len() as u64;
    file.take(rest).read_to_end(&mut bytes).map_err(ReadError::io)?;
    Manifest::from_binary(&bytes)
}

fn append_members(bytes: &[u8], text: &mut Vec<u8>) -> Result<(), ReadError> {
    let archive = ArchiveFile::parse(bytes).map_err(damaged)?;
    if archive.is_thin() {
        return Err(ReadError::malformed("this is a thin archive, which holds only file names"));
    }
    for member in archive.members() {
        let member = member.and_then(|member| member.data(bytes)).map_err(damaged)?;
        // Archives also hold metadata, bitcode and import stubs.
        if FileKind::parse(member).is_ok_and(|kind| kind != FileKind::CoffImport)
            || member.starts_with(wasm::MAGIC)
        {
            append_sections(member, text)?;
        }
    }
    Ok(())
}

fn append_sections(bytes: &[u8], text: &mut Vec<u8>) -> Result<(), ReadError> {
    if bytes.starts_with(wasm::MAGIC) {
        return wasm::append_custom_sections(bytes, SECTIONS[0], text).map_err(damaged);
    }
    for section in object::File::parse(bytes).map_err(damaged)?.sections() {
        // Sections may overlap, so their sum is not bounded by the file. The parser reports the excess.
        let has_room = text.len() <= super::parse::MAX_TEXT_BYTES;
        if has_room && SECTIONS.contains(&section.name_bytes().map_err(damaged)?) {
            text.extend_from_slice(section.data().map_err(damaged)?);
            text.push(b'\n');
        }
    }
    Ok(())
}

fn damaged(error: impl core::fmt::Display) -> ReadError {
    ReadError::malformed(format!("the binary is damaged or truncated: {error}"))
}
