//! Writes a whole ABI as manifest text, at compile time.

use super::item::{Item, Role};
use crate::layout::Kind;
use crate::layout::canonical::{Graph, Writer};

/// What was written in `abi!`, with the entries sorted.
#[expect(missing_debug_implementations, missing_docs, reason = "only generated code names it")]
pub struct Declaration {
    pub name: &'static str,
    pub doc: &'static str,
    pub version: u32,
    pub items: &'static [&'static Item],
}

impl Declaration {
    /// The digest of the canonical text.
    #[must_use]
    pub const fn hash(&self) -> u64 {
        let mut graph = Graph::new();
        let mut writer = Writer::hashing(&mut graph);
        self.identity(&mut writer);
        self.contents(&mut writer);
        writer.out.hash
    }

    /// The length of the manifest.
    #[must_use]
    pub const fn text_len(&self) -> usize {
        self.write(0, &mut [])
    }

    /// The manifest. `N` is its length.
    #[must_use]
    pub const fn text<const N: usize>(&self, hash: u64) -> [u8; N] {
        let mut buffer = [0; N];
        assert!(self.write(hash, &mut buffer) == N);
        buffer
    }

    const fn write(&self, hash: u64, buffer: &mut [u8]) -> usize {
        let mut graph = Graph::new();
        let mut writer = Writer::copying(&mut graph, buffer);
        writer.out.bytes(b"abi-manifest 1\n");
        writer.doc(b"", self.doc);
        self.identity(&mut writer);
        writer.out.bytes(b"hash ");
        let mut shift = u64::BITS;
        while shift > 0 {
            shift -= 4;
            writer.out.bytes(&[b"0123456789abcdef"[(hash >> shift) as usize & 0xf]]);
        }
        writer.out.bytes(b"\n");
        self.contents(&mut writer);
        writer.out.bytes(b"\nend\n");
        writer.out.len
    }

    const fn identity(&self, writer: &mut Writer<'_, '_>) {
        writer.out.bytes(b"abi ");
        writer.out.text(self.name);
        writer.out.bytes(b"\nversion ");
        writer.out.number(self.version as u128);
        writer.out.bytes(b"\ntarget pointer ");
        writer.out.number(usize::BITS as u128);
        writer.out.bytes(if cfg!(target_endian = "little") {
            b" endian little\n"
        } else {
            b" endian big\n"
        });
    }

    const fn contents(&self, writer: &mut Writer<'_, '_>) {
        let mut items = self.items;
        while let [item, rest @ ..] = items {
            writer.begin(b"", item.subject.doc);
            statement(writer, item);
            writer.out.bytes(b"\n");
            items = rest;
        }
        writer.definitions();
    }
}

const fn statement(writer: &mut Writer<'_, '_>, Item { subject, role }: &Item) {
    match *role {
        Role::Constant { value } => {
            writer.out.bytes(b"const ");
            writer.out.text(subject.name);
            writer.out.bytes(b": ");
            writer.ty(subject.ty, false);
            writer.out.bytes(b" = ");
            writer.out.integer(value, matches!(subject.ty.kind(), Kind::Signed));
        }
        Role::Function { convention, mut parameters, attributes, .. } => {
            writer.out.bytes(b"fn");
            writer.convention(convention);
            writer.out.bytes(b" ");
            writer.out.text(subject.name);
            writer.out.bytes(b"(");
            while let [parameter, rest @ ..] = parameters {
                if writer.readable {
                    writer.out.text(parameter.name);
                    writer.out.bytes(b": ");
                }
                writer.ty(parameter.ty, parameter.spelt_c_char);
                if let [_, ..] = rest {
                    writer.out.bytes(b", ");
                }
                parameters = rest;
            }
            writer.out.bytes(b")");
            writer.result(subject.ty, subject.spelt_c_char);
            writer.out.text(attributes);
        }
        Role::Static { mutable, .. } => {
            writer.out.bytes(if mutable || subject.ty.holds_cell() {
                b"static mut "
            } else {
                b"static "
            });
            writer.out.text(subject.name);
            writer.out.bytes(b": ");
            writer.ty(subject.ty, subject.spelt_c_char);
        }
        Role::Type => {
            writer.out.bytes(b"type ");
            writer.ty(subject.ty, false);
            if !subject.name.is_empty() {
                writer.out.bytes(b" as ");
                writer.out.text(subject.name);
            }
        }
    }
}
