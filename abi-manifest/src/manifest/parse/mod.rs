//! From text to manifests, one statement at a time.

mod cursor;
mod decode;
mod growth;
mod hints;
mod validate;

pub(super) use cursor::is_identifier;
pub(super) use decode::{decode, printable};

use super::docs::Docs;
use super::model::{
    Constant, Definition, Definitions, Field, Function, Kind, Line, Listed, Static, Target, Variant,
};
use super::order::sort_by;
use super::prelude::*;
use super::types::{Scalar, Type};
use super::{Manifest, ReadError, ReadErrorKind};
use core::{fmt, iter, ops::RangeFrom, str};
use cursor::Cursor;

/// The newest format that this version reads.
const FORMAT: u32 = 2;

const MAGIC: &str = "abi-manifest";

pub(super) const MAX_TEXT_BYTES: usize = 64 << 20;
const MAX_LINE_BYTES: usize = 64 << 10;
const MAX_NAME_BYTES: usize = 1024;
/// Bounds every recursion over a type expression.
const MAX_NESTING: usize = 64;
/// Bounds how many types a diff may pair one type with.
const MAX_ORDINAL: u32 = 64;
/// Rust's own limit.
const MAX_ALIGN: u64 = 1 << 29;

fn not_a_manifest() -> ReadError {
    let message = format!("this is not a manifest, which starts with `{MAGIC}`");
    ReadError::new(ReadErrorKind::Missing, message)
}

pub(super) fn too_large(what: fmt::Arguments<'_>) -> ReadError {
    ReadError::new(ReadErrorKind::TooLarge, format!("{what}, which is the limit"))
}

pub(super) fn manifests(text: &str) -> Result<Vec<Manifest>, ReadError> {
    if text.trim_matches(is_padding).is_empty() {
        return Err(ReadError::new(ReadErrorKind::Missing, "the text is empty"));
    }
    if !starts_as_manifest(text) {
        return Err(not_a_manifest());
    }
    let mut reader = Reader { lines: text.lines().zip(1..), line: 0 };
    let mut all = Vec::new();
    while let Some(manifest) = reader.manifest().map_err(|error| error.at(reader.line))? {
        all.push(manifest);
    }
    Ok(all)
}

/// A linker pads with NULs, each of several joined files may have a byte-order mark, and DOS tools
/// end a file with Ctrl-Z.
fn is_padding(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\0' | '\u{feff}' | '\x1a')
}

fn is_conflict_marker(line: &str) -> bool {
    ["<<<<<<<", "|||||||", "=======", ">>>>>>>"].iter().any(|marker| line.starts_with(marker))
}

/// Tells a manifest, however damaged further on, from some other kind of file.
fn starts_as_manifest(text: &str) -> bool {
    let text = text.trim_start_matches(is_padding);
    text.starts_with(MAGIC) || (is_conflict_marker(text) && text.contains(MAGIC))
}

struct Reader<'a> {
    lines: iter::Zip<str::Lines<'a>, RangeFrom<usize>>,
    /// The last line read that was not blank.
    line: usize,
}

impl<'a> Reader<'a> {
    /// The next statement, and the doc comment before it.
    fn statement(&mut self) -> Result<Option<(Cursor<'a>, Docs)>, ReadError> {
        let mut docs = Docs::default();
        for (text, number) in &mut self.lines {
            let text = text.trim_matches(is_padding);
            if text.is_empty() {
                continue;
            }
            self.line = number;
            if let Some(hint) = text.strip_prefix("//// ").and_then(hints::hint) {
                docs.hints.push(hint);
            } else if let Some(doc) = text.strip_prefix("///") {
                // Most comments are one line, and `push` alone would take room for four.
                docs.lines.reserve_exact(usize::from(docs.is_empty()));
                docs.lines.push(printable(doc.strip_prefix(' ').unwrap_or(doc)));
            } else if is_conflict_marker(text) {
                return Err(ReadError::malformed(
                    "a merge-conflict marker; take either side, then write the lock file again",
                ));
            } else if text.len() > MAX_LINE_BYTES {
                return Err(too_large(format_args!("a statement is over {MAX_LINE_BYTES} bytes")));
            } else {
                return Ok(Some((Cursor::new(text), docs)));
            }
        }
        if docs == Docs::default() { Ok(None) } else { Err(truncated()) }
    }

