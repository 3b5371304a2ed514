//! Writes types and their definitions as manifest text, which is also what the hash digests.
//!
//! Users store both, so the output must never change: see `docs/manifest-format.md`.

use super::descriptor::{
    Body, Definition, FieldLayout, PointerKind, Shape, Spelt, TypeLayout, Variant,
};
pub(crate) use super::graph::Graph;
use super::message::Message;
use super::{Kind, describe};
use abi_manifest::text::{Sink, fnv1a};

const C_CHAR: &TypeLayout = describe::<core::ffi::c_char>();

pub(crate) const fn hash_of(ty: &'static TypeLayout) -> u64 {
    let mut graph = Graph::new();
    let mut writer = Writer::hashing(&mut graph);
    writer.out.bytes(b"type ");
    writer.ty(ty, false);
    if !ty.opaque {
        writer.size_and_align(ty);
    }
    writer.out.bytes(b"\n");
    writer.definitions();
    writer.out.hash
}

/// A type as a manifest writes it, cut short if it is very long.
pub(crate) const fn spell(ty: &TypeLayout) -> Message {
    let mut message = Message::new();
    let mut writer = Writer::new(Sink::copying(&mut message.buffer), None, true);
    writer.ty(ty, false);
    message.len = writer.out.filled;
    message
}

pub(crate) struct Writer<'w, 'a> {
    pub(crate) out: Sink<'w>,
    graph: Option<&'w mut Graph<'a>>,
    /// Whether to write what the hash leaves out: docs, layout, and the spelling of `c_char`.
    pub(crate) readable: bool,
    /// The names that the ABI's aliases have in Rust.
    pub(crate) aliases: &'w [&'static str],
    /// Whether something was written that format 1 cannot say.
    pub(crate) needs_format_2: bool,
}

impl<'w, 'a> Writer<'w, 'a> {
    pub(crate) const fn new(
        out: Sink<'w>,
        graph: Option<&'w mut Graph<'a>>,
        readable: bool,
    ) -> Self {
        Self { out, graph, readable, aliases: &[], needs_format_2: false }
    }

    pub(crate) const fn hashing(graph: &'w mut Graph<'a>) -> Self {
        Self::new(Sink::hashing(), Some(graph), false)
    }

    pub(crate) const fn copying(graph: &'w mut Graph<'a>, buffer: &'w mut [u8]) -> Self {
        Self::new(Sink::copying(buffer), Some(graph), true)
    }

    pub(crate) const fn ty(&mut self, ty: &'a TypeLayout, spelt_c_char: bool) {
        let (before, inner, after): (&[u8], _, &[u8]) = match ty.shape {
            Shape::Primitive(name, _) if spelt_c_char && self.readable && ty.id == C_CHAR.id => {
                self.out.bytes(b"c_char(");
                self.out.text(name);
                return self.out.bytes(b")");
            }
            Shape::Primitive(name, _) => return self.out.text(name),
            Shape::Named(link) => return self.named(ty, link.get()),
            Shape::Constant(value) => return self.out.integer(value, true),
            Shape::Array(element, len) => {
                self.out.bytes(b"[");
                self.ty(element, spelt_c_char);
                self.out.bytes(b"; ");
                self.out.number(len as u128);
                return self.out.bytes(b"]");
            }
            Shape::Function(signature) => {
                self.out.bytes(b"fn");
                self.convention(signature.convention);
                self.out.bytes(b"(");
                self.list(signature.parameters, spelt_c_char);
                if signature.variadic {
                    self.out.bytes(if signature.parameters.is_empty() { b"..." } else { b", ..." });
                }
                self.out.bytes(b")");
                return self.result(signature.result, spelt_c_char);
            }
            Shape::Pointer(PointerKind::Const, to) => (b"*const ", to, b""),
            Shape::Pointer(PointerKind::Mut, to) => (b"*mut ", to, b""),
            Shape::Pointer(PointerKind::Shared, to) => (b"&", to, b""),
            Shape::Pointer(PointerKind::Unique, to) => (b"&mut ", to, b""),
            Shape::Pointer(PointerKind::NonNull, to) => (b"nonnull(", to, b")"),
            #[cfg(feature = "alloc")]
            Shape::Pointer(PointerKind::Box, to) => (b"box(", to, b")"),
            Shape::Pointer(PointerKind::Gc, to) => (b"gc(", to, b")"),
            Shape::Optional(inner) => (b"?", inner, b""),
            Shape::NonZero(inner) => (b"nonzero(", inner, b")"),
            Shape::Atomic(inner) => (b"atomic(", inner, b")"),
            Shape::Flexible(element) => (b"[", element, b"]"),
            Shape::Unreached if self.graph.is_none() => return self.out.bytes(b"_"),
            Shape::Unreached => panic!(
                "a type lies more than 20 pointers and generic types deep: \
                 put a type that is not generic on the way to it, or make one opaque"
            ),
        };
        self.out.bytes(before);
        self.ty(inner, spelt_c_char);
        if let [_, ..] = after {
            self.out.bytes(after);
        }
    }

