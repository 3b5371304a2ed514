//! Types, laid out by the rules of the Rust Reference and with no help from the code under test.

use std::fmt::{self, Display};
use std::sync::Arc;

/// A type that has no parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    /// An unsigned integer of this many bytes.
    Unsigned(usize),
    /// A signed integer of this many bytes.
    Signed(usize),
    /// A float of this many bytes.
    Float(usize),
    /// `bool`.
    Bool,
    /// `*mut u8`, which points at nothing.
    Pointer,
}

/// The type of a parameter, a result or a field. It displays as Rust.
#[derive(Clone, Debug)]
pub enum Type {
    /// A number or a pointer.
    Scalar(Scalar),
    /// An element type and a length. Only a field is an array.
    Array(Arc<Type>, usize),
    /// A struct, a union or an enum.
    Named(Arc<Definition>),
}

/// A named type. Fields are called `f0`, `f1` and so on, and variants `V0`, `V1`.
#[derive(Clone, Debug)]
pub struct Definition {
    /// The same in Rust and in C.
    pub name: String,
    /// Its kind and its fields.
    pub body: Body,
    /// The `N` of `repr(packed(N))`.
    pub packed: Option<usize>,
    /// The `N` of `repr(align(N))`.
    pub aligned: Option<usize>,
}

/// What a [`Definition`] consists of.
#[derive(Clone, Debug)]
pub enum Body {
    /// A `repr(C)` struct.
    Struct(Vec<Type>),
    /// A `repr(C)` union.
    Union(Vec<Type>),
    /// A `repr(transparent)` struct.
    Transparent(Type),
    /// An enum whose discriminants count from 1, since a misplaced zero often still reads as zero.
    Enum {
        /// The integer in its `repr`.
        tag: Scalar,
        /// Whether `C` is in its `repr` too, which puts the fields in a union after the tag.
        is_c: bool,
        /// The fields of each variant.
        variants: Vec<Vec<Type>>,
    },
}

/// One byte of a value: the bits that are set, and those that may be. Padding is `None`.
pub(super) type Byte = Option<(u8, u8)>;

const ANY: Byte = Some((0, 0xff));

pub(super) struct Layout {
    pub(super) align: usize,
    /// The bytes of a valid value: one list, or several where there are variants to choose from.
    pub(super) patterns: Vec<Vec<Byte>>,
}

impl Type {
    /// Its size in bytes, on a 64-bit target.
    pub fn size(&self) -> usize {
        self.layout().size()
    }

    /// Whether the last byte that is not padding lies at `offset` or beyond.
    pub fn has_data_from(&self, offset: usize) -> bool {
        self.layout().patterns.iter().any(|bytes| bytes.iter().skip(offset).any(Option::is_some))
    }

    pub(super) fn layout(&self) -> Layout {
        match self {
            Self::Scalar(scalar) => scalar.layout(),
            Self::Array(element, length) => {
                Layout::sequence((0..*length).map(|_| element.layout()), usize::MAX)
            }
            Self::Named(definition) => definition.layout(),
        }
    }
}

impl Body {
    /// The fields, with those of every variant.
    pub fn fields(&self) -> Vec<&Type> {
        match self {
            Self::Struct(fields) | Self::Union(fields) => fields.iter().collect(),
            Self::Transparent(field) => vec![field],
            Self::Enum { variants, .. } => variants.iter().flatten().collect(),
        }
    }
}

impl Scalar {
    fn layout(self) -> Layout {
        let bytes = match self {
            Self::Unsigned(size) | Self::Signed(size) => vec![ANY; size],
            // A clear bit in the exponent: not every language keeps the bits of a NaN.
            Self::Float(size) => [vec![ANY; size - 1], vec![Some((0, 0xbf))]].concat(),
            Self::Bool => vec![Some((0, 1))],
            Self::Pointer => vec![ANY; 8],
        };
        Layout { align: bytes.len(), patterns: vec![bytes] }
    }
}

impl Definition {
    fn layout(&self) -> Layout {
        let packed = self.packed.unwrap_or(usize::MAX);
        let layout = match &self.body {
            Body::Struct(fields) => Layout::sequence(fields.iter().map(Type::layout), packed),
            Body::Transparent(field) => field.layout(),
            Body::Union(fields) => {
                // Any bytes are a valid union, so every member is filled at once.
                let all = Layout::choice(fields.iter().map(Type::layout), packed);
                let byte = |at: usize| all.patterns.iter().find_map(|bytes| bytes[at]).and(ANY);
                Layout { align: all.align, patterns: vec![(0..all.size()).map(byte).collect()] }
            }
            Body::Enum { tag, is_c, variants } => enum_layout(*tag, *is_c, variants),
        };
        let align = layout.align.max(self.aligned.unwrap_or(1));
        layout.padded(align)
    }
}

