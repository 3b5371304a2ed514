//! The class of constants.

use super::{File, member_names, text};
use crate::manifest::bindings::api::c_name;
use crate::manifest::bindings::roles::Role;
use crate::manifest::prelude::*;
use crate::manifest::put;
use crate::manifest::types::{Number, Type};
use crate::manifest::values::{Literal, Value};

pub(super) fn twos_complement(number: Number) -> u128 {
    if number.negative { number.magnitude.wrapping_neg() } else { number.magnitude }
}

impl File<'_> {
    pub(super) fn constants(&mut self) {
        let (constants, class) = (&self.api.manifest.constants, self.names.fresh("Constants"));
        let wanted: Vec<_> = constants.iter().map(|constant| c_name(&constant.name)).collect();
        let mut body = String::new();
        for (constant, name) in constants.iter().zip(member_names(&class, &wanted)) {
            let (is_const, ty, value) = self.constant(&constant.ty, &constant.value);
            let modifier = if is_const { "const" } else { "static readonly" };
            put!(body, "\n{}public {modifier} {ty} {name} = {value};", text::docs(&constant.docs));
        }
        if !constants.is_empty() {
            self.declare(&format!("public static unsafe class {class}"), &body);
        }
    }

    /// Whether C# can call it `const`, its type, and its value.
    fn constant(&mut self, ty: &Type, value: &Value) -> (bool, String, String) {
        let is_const = match self.literal(ty, value) {
            Literal::Bool(value) => return (true, "bool".into(), value.to_string()),
            Literal::Text(bytes) => {
                return match str::from_utf8(bytes) {
                    Ok(text) if self.api.is_text(ty) => (true, "string".into(), text::string(text)),
                    _ => (false, "byte[]".into(), text::bytes(bytes)),
                };
            }
            Literal::Struct(fields) => match (self.api.role(ty), fields.first()) {
                (Some(Role::Str | Role::Slice(_)), Some((field, text @ Value::Text(_)))) => {
                    return self.constant(&field.ty, text);
                }
                _ => false,
            },
            Literal::Int(..) | Literal::Variant(..) => !self.api.contents(ty).int128,
            Literal::F32(value) => value.is_finite(),
            Literal::F64(value) => value.is_finite(),
            Literal::Null | Literal::Array(..) => false,
        };
        (is_const, self.crossing(ty).stored, self.expression(ty, value))
    }

    fn literal<'v>(&self, ty: &'v Type, value: &'v Value) -> Literal<'v>
    where
        Self: 'v,
    {
        self.api.manifest.literal(ty, value).expect("the parser has checked each value")
    }

    /// An expression of the type that a field has.
    fn expression(&mut self, ty: &Type, value: &Value) -> String {
        let (api, stored) = (self.api, self.crossing(ty).stored);
        let literal = self.literal(ty, value);
        let number = match literal {
            Literal::Int(number, _) => number,
            Literal::Variant(_, variant) => variant.discriminant,
            Literal::Bool(value) => return value.to_string(),
            Literal::F32(value) if value.is_finite() => return format!("{value:?}f"),
            Literal::F64(value) if value.is_finite() => return format!("{value:?}"),
            Literal::F32(value) => {
                return format!(
                    "System.BitConverter.ToSingle(System.BitConverter.GetBytes({}u), 0)",
                    value.to_bits()
                );
            }
            Literal::F64(value) => {
                return format!(
                    "System.BitConverter.Int64BitsToDouble({})",
                    value.to_bits() as i64
                );
            }
            Literal::Text(bytes) => {
                return format!(
                    "({stored})Runtime.Native.Copy({})",
                    text::bytes(&[bytes, &[0]].concat())
                );
            }
            Literal::Array(element, values) => {
                let each: Vec<_> = values.iter().map(|it| self.expression(element, it)).collect();
                return format!("{}.Of({})", self.qualified(&stored), each.join(", "));
            }
            Literal::Struct(fields) if !fields.is_empty() => {
                let names = self.members[&api.item_of(api.unwrap(ty))].clone();
                let each = names.iter().zip(fields);
                let each = each.map(|(name, (field, it))| {
                    format!("{name} = {}", self.expression(&field.ty, it))
                });
                return format!("new {stored} {{ {} }}", each.collect::<Vec<_>>().join(", "));
            }
            Literal::Struct(_) | Literal::Null => return format!("default({stored})"),
        };
        if !api.contents(ty).int128 {
            return format!("unchecked(({stored})({number}))");
        }
        let (low, high) = (twos_complement(number) as u64, (twos_complement(number) >> 64) as u64);
        let (first, second) =
            if api.manifest.target.big_endian { (high, low) } else { (low, high) };
        format!("new {stored} {{ First = {first}, Second = {second} }}")
    }
}