    const fn named(&mut self, ty: &'a TypeLayout, definition: &'static Definition) {
        let ordinal = match &mut self.graph {
            Some(graph) => graph.mention(ty, definition),
            None => 1,
        };
        self.out.text(definition.name);
        if let [_, ..] = definition.arguments {
            self.out.bytes(b"<");
            self.list(definition.arguments, false);
            self.out.bytes(b">");
        }
        if ordinal > 1 {
            self.out.bytes(b"#");
            self.out.number(ordinal as u128);
        }
    }

    const fn list(&mut self, mut types: &[&'static TypeLayout], spelt_c_char: bool) {
        while let [ty, rest @ ..] = types {
            self.ty(ty, spelt_c_char);
            if let [_, ..] = rest {
                self.out.bytes(b", ");
            }
            types = rest;
        }
    }

    pub(crate) const fn convention(&mut self, convention: &str) {
        if !matches!(convention.as_bytes(), b"C") {
            self.out.bytes(b" \"");
            self.out.text(convention);
            self.out.bytes(b"\"");
        }
    }

    pub(crate) const fn result(&mut self, ty: &'static TypeLayout, spelt_c_char: bool) {
        if !matches!(ty.shape, Shape::Primitive(_, Kind::Unit)) {
            self.out.bytes(b" -> ");
            self.ty(ty, spelt_c_char);
        }
    }

    const fn size_and_align(&mut self, ty: &TypeLayout) {
        self.out.bytes(b" size ");
        self.out.number(ty.size as u128);
        self.out.bytes(b" align ");
        self.out.number(ty.align as u128);
    }

    /// Starts a statement: its docs and its indentation, or a blank line before one at the margin.
    pub(crate) const fn begin(&mut self, indent: &[u8], doc: &str) {
        if self.readable {
            if indent.is_empty() {
                self.out.bytes(b"\n");
            }
            self.doc(indent, doc);
            self.out.bytes(indent);
        }
    }

    /// Whether a header needs to know how the type was written.
    pub(crate) const fn needs_spelling(&self, Spelt { text, is_always_needed, .. }: Spelt) -> bool {
        if !self.readable || self.aliases.is_empty() {
            return self.readable && is_always_needed;
        }
        let mut rest = text.as_bytes();
        while let [_, ..] = rest {
            let mut len = 0;
            while len < rest.len() && !matches!(rest[len], b' '..=b'/' | b'>') {
                len += 1;
            }
            let (word, mut aliases) = (rest.split_at(len).0, self.aliases);
            while let [alias, others @ ..] = aliases {
                if alias.len() == len && fnv1a(alias.as_bytes()) == fnv1a(word) {
                    return true;
                }
                aliases = others;
            }
            rest = rest.split_at(if len == 0 { 1 } else { len }).1;
        }
        is_always_needed
    }

    /// After `begin`: the hint, if it is needed.
    pub(crate) const fn spelling(&mut self, indent: &[u8], spelt: Spelt) {
        if self.needs_spelling(spelt) {
            self.out.bytes(b"//// spelt ");
            self.out.text(spelt.text);
            self.out.bytes(b"\n");
            self.out.bytes(indent);
        }
    }

    /// Each line of `doc` ends in a line feed. The macros see to that.
    pub(crate) const fn doc(&mut self, indent: &[u8], doc: &str) {
        let mut rest = doc.as_bytes();
        let mut at_margin = true;
        while let [_, ..] = rest {
            if at_margin {
                self.out.bytes(indent);
                self.out.bytes(b"///");
            }
            let (mut tail, mut plain) = (rest, 0);
            while let [b'\t' | b' '..=b'~' | 0x80.., after @ ..] = tail {
                (tail, plain) = (after, plain + 1);
            }
            self.out.bytes(rest.split_at(plain).0);
            let [control, after @ ..] = tail else { panic!("a doc comment must end its line") };
            at_margin = *control == b'\n';
            self.out.bytes(if at_margin { b"\n" } else { b" " });
            rest = after;
        }
    }

    /// Defines every type mentioned so far, and those that they mention.
    pub(crate) const fn definitions(&mut self) {
        while let Some(graph) = &mut self.graph
            && let Some(ty) = graph.next_undefined()
            && let Shape::Named(link) = ty.shape
        {
            self.definition(ty, link.get());
        }
    }

    const fn definition(&mut self, ty: &'a TypeLayout, definition: &'static Definition) {
        self.begin(b"", definition.doc);
        self.out.bytes(match definition.body {
            Body::Struct { .. } => b"struct ",
            Body::Union { .. } => b"union ",
            Body::Transparent { .. } => b"transparent ",
            Body::Enum { .. } => b"enum ",
            Body::Opaque => b"opaque ",
        });
        self.named(ty, definition);
        if !ty.opaque {
            self.size_and_align(ty);
        }
        self.needs_format_2 |= !definition.growth.is_empty();
        match definition.body {
            Body::Struct { packed: packed @ 1.. } | Body::Union { packed: packed @ 1.. } => {
                self.out.bytes(b" packed ");
                self.out.number(packed as u128);
            }
            Body::Enum { tag, inline, mut variants } => {
                self.out.bytes(b" tag ");
                self.ty(tag, false);
                self.end_line(if inline { " inline" } else { definition.growth });
                while let [variant, rest @ ..] = variants {
                    self.variant(variant, tag);
                    if variant.start < variant.end {
                        self.fields(b"    ", definition.fields_of(variant), 0);
                    }
                    variants = rest;
                }
                return;
            }
            _ => {}
        }
        self.end_line(definition.growth);
        let Body::Transparent { mut flags } = definition.body else {
            return self.fields(b"  ", definition.fields, 0);
        };
        self.fields(b"  ", definition.fields, 1);
        while let [flag, rest @ ..] = flags {
            // A flag with no name only reserves bits.
            if !flag.name.is_empty() {
                self.needs_format_2 = true;
                self.variant(flag, ty);
            }
            flags = rest;
        }
    }

    const fn end_line(&mut self, words: &str) {
        // Const evaluation counts each call against its limit, and most lines have no such words.
        if let [_, ..] = words.as_bytes() {
            self.out.text(words);
        }
        self.out.bytes(b"\n");
    }

    const fn variant(&mut self, variant: &Variant, integer: &TypeLayout) {
        self.begin(b"  ", variant.doc);
        self.out.bytes(b"variant ");
        self.out.text(variant.name);
        self.out.bytes(b" = ");
        self.out.integer(variant.discriminant, matches!(integer.kind(), Kind::Signed));
        self.out.bytes(b"\n");
    }

    const fn fields(
        &mut self,
        indent: &[u8],
        mut fields: &'static [FieldLayout],
        least_size: usize,
    ) {
        while let [field, rest @ ..] = fields {
            if field.ty.size >= least_size {
                self.begin(indent, field.doc);
                self.spelling(indent, field.spelt);
                self.out.bytes(b"field ");
                self.out.text(field.name);
                self.out.bytes(b" at ");
                self.out.number(field.offset as u128);
                self.out.bytes(b": ");
                self.ty(field.ty, field.spelt.has_c_char);
                self.end_line(field.presence);
            }
            fields = rest;
        }
    }
}