fn enum_layout(tag: Scalar, is_c: bool, variants: &[Vec<Type>]) -> Layout {
    let record = |fields: &[Type]| Layout::sequence(fields.iter().map(Type::layout), usize::MAX);
    let payload_align = variants.iter().map(|fields| record(fields).align).max().unwrap_or(1);
    let variant = |(number, fields): (usize, &Vec<Type>)| {
        let mut tag = tag.layout();
        tag.patterns[0].fill(Some((0, 0)));
        tag.patterns[0][0] = Some((number as u8 + 1, 0));
        let rest = match is_c {
            true => vec![record(fields).padded(payload_align)],
            false => fields.iter().map(Type::layout).collect(),
        };
        Layout::sequence([tag].into_iter().chain(rest), usize::MAX)
    };
    Layout::choice(variants.iter().enumerate().map(variant), usize::MAX)
}

impl Layout {
    pub(super) fn size(&self) -> usize {
        self.patterns[0].len()
    }

    /// One part after another, each aligned to `packed` at most.
    fn sequence(parts: impl Iterator<Item = Self>, packed: usize) -> Self {
        let parts: Vec<Self> = parts.collect();
        let pattern = |number: usize| {
            let mut bytes = Vec::new();
            for part in &parts {
                bytes.resize(bytes.len().next_multiple_of(part.align.min(packed)), None);
                bytes.extend(&part.patterns[number % part.patterns.len()]);
            }
            bytes
        };
        let count = parts.iter().map(|part| part.patterns.len()).max().unwrap_or(1);
        let align = parts.iter().map(|part| part.align.min(packed)).max().unwrap_or(1);
        Self { align, patterns: (0..count).map(pattern).collect() }.padded(align)
    }

    /// Any one of the parts.
    fn choice(parts: impl Iterator<Item = Self>, packed: usize) -> Self {
        let (mut align, mut patterns) = (1, Vec::new());
        for part in parts {
            align = align.max(part.align.min(packed));
            patterns.extend(part.patterns);
        }
        Self { align, patterns }.padded(align)
    }

    fn padded(self, align: usize) -> Self {
        let mut patterns = self.patterns;
        let size = patterns.iter().map(Vec::len).max().unwrap_or(0).next_multiple_of(align);
        patterns.iter_mut().for_each(|bytes| bytes.resize(size, None));
        Self { align, patterns }
    }
}

impl Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unsigned(size) => write!(f, "u{}", size * 8),
            Self::Signed(size) => write!(f, "i{}", size * 8),
            Self::Float(size) => write!(f, "f{}", size * 8),
            Self::Bool => f.write_str("bool"),
            Self::Pointer => f.write_str("*mut u8"),
        }
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Scalar(scalar) => scalar.fmt(f),
            Self::Array(element, length) => write!(f, "[{element}; {length}]"),
            Self::Named(definition) => f.write_str(&definition.name),
        }
    }
}

/// The declaration in Rust.
impl Display for Definition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |fields: &[Type]| -> String {
            fields.iter().enumerate().map(|(index, ty)| format!("f{index}: {ty}, ")).collect()
        };
        let (repr, keyword, members) = match &self.body {
            Body::Struct(fields) => ("C".into(), "struct", list(fields)),
            Body::Union(fields) => ("C".into(), "union", list(fields)),
            Body::Transparent(field) => ("transparent".into(), "struct", format!("f0: {field} ")),
            Body::Enum { tag, is_c, variants } => {
                let variant = |(index, fields): (usize, &Vec<Type>)| match fields.len() {
                    0 => format!("V{index} = {}, ", index + 1),
                    _ => format!("V{index} {{ {}}} = {}, ", list(fields), index + 1),
                };
                let repr = format!("{}{tag}", if *is_c { "C, " } else { "" });
                (repr, "enum", variants.iter().enumerate().map(variant).collect())
            }
        };
        let packed = self.packed.map(|bytes| format!(", packed({bytes})")).unwrap_or_default();
        let aligned = self.aligned.map(|bytes| format!(", align({bytes})")).unwrap_or_default();
        write!(f, "#[repr({repr}{packed}{aligned})] {keyword} {} {{ {members}}}", self.name)
    }
}
