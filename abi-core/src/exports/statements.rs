//! Writes a whole ABI as manifest text, at compile time.

use super::item::{Item, Role};
use crate::layout::FieldLayout;
use crate::layout::canonical::{Graph, Writer};
use abi_manifest::text::Sink;

const FIRST_LINE: &[u8] = b"abi-manifest 1\n";
const MAX_ALIASES: usize = 4096;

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
        let mut aliases = [""; MAX_ALIASES];
        writer.aliases = self.aliases(&mut aliases);
        writer.out.bytes(FIRST_LINE);
        writer.doc(b"", self.doc);
        self.identity(&mut writer);
        writer.out.bytes(b"hash ");
        writer.out.hexadecimal(hash, 16);
        writer.out.bytes(b"\n");
        self.contents(&mut writer);
        writer.out.bytes(b"\nend\n");
        let (len, needs_format_2) = (writer.out.len, writer.needs_format_2);
        if needs_format_2 && !buffer.is_empty() {
            buffer[FIRST_LINE.len() - 2] = b'2';
        }
        len
    }

    const fn aliases<'a>(&self, names: &'a mut [&'static str]) -> &'a [&'static str] {
        let (mut items, mut count) = (self.items, 0);
        // Types come last.
        while let [rest @ .., Item { role: Role::Type { alias }, .. }] = items {
            if !alias.is_empty() {
                assert!(count < MAX_ALIASES, "an ABI may have 4096 aliases at most");
                (names[count], count) = (alias, count + 1);
            }
            items = rest;
        }
        names.split_at(count).0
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
            match item.role {
                Role::Function { parameters, .. } => spelling(writer, parameters, &item.subject),
                Role::Static { .. } => writer.spelling(b"", item.subject.spelt),
                Role::Constant(_) | Role::Type { .. } => {}
            }
            writer.needs_format_2 |= item.is_optional();
            statement(writer, item);
            writer.out.bytes(b"\n");
            items = rest;
        }
        writer.definitions();
    }
}

/// A digest of one entry's statement.
pub(super) const fn digest(item: &Item) -> u64 {
    let mut writer = Writer::new(Sink::hashing(), None, false);
    statement(&mut writer, item);
    writer.out.hash
}

/// The hint on how a signature was written, if any part of it needs one.
const fn spelling(writer: &mut Writer<'_, '_>, parameters: &[FieldLayout], result: &FieldLayout) {
    let (mut is_needed, mut rest) = (writer.needs_spelling(result.spelt), parameters);
    while let [parameter, others @ ..] = rest {
        (is_needed, rest) = (is_needed || writer.needs_spelling(parameter.spelt), others);
    }
    if !is_needed {
        return;
    }
    writer.out.bytes(b"//// spelt (");
    rest = parameters;
    while let [parameter, others @ ..] = rest {
        writer.out.text(parameter.spelt.text);
        writer.out.bytes(if others.is_empty() { b"" } else { b", " });
        rest = others;
    }
    writer.out.bytes(b") -> ");
    writer.out.text(result.spelt.text);
    writer.out.bytes(b"\n");
}

const fn statement(writer: &mut Writer<'_, '_>, Item { subject, role }: &Item) {
    match *role {
        Role::Constant(stored) => {
            writer.out.bytes(b"const ");
            writer.out.text(subject.name);
            writer.out.bytes(b": ");
            stored.write(writer, subject);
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
                writer.ty(parameter.ty, parameter.spelt.has_c_char);
                if let [_, ..] = rest {
                    writer.out.bytes(b", ");
                }
                parameters = rest;
            }
            writer.out.bytes(b")");
            writer.result(subject.ty, subject.spelt.has_c_char);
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
            writer.ty(subject.ty, subject.spelt.has_c_char);
        }
        Role::Type { .. } => {
            writer.out.bytes(b"type ");
            writer.ty(subject.ty, subject.spelt.has_c_char);
            if !subject.name.is_empty() {
                writer.out.bytes(b" as ");
                writer.out.text(subject.name);
            }
        }
    }
}
