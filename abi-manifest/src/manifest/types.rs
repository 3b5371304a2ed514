//! Type expressions, and how a manifest spells them.

use super::prelude::*;
use core::fmt::{self, Display};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Type {
    Named(Named),
    Scalar(Scalar),
    Void,
    Unit,
    /// Only directly inside `Gc`.
    Str,
    Pointer(PointerKind, Box<Type>),
    Gc(Box<Type>),
    NonZero(Box<Type>),
    Atomic(Box<Type>),
    Nullable(Box<Type>),
    Array(Box<Type>, u64),
    /// A flexible array member; directly inside `Gc`, a slice.
    Flexible(Box<Type>),
    Function(Box<Signature>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Scalar {
    Int(Int),
    /// `CChar` has no stated sign; `core::ffi::c_char` has the target's.
    CChar {
        signed: Option<bool>,
    },
    F32,
    F64,
    Bool,
    Char,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Int {
    pub signed: bool,
    /// `None` for the width of a pointer.
    pub bits: Option<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum PointerKind {
    Const,
    Mut,
    Shared,
    Exclusive,
    NonNull,
    Box,
}

/// A reference to a definition.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Named {
    pub name: String,
    pub arguments: Vec<Argument>,
    /// Tells apart different types of one name. The first is 1.
    pub ordinal: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Argument {
    Type(Type),
    Const(Number),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Signature {
    /// `None` for C.
    pub convention: Option<String>,
    pub parameters: Vec<Type>,
    pub variadic: bool,
    /// `None` for a function that never returns.
    pub result: Option<Type>,
}

/// Any value of `i128` or `u128`. Zero is not negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Number {
    pub negative: bool,
    pub magnitude: u128,
}

impl Type {
    pub(super) const BYTE: Self = Self::int(false, 8);
    pub(super) const USIZE: Self = Self::Scalar(Scalar::Int(Int { signed: false, bits: None }));

    pub(super) const fn int(signed: bool, bits: u8) -> Self {
        Self::Scalar(Scalar::Int(Int { signed, bits: Some(bits) }))
    }

    /// The types that this one is written with.
    pub(super) fn parts(&self) -> Vec<&Type> {
        match self {
            Self::Scalar(_) | Self::Void | Self::Unit | Self::Str => Vec::new(),
            Self::Pointer(_, inner)
            | Self::Gc(inner)
            | Self::NonZero(inner)
            | Self::Atomic(inner)
            | Self::Nullable(inner)
            | Self::Array(inner, _)
            | Self::Flexible(inner) => vec![inner],
            Self::Function(signature) => signature.types().collect(),
            Self::Named(named) => named.type_arguments().collect(),
        }
    }

    /// The signature, if this is a function pointer that may be null, as in a vtable.
    pub(super) fn method(&self) -> Option<&Signature> {
        let Self::Nullable(inner) = self else { return None };
        if let Self::Function(signature) = &**inner { Some(signature) } else { None }
    }

    /// The definition whose bytes are part of a value of this type.
    pub(super) fn embedded(&self) -> Option<&Named> {
        match self {
            Self::Named(named) => Some(named),
            Self::Nullable(inner) | Self::Array(inner, _) | Self::Flexible(inner) => {
                inner.embedded()
            }
            _ => None,
        }
    }
}

impl Named {
    pub(super) fn type_arguments(&self) -> impl Iterator<Item = &Type> {
        self.arguments.iter().filter_map(|argument| match argument {
            Argument::Type(ty) => Some(ty),
            Argument::Const(_) => None,
        })
    }
}

impl Signature {
    /// The parameters, then the result if there is one.
    pub(super) fn types(&self) -> impl Iterator<Item = &Type> {
        self.parameters.iter().chain(self.value())
    }

    /// The result, unless it is `()` or `!`.
    pub(super) fn value(&self) -> Option<&Type> {
        self.result.as_ref().filter(|result| **result != Type::Unit)
    }

    /// Writes `fn "convention" name(parameters) -> result`. `names` may be empty.
    pub(super) fn write(
        &self,
        f: &mut fmt::Formatter<'_>,
        name: Option<&str>,
        names: &[String],
    ) -> fmt::Result {
        f.write_str("fn")?;
        if let Some(convention) = &self.convention {
            write!(f, " \"{convention}\"")?;
        }
        if let Some(name) = name {
            write!(f, " {name}")?;
        }
        let parameters = self.parameters.iter().enumerate().map(|(index, ty)| {
            names.get(index).map_or_else(|| ty.to_string(), |name| format!("{name}: {ty}"))
        });
        let parameters: Vec<_> = parameters.chain(self.variadic.then(|| "...".into())).collect();
        write!(f, "({})", parameters.join(", "))?;
        match &self.result {
            None => f.write_str(" -> !"),
            Some(Type::Unit) => Ok(()),
            Some(result) => write!(f, " -> {result}"),
        }
    }
}

impl Scalar {
    pub(super) fn from_name(name: &str) -> Option<Self> {
        Some(match name {
            "f32" => Self::F32,
            "f64" => Self::F64,
            "bool" => Self::Bool,
            "char" => Self::Char,
            "c_char" => Self::CChar { signed: None },
            _ => {
                let width = name.strip_prefix(['i', 'u'])?;
                let bits = match width {
                    "size" => None,
                    "8" | "16" | "32" | "64" | "128" => width.parse().ok(),
                    _ => return None,
                };
                Self::Int(Int { signed: name.starts_with('i'), bits })
            }
        })
    }

    /// The integer that this is, if its sign is known.
    pub(super) fn as_int(self) -> Option<Int> {
        match self {
            Self::Int(int) => Some(int),
            Self::CChar { signed: Some(signed) } => Some(Int { signed, bits: Some(8) }),
            _ => None,
        }
    }
}

impl Number {
    pub(super) fn fits(self, signed: bool, bits: u8) -> bool {
        let most = u128::MAX >> (128 - bits + u8::from(signed));
        if self.negative { signed && self.magnitude - 1 <= most } else { self.magnitude <= most }
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Named(named) => named.fmt(f),
            Self::Scalar(scalar) => scalar.fmt(f),
            Self::Void => f.write_str("c_void"),
            Self::Unit => f.write_str("()"),
            Self::Str => f.write_str("str"),
            Self::Pointer(PointerKind::Const, to) => write!(f, "*const {to}"),
            Self::Pointer(PointerKind::Mut, to) => write!(f, "*mut {to}"),
            Self::Pointer(PointerKind::Shared, to) => write!(f, "&{to}"),
            Self::Pointer(PointerKind::Exclusive, to) => write!(f, "&mut {to}"),
            Self::Pointer(PointerKind::NonNull, to) => write!(f, "nonnull({to})"),
            Self::Pointer(PointerKind::Box, to) => write!(f, "box({to})"),
            Self::Gc(to) => write!(f, "gc({to})"),
            Self::NonZero(inner) => write!(f, "nonzero({inner})"),
            Self::Atomic(inner) => write!(f, "atomic({inner})"),
            Self::Nullable(inner) => write!(f, "?{inner}"),
            Self::Array(element, length) => write!(f, "[{element}; {length}]"),
            Self::Flexible(element) => write!(f, "[{element}]"),
            Self::Function(signature) => signature.write(f, None, &[]),
        }
    }
}

impl Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Int(int) => return int.fmt(f),
            Self::CChar { signed: None } => "c_char",
            Self::CChar { signed: Some(true) } => "c_char(i8)",
            Self::CChar { signed: Some(false) } => "c_char(u8)",
            Self::F32 => "f32",
            Self::F64 => "f64",
            Self::Bool => "bool",
            Self::Char => "char",
        })
    }
}

impl Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.signed { 'i' } else { 'u' };
        match self.bits {
            Some(bits) => write!(f, "{sign}{bits}"),
            None => write!(f, "{sign}size"),
        }
    }
}

impl Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        for (index, argument) in self.arguments.iter().enumerate() {
            f.write_str(if index == 0 { "<" } else { ", " })?;
            match argument {
                Argument::Type(ty) => ty.fmt(f)?,
                Argument::Const(number) => number.fmt(f)?,
            }
        }
        if !self.arguments.is_empty() {
            f.write_str(">")?;
        }
        if self.ordinal > 1 {
            write!(f, "#{}", self.ordinal)?;
        }
        Ok(())
    }
}

impl Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.negative { "-" } else { "" }, self.magnitude)
    }
}