    /// Reads a statement that must be there, and must use up its line.
    fn required<T>(
        &mut self,
        read: impl FnOnce(&mut Cursor<'a>, Docs, Line) -> Result<T, ReadError>,
    ) -> Result<T, ReadError> {
        let (mut cursor, docs) = self.statement()?.ok_or_else(truncated)?;
        let value = read(&mut cursor, docs, Line(self.line));
        let value = value.and_then(|value| cursor.finish().map(|()| value));
        // A last line that makes no sense was most likely cut short.
        value.map_err(|error| {
            let is_last = self.lines.clone().all(|(text, _)| text.trim().is_empty());
            if is_last && error.kind() == ReadErrorKind::Malformed { truncated() } else { error }
        })
    }

    fn manifest(&mut self) -> Result<Option<Manifest>, ReadError> {
        let Some((mut first, _)) = self.statement()? else { return Ok(None) };
        if !first.eat(MAGIC) {
            return Err(first.expected("`abi-manifest`, which starts a manifest"));
        }
        if first.finish().is_ok() {
            return Err(truncated());
        }
        let format = first.unsigned()?;
        match format {
            1..=FORMAT => first.finish()?,
            0 => return Err(ReadError::malformed("there is no format 0")),
            newer => {
                let message = format!(
                    "format {newer} is newer than format {FORMAT}, which this version reads; \
                     update abi-core and the abi command"
                );
                return Err(ReadError::new(ReadErrorKind::NewerFormat, message));
            }
        }
        let mut manifest = self.preamble()?;
        let mut definitions = Vec::new();
        while self.required(|cursor, docs, line| {
            if cursor.eat("end") {
                return Ok(false);
            }
            body_statement(&mut manifest, &mut definitions, cursor, docs, line).map(|()| true)
        })? {}
        sort_by(&mut manifest.constants, |a, b| a.name.cmp(&b.name));
        sort_by(&mut manifest.functions, |a, b| a.name.cmp(&b.name));
        sort_by(&mut manifest.statics, |a, b| a.name.cmp(&b.name));
        sort_by(&mut manifest.listed, |a, b| (&a.ty, &a.c_name).cmp(&(&b.ty, &b.c_name)));
        manifest.definitions = Definitions::new(definitions);
        if let (1, Some(line)) = (format, manifest.beyond_format_1()) {
            let message = "in format 1, a constant has an integer type, only an enum has variants, \
                 and nothing is optional or may grow";
            return Err(ReadError::malformed(message).at(line.0));
        }
        validate::manifest(&manifest)?;
        growth::validate(&manifest)?;
        Ok(Some(manifest))
    }

    fn preamble(&mut self) -> Result<Manifest, ReadError> {
        let (name, docs) = self.required(|cursor, docs, _| {
            cursor.expect("abi")?;
            let allowed = |c: char| c.is_ascii_alphanumeric() || "_-.".contains(c);
            Ok((cursor.token("the ABI's name", allowed, Some)?.to_owned(), docs))
        })?;
        let version = self.required(|cursor, _, _| {
            cursor.expect("version")?;
            cursor.unsigned()
        })?;
        let target = self.required(|cursor, _, line| target(cursor, line))?;
        let hash = self.required(|cursor, _, _| {
            cursor.expect("hash")?;
            cursor.token("16 hexadecimal digits", char::is_alphanumeric, |digits| {
                u64::from_str_radix(digits, 16).ok().filter(|_| digits.len() == 16)
            })
        })?;
        Ok(Manifest {
            name,
            docs,
            version,
            target,
            hash,
            constants: Vec::new(),
            functions: Vec::new(),
            statics: Vec::new(),
            listed: Vec::new(),
            definitions: Definitions::default(),
        })
    }
}

fn truncated() -> ReadError {
    ReadError::malformed("the manifest is truncated: it stops here, with no `end`")
}

fn target(cursor: &mut Cursor<'_>, line: Line) -> Result<Target, ReadError> {
    cursor.expect("target")?;
    cursor.expect("pointer")?;
    let pointer_bits = cursor.token("16, 32 or 64", char::is_alphanumeric, |digits| {
        digits.parse().ok().filter(|bits| [16, 32, 64].contains(bits))
    })?;
    cursor.expect("endian")?;
    let big_endian = cursor.eat("big");
    if !big_endian && !cursor.eat("little") {
        return Err(cursor.expected("`little` or `big`"));
    }
    Ok(Target { pointer_bits, big_endian, line })
}

fn body_statement(
    manifest: &mut Manifest,
    definitions: &mut Vec<Definition>,
    cursor: &mut Cursor<'_>,
    docs: Docs,
    line: Line,
) -> Result<(), ReadError> {
    if cursor.eat("field") {
        let fields = definitions.last_mut().and_then(|owner| match owner.kind {
            Kind::Opaque => None,
            Kind::Enum { .. } => owner.variants.last_mut().map(|variant| &mut variant.fields),
            _ => Some(&mut owner.fields),
        });
        let fields = fields.ok_or_else(|| {
            ReadError::malformed("a field must follow a struct, a union or a variant")
        })?;
        let name = cursor.field_name()?.into();
        cursor.expect("at")?;
        let offset = cursor.unsigned()?;
        cursor.expect(":")?;
        let (ty, presence) = (cursor.ty()?, growth::of_field(cursor)?);
        fields.push(Field { name, offset, ty, presence, docs, line });
    } else if cursor.eat("variant") {
        let owner = definitions.last_mut().filter(|owner| owner.variant_type().is_some());
        let owner = owner.ok_or_else(|| ReadError::malformed("a variant must follow an enum"))?;
        let name = cursor.name()?.into();
        cursor.expect("=")?;
        let discriminant = cursor.number()?;
        owner.variants.push(Variant { name, discriminant, fields: Vec::new(), docs, line });
    } else if cursor.eat("const") {
        let name = cursor.name()?.into();
        cursor.expect(":")?;
        let ty = cursor.ty()?;
        cursor.expect("=")?;
        manifest.constants.push(Constant { name, ty, value: cursor.value()?, docs, line });
    } else if cursor.eat("fn") {
        manifest.functions.push(function(cursor, docs, line)?);
    } else if cursor.eat("static") {
        let mut ahead = *cursor;
        let mutable = ahead.symbol()? == "mut" && !ahead.sees(":") && cursor.eat("mut");
        let name = cursor.symbol()?.into();
        cursor.expect(":")?;
        manifest.statics.push(Static { name, mutable, ty: cursor.ty()?, docs, line });
    } else if cursor.eat("type") {
        let ty = cursor.ty()?;
        let c_name = cursor.eat("as").then(|| cursor.name()).transpose()?.map(String::from);
        manifest.listed.push(Listed { ty, c_name, docs, line });
    } else {
        definitions.push(definition(cursor, docs, line)?);
    }
    Ok(())
}

fn function(cursor: &mut Cursor<'_>, docs: Docs, line: Line) -> Result<Function, ReadError> {
    let convention = cursor.convention()?;
    let name = cursor.symbol()?.into();
    let mut parameter_names = Vec::new();
    let signature = cursor.signature(convention, Some(&mut parameter_names))?;
    let swiftcall_first = cursor.eat("swiftcall");
    let returns_twice = cursor.eat("returns_twice");
    let swiftcall = swiftcall_first || cursor.eat("swiftcall");
    let optional = cursor.eat("optional");
    Ok(Function {
        name,
        signature,
        parameter_names,
        returns_twice,
        swiftcall,
        optional,
        docs,
        line,
    })
}

fn definition(cursor: &mut Cursor<'_>, docs: Docs, line: Line) -> Result<Definition, ReadError> {
    let plain = [Kind::Struct, Kind::Union, Kind::Transparent, Kind::Opaque];
    let plain = plain.into_iter().find(|kind| cursor.eat(kind.keyword()));
    if plain.is_none() && !cursor.eat("enum") {
        return Err(cursor.expected("a statement or `end`"));
    }
    let start = *cursor;
    let Type::Named(name) = cursor.ty()? else {
        return Err(start.expected("a name that no built-in type has"));
    };
    let (mut size, mut align) = (0, 1);
    if plain != Some(Kind::Opaque) {
        cursor.expect("size")?;
        size = cursor.unsigned()?;
        cursor.expect("align")?;
        align = alignment(cursor)?;
    }
    let kind = match plain {
        Some(kind) => kind,
        None => {
            cursor.expect("tag")?;
            let tag = cursor.token("an integer type", char::is_alphanumeric, |name| {
                Scalar::from_name(name)?.as_int()
            })?;
            Kind::Enum { tag, inline: cursor.eat("inline") }
        }
    };
    let is_packed = matches!(kind, Kind::Struct | Kind::Union) && cursor.eat("packed");
    let packed = is_packed.then(|| alignment(cursor)).transpose()?;
    let (growth, fields, variants) = (growth::of_definition(cursor, kind), Vec::new(), Vec::new());
    Ok(Definition { name, kind, size, align, packed, growth, fields, variants, docs, line })
}

fn alignment(cursor: &mut Cursor<'_>) -> Result<u64, ReadError> {
    cursor.token("a power of two up to 2^29", char::is_alphanumeric, |digits| {
        digits.parse().ok().filter(|&align: &u64| align.is_power_of_two() && align <= MAX_ALIGN)
    })
}
