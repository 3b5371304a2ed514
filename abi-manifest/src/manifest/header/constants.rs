//! Constants: a macro for each, or a `static const` for an array or a struct.

use super::exports::Group;
use super::items::Scope;
use super::names::Name;
use super::text;
use crate::manifest::HeaderError;
use crate::manifest::model::Constant;
use crate::manifest::prelude::*;
use crate::manifest::types::{PointerKind, Scalar, Type};
use crate::manifest::values::{Literal, Value};

impl Scope<'_> {
    pub(super) fn is_macro(&self, constant: &Constant) -> bool {
        !matches!(constant.value, Value::List(_))
    }

    pub(super) fn write_macros(&self, out: &mut String) -> Result<(), HeaderError> {
        self.write_constants(out, true, |constant, name, value| {
            Ok(format!("#define {name} {}", self.typed(&constant.ty, value)?))
        })
    }

    /// These need their types, so they come after them.
    pub(super) fn write_aggregates(&self, out: &mut String) -> Result<(), HeaderError> {
        self.write_constants(out, false, |constant, name, value| {
            let declaration =
                self.declare_as(&constant.ty, constant.docs.spelling(), true, name)?;
            // Several headers may define it, and the first does.
            Ok(format!(
                "#ifndef ABI_CONSTANT_{name}\n#define ABI_CONSTANT_{name}\n\
                 ABI_MAYBE_UNUSED static {declaration} = {value};\n#endif"
            ))
        })
    }

    fn write_constants(
        &self,
        out: &mut String,
        macros: bool,
        define: impl Fn(&Constant, &str, String) -> Result<String, String>,
    ) -> Result<(), HeaderError> {
        let mut group = Group::new(out);
        for constant in self.manifest.constants.iter().filter(|it| self.is_macro(it) == macros) {
            let name = Name::global(&constant.name).cxx;
            let source = self.declare(&constant.ty, false, "").and_then(|_| {
                define(constant, &name, self.expression(&constant.ty, &constant.value)?)
            });
            group.push(
                &constant.docs,
                &source.map_err(|why| HeaderError::new(&constant.name, why))?,
            );
        }
        Ok(())
    }

    /// Casts a literal to a type that it does not have by itself.
    fn typed(&self, ty: &Type, literal: String) -> Result<String, String> {
        Ok(match ty {
            Type::Scalar(_) | Type::NonZero(_) => literal,
            Type::Pointer(..) if literal != "0" => literal,
            _ => format!("(({}){literal})", self.declare(ty, false, "")?),
        })
    }

    /// An expression, or for an aggregate an initialiser.
    fn expression(&self, ty: &Type, value: &Value) -> Result<String, String> {
        let list = |each: Result<Vec<String>, String>| match each? {
            none if none.is_empty() => Err(format!("C has no value of `{ty}`, whose size is 0")),
            each => Ok(format!("{{{}}}", each.join(", "))),
        };
        let cast = |literal| Ok(format!("(({}){literal})", self.declare(ty, false, "")?));
        match self.manifest.literal(ty, value).expect("the parser has checked each value") {
            Literal::Int(number, _) if *ty == Type::Scalar(Scalar::CChar { signed: None }) => {
                Ok(format!("'\\{:03o}'", number.magnitude))
            }
            Literal::Int(number, int) => {
                Ok(text::literal(number, int.signed, self.manifest.target.bits(int)))
            }
            Literal::Bool(value) => Ok(value.to_string()),
            Literal::F32(value) => Ok(text::float(value.to_bits().into(), 32, &value)),
            Literal::F64(value) => Ok(text::float(value.to_bits(), 64, &value)),
            Literal::Null => Ok("0".into()),
            Literal::Text(bytes) if is_string(ty) => Ok(text::string(bytes)),
            Literal::Text(bytes) => cast(text::string(bytes)),
            Literal::Variant(owner, variant) => {
                Ok(self.items[self.manifest.definitions.position(&owner.name)].enumerator(variant))
            }
            Literal::Array(element, values) => {
                list(values.iter().map(|value| self.expression(element, value)).collect())
            }
            Literal::Struct(fields) => list(
                fields.iter().map(|(field, value)| self.expression(&field.ty, value)).collect(),
            ),
        }
    }
}

/// Whether a string literal has the type as it is.
fn is_string(ty: &Type) -> bool {
    matches!(ty, Type::Pointer(PointerKind::Const | PointerKind::Shared, to)
        if matches!(**to, Type::Scalar(Scalar::CChar { .. })))
}
