//! The options that say how C declares a type, and leave its layout and its hash alone.

use super::model::Model;
use crate::errors::Errors;
use crate::hints::hint;
use crate::options::{Options, is_identifier};
use syn::{Attribute, Data};

/// The attributes of the type, with its hints.
pub(super) fn of_type(model: &Model<'_>, errors: &mut Errors) -> Vec<Attribute> {
    let (options, mut attributes) = (&model.options, model.input.attrs.clone());
    let is_named = ["rename", "header"].iter().any(|key| options.get(key).is_some());
    let prefix = options.string("__library", errors).map(|it| it.value()).unwrap_or_default();
    if let Some(given) = options.string("c_name", errors) {
        let text = given.value();
        let (keyword, name) = text.split_once(' ').unwrap_or(("", &text));
        let is_enum = matches!(model.input.data, Data::Enum(_));
        if !is_identifier(name)
            || !(["", "struct", "union"].contains(&keyword) || (keyword == "enum" && is_enum))
        {
            let tag = if is_enum { "enum" } else { "struct" };
            errors.at(
                given,
                format!(
                    "`c_name` takes a name, as in `\"shape\"`, or a tag, as in `\"{tag} shape\"`"
                ),
            );
        }
        attributes.push(hint(&format!("c_name {text}")));
    } else if !is_named && !prefix.is_empty() {
        attributes.push(hint(&format!("c_name {prefix}{}", model.name)));
    }
    if let Some(prefix) = options.identifier_or_empty("c_prefix", errors) {
        if model.variants.is_empty() && model.bitflags.is_none() {
            errors
                .at(options.get("c_prefix"), "only variants and flags take a prefix: remove this");
        }
        attributes.push(hint(&format!("c_prefix \"{prefix}\"")));
    }
    if let Some(header) = options.string("header", errors) {
        let path = header.value();
        if path.is_empty()
            || !path.chars().all(|c| c.is_ascii_alphanumeric() || "_./+-".contains(c))
        {
            errors.at(
                header,
                "`header` takes what stands between `<` and `>`, as in `\"sys/stat.h\"`",
            );
        }
        attributes.push(hint(&format!("header {path}")));
    }
    attributes
}

/// The attributes of a variant or a field, with its hints.
pub(super) fn of_member(
    own: &[Attribute],
    options: &Options,
    errors: &mut Errors,
) -> Vec<Attribute> {
    let name =
        options.identifier("c_name", errors).map(|it| hint(&format!("c_name {}", it.value())));
    let private = options.get("private").map(|_| hint("private"));
    own.iter().cloned().chain(name).chain(private).collect()
}
