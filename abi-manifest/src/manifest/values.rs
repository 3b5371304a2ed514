//! The values of constants: as they are written, and as their types read them.

use super::Manifest;
use super::growth::Growth;
use super::model::{Definition, Field, Kind, Variant};
use super::prelude::*;
use super::types::{Int, Number, Scalar, Type};
use core::fmt::{self, Display};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Number(Number),
    /// Of a float.
    Bits(u64),
    /// What a pointer points at, without a terminator.
    Text(Vec<u8>),
    /// An array's elements, or those of a struct's fields that have a size.
    List(Vec<Value>),
}

/// A value that fits its type, one level deep.
pub(super) enum Literal<'a> {
    Int(Number, Int),
    Bool(bool),
    F32(f32),
    F64(f64),
    /// Also a zero in place of a `NonZero`.
    Null,
    Text(&'a [u8]),
    Variant(&'a Definition, &'a Variant),
    Array(&'a Type, &'a [Value]),
    Struct(Vec<(&'a Field, &'a Value)>),
}

impl Manifest {
    /// `None` if the value is not of the type. The parser has refused every such constant.
    pub(super) fn literal<'a>(&'a self, mut ty: &'a Type, value: &'a Value) -> Option<Literal<'a>> {
        const ZERO: Value = Value::Number(Number { negative: false, magnitude: 0 });
        loop {
            ty = match (ty, value) {
                (Type::Nullable(_) | Type::Pointer(..), &ZERO) => return Some(Literal::Null),
                (Type::Nullable(inner) | Type::NonZero(inner), _) => inner,
                (Type::Scalar(scalar), _) => return self.scalar_literal(*scalar, value),
                (Type::Pointer(_, to), Value::Text(text)) => {
                    let is_byte = matches!(**to, Type::Scalar(_)) && self.size_of(to) == 1;
                    return is_byte.then_some(Literal::Text(text));
                }
                (Type::Array(element, length), Value::List(values)) => {
                    return (*length == values.len() as u64)
                        .then_some(Literal::Array(element, values));
                }
                (Type::Named(name), _) => match self.definitions.of(name) {
                    Definition { kind: Kind::Transparent, fields, .. } => &fields.first()?.ty,
                    definition => return self.defined_literal(definition, value),
                },
                _ => return None,
            };
        }
    }

    fn scalar_literal(&self, scalar: Scalar, value: &Value) -> Option<Literal<'static>> {
        let unsigned = |bits| Int { signed: false, bits: Some(bits) };
        let (int, number) = match (scalar, value) {
            (Scalar::F64, &Value::Bits(bits)) => return Some(Literal::F64(f64::from_bits(bits))),
            (Scalar::F32, &Value::Bits(bits)) => {
                return Some(Literal::F32(f32::from_bits(bits.try_into().ok()?)));
            }
            (Scalar::Bool, Value::Number(number)) => {
                return number.fits(false, 1).then_some(Literal::Bool(number.magnitude == 1));
            }
            (Scalar::Char, &Value::Number(number)) => (unsigned(32), number),
            (Scalar::CChar { signed: None }, &Value::Number(number)) => (unsigned(8), number),
            (_, &Value::Number(number)) => (scalar.as_int()?, number),
            _ => return None,
        };
        number.fits(int.signed, self.target.bits(int)).then_some(Literal::Int(number, int))
    }

    fn defined_literal<'a>(&self, owner: &'a Definition, value: &'a Value) -> Option<Literal<'a>> {
        match (owner.kind, value) {
            (Kind::Enum { .. }, Value::Number(number)) => {
                let tag = self.bare_tag(owner)?;
                match owner.variants.iter().find(|it| it.discriminant == *number) {
                    Some(variant) => Some(Literal::Variant(owner, variant)),
                    None if owner.growth != Growth::Open => None,
                    None => self.scalar_literal(Scalar::Int(tag), value),
                }
            }
            (Kind::Struct, Value::List(values)) => {
                let fields = owner.fields.iter().filter(|field| self.size_of(&field.ty) > 0);
                let is_complete = fields.clone().count() == values.len();
                is_complete.then(|| Literal::Struct(fields.zip(values).collect()))
            }
            _ => None,
        }
    }

    /// Whether the value is of the type, all the way down.
    pub(super) fn is_of_type(&self, ty: &Type, value: &Value) -> bool {
        match self.literal(ty, value) {
            Some(Literal::Array(ty, values)) => values.iter().all(|it| self.is_of_type(ty, it)),
            Some(Literal::Struct(fields)) => {
                fields.iter().all(|(field, value)| self.is_of_type(&field.ty, value))
            }
            other => other.is_some(),
        }
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Bits(bits) => write!(f, "{bits:#x}"),
            Self::Text(text) => {
                f.write_str("\"")?;
                text.iter().try_for_each(|&byte| match crate::text::is_plain(byte) {
                    true => write!(f, "{}", char::from(byte)),
                    false => write!(f, "\\x{byte:02x}"),
                })?;
                f.write_str("\"")
            }
            Self::List(values) => {
                let each: Vec<_> = values.iter().map(Self::to_string).collect();
                write!(f, "[{}]", each.join(", "))
            }
        }
    }
}
