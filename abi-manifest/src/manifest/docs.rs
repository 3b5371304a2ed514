//! The comment lines before a statement: its docs, and hints on how other languages should show it.
//!
//! A hint changes no layout and no hash. A reader that does not know one takes it for a doc line.

use super::prelude::*;
use core::fmt::{self, Display};
use core::ops::Deref;

/// Derefs to the lines of the doc comment, which are free of control characters.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Docs {
    pub lines: Vec<String>,
    pub hints: Vec<Hint>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Hint {
    CName(CName),
    /// What the C names of a type's variants start with.
    CPrefix(String),
    /// The system's header that declares the type.
    Header(String),
    /// That header has no field of this name.
    Private,
    /// The listed type is an alias, which spellings mention by this name.
    Alias(String),
    Spelt(Spelling),
    Deprecated(String),
    MustUse,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct CName {
    /// `struct`, `union` or `enum`, where the name is a tag.
    pub keyword: Option<&'static str>,
    pub name: String,
}

/// How a type was written, as far as that may name an alias. It is believed only where it fits the type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Spelling {
    Unknown,
    Name(String),
    /// A pointer or an array.
    Around(Box<Spelling>),
    /// A parameter with no name has `_`.
    Function {
        names: Vec<String>,
        parameters: Vec<Spelling>,
        result: Box<Spelling>,
    },
}

pub(super) static NO_DOCS: Docs = Docs { lines: Vec::new(), hints: Vec::new() };

macro_rules! lookups {
    ($($name:ident: $variant:ident -> $ty:ty;)*) => {$(
        pub(super) fn $name(&self) -> Option<&$ty> {
            self.hints.iter().find_map(|hint| match hint {
                Hint::$variant(value) => Some(value as &$ty),
                _ => None,
            })
        }
    )*};
}

impl Docs {
    pub(super) fn line(text: impl Into<String>) -> Self {
        Self { lines: vec![text.into()], hints: Vec::new() }
    }

    lookups! {
        c_name: CName -> CName;
        c_prefix: CPrefix -> str;
        header: Header -> str;
        alias: Alias -> str;
        spelt: Spelt -> Spelling;
        deprecated: Deprecated -> str;
    }

    pub(super) fn spelling(&self) -> &Spelling {
        self.spelt().unwrap_or(&Spelling::Unknown)
    }

    pub(super) fn has(&self, hint: &Hint) -> bool {
        self.hints.contains(hint)
    }
}

impl Deref for Docs {
    type Target = [String];

    fn deref(&self) -> &[String] {
        &self.lines
    }
}

impl Spelling {
    /// Of the pointee or the element.
    pub(super) fn inner(&self) -> &Self {
        if let Self::Around(inner) = self { inner } else { &Self::Unknown }
    }

    pub(super) fn parameter(&self, index: usize) -> &Self {
        let Self::Function { parameters, .. } = self else { return &Self::Unknown };
        parameters.get(index).unwrap_or(&Self::Unknown)
    }

    pub(super) fn parameter_names(&self) -> &[String] {
        if let Self::Function { names, .. } = self { names } else { &[] }
    }

    pub(super) fn result(&self) -> &Self {
        if let Self::Function { result, .. } = self { result } else { &Self::Unknown }
    }

    /// Every type name in it.
    pub(super) fn words(&self) -> Vec<&str> {
        match self {
            Self::Unknown => Vec::new(),
            Self::Name(name) => vec![name],
            Self::Around(inner) => inner.words(),
            Self::Function { parameters, result, .. } => {
                parameters.iter().chain([&**result]).flat_map(Self::words).collect()
            }
        }
    }
}

impl Display for Hint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::CName(name) => write!(f, "c_name {name}"),
            Self::CPrefix(prefix) => write!(f, "c_prefix \"{prefix}\""),
            Self::Header(path) => write!(f, "header {path}"),
            Self::Private => f.write_str("private"),
            Self::Alias(name) => write!(f, "alias {name}"),
            Self::Spelt(spelling) => write!(f, "spelt {spelling}"),
            Self::Deprecated(note) => f.write_str(format!("deprecated {note}").trim_end()),
            Self::MustUse => f.write_str("must_use"),
        }
    }
}

impl Display for CName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.keyword.iter().try_for_each(|keyword| write!(f, "{keyword} "))?;
        f.write_str(&self.name)
    }
}

impl Display for Spelling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown => f.write_str("_"),
            Self::Name(name) => f.write_str(name),
            Self::Around(inner) => write!(f, "*{inner}"),
            Self::Function { names, parameters, result } => {
                let each = names.iter().zip(parameters).map(|(name, ty)| match name.as_str() {
                    "_" => ty.to_string(),
                    _ => format!("{name}: {ty}"),
                });
                write!(f, "({}) -> {result}", each.collect::<Vec<_>>().join(", "))
            }
        }
    }
}
