//! Constants, as Python's own values.

use super::{Module, text};
use crate::manifest::bindings::api::{c_name, is_flags};
use crate::manifest::bindings::roles::Role;
use crate::manifest::prelude::*;
use crate::manifest::types::Type;
use crate::manifest::values::{Literal, Value};

impl Module<'_> {
    pub(super) fn constants(&mut self) -> String {
        let mut out = String::new();
        for constant in &self.api.manifest.constants {
            let name = self.names.name(&c_name(&constant.name));
            let value = self.expression(&constant.ty, &constant.value);
            out += &format!("\n{name}: typing.Final = {value}\n{}", text::docs("", &constant.docs));
        }
        out
    }

    fn expression(&self, ty: &Type, value: &Value) -> String {
        let api = self.api;
        let class = || &self.item_names[api.item_of(api.unwrap(ty))];
        match api.manifest.literal(ty, value).expect("the parser has checked each value") {
            Literal::Int(number, _) => match api.definition(ty).filter(|it| is_flags(it)) {
                Some(flags)
                    if !number.negative
                        && flags.variants.iter().all(|it| !it.discriminant.negative) =>
                {
                    format!("{}({number})", class())
                }
                _ => number.to_string(),
            },
            Literal::Bool(value) => if value { "True" } else { "False" }.into(),
            Literal::F32(value) => float(value.into()),
            Literal::F64(value) => float(value),
            Literal::Null => "None".into(),
            Literal::Text(bytes) => match str::from_utf8(bytes) {
                Ok(text) if api.is_text(ty) => text::string(text),
                _ => text::bytes(bytes),
            },
            Literal::Variant(owner, variant) => {
                let item = api.manifest.definitions.position(&owner.name);
                self.enumerators[&(item, variant.name.clone())].clone()
            }
            Literal::Array(element, values) => {
                let each: Vec<_> = values.iter().map(|it| self.expression(element, it)).collect();
                format!("({}{})", each.join(", "), if each.len() == 1 { "," } else { "" })
            }
            Literal::Struct(fields) => match (api.role(ty), fields.first()) {
                (Some(Role::Str | Role::Slice(_)), Some((field, text @ Value::Text(_)))) => {
                    self.expression(&field.ty, text)
                }
                _ if api.manifest.size_of(ty) == 0 => "None".into(),
                _ => {
                    let each =
                        fields.iter().map(|(field, value)| self.expression(&field.ty, value));
                    format!("{}({})", class(), each.collect::<Vec<_>>().join(", "))
                }
            },
        }
    }
}

fn float(value: f64) -> String {
    match value {
        _ if value.is_finite() => format!("{value:?}"),
        _ if value.is_infinite() => format!("float(\"{value}\")"),
        _ => format!("float(struct.unpack(\">d\", {})[0])", text::bytes(&value.to_be_bytes())),
    }
}
