//! The class that describes the functions and statics, and `load`.

use super::{CTYPES, Module, is_keyword, is_reserved_in_class, text};
use crate::manifest::bindings::names::{Namer, parameter_names};
use crate::manifest::model::{Function, Static};
use crate::manifest::prelude::*;
use crate::manifest::put;
use crate::manifest::types::Type;
use std::collections::HashSet;

type IsMember<'a> = &'a dyn Fn(&str) -> bool;

impl Module<'_> {
    pub(super) fn library(&mut self) -> String {
        let manifest = self.api.manifest;
        let class = self.names.fresh("Library");
        let is_reserved =
            |name: &str| is_reserved_in_class(name) || matches!(name, "_is_protocol" | "_abc_impl");
        let names = Namer::all(&is_reserved, &self.api.export_names());
        let members: HashSet<&str> = names.iter().map(String::as_str).collect();
        let is_member = |name: &str| members.contains(name);
        let (function_names, static_names) = names.split_at(manifest.functions.len());

        let mut out = format!("\n\nclass {class}(typing.Protocol):\n");
        put!(out, "    \"\"\"The functions and statics of a library. `load` gives one.\"\"\"");
        let mut statics = String::new();
        for (data, name) in manifest.statics.iter().zip(static_names) {
            out += &self.property(data, name, &is_member, &mut statics);
        }
        for (function, name) in manifest.functions.iter().zip(function_names) {
            out += &self.method(function, name, &is_member);
        }
        put!(out, "\n\n_manifest_ = \"\"\"");
        self.api.statements().iter().for_each(|line| put!(out, "{}", text::long_string_line(line)));
        let statics = if statics.is_empty() { statics } else { format!("\n{statics}    ") };
        put!(
            out,
            r#""""


def load(path: str | os.PathLike[str]) -> {class}:
    """Opens a library, once its manifest has shown that it fits this module.

    Raises `AbiMismatch`, before any code of the library has run, if it does not.
    """
    statics: dict[str, tuple[str, _Kind, bool]] = {{{statics}}}
    return typing.cast("{class}", _load(path, _manifest_, {class}, statics))"#
        );
        out
    }

    fn property(
        &mut self,
        data: &Static,
        name: &str,
        is_member: IsMember<'_>,
        table: &mut String,
    ) -> String {
        if self.api.manifest.size_of(&data.ty) == 0 {
            let reason = "it has no size to read; export a function that gives its address";
            return format!("\n    # {}\n", self.out.leave_out(&data.name, reason));
        }
        let crossing = self.crossing(&data.ty);
        let [read, write] = [crossing.read, crossing.write].map(|it| self.in_class(&it, is_member));
        let (key, symbol) = (text::string(name), text::string(&data.name));
        let is_mutable = if data.mutable { "True" } else { "False" };
        put!(table, "        {key}: ({symbol}, {}, {is_mutable}),", crossing.kind);
        let mut out = format!(
            "\n    @property\n    def {name}(self) -> {read}:{}",
            body(text::docs("        ", &data.docs))
        );
        if data.mutable {
            put!(out, "\n    @{name}.setter\n    def {name}(self, value: {write}) -> None: ...");
        }
        out
    }

    fn method(&mut self, function: &Function, name: &str, is_member: IsMember<'_>) -> String {
        let (api, signature) = (self.api, &function.signature);
        if let Err(reason) = api.check_function(function, CTYPES) {
            return format!("\n    # {}\n", self.out.leave_out(&function.name, &reason));
        }
        let mut out = String::from('\n');
        let callbacks = signature.parameters.iter().filter_map(|ty| api.callback(ty));
        if let Some(reason) = callbacks.filter_map(|it| self.why_no_callbacks(it)).next() {
            let problem = format!("takes only a function of the library: {reason}");
            put!(out, "    # {}", self.out.warn(&function.name, &problem));
        }
        let kind = self.crossing(&Type::Function(Box::new(signature.clone()))).kind;
        let optional = if function.optional { ", is_optional=True" } else { "" };
        put!(out, "    @_export({}, {kind}{optional})", text::string(&function.name));

        let wanted = parameter_names(&function.parameter_names, signature.parameters.len());
        let names = Namer::all(&|name| is_keyword(name) || name == "self", &wanted);
        let mut parameters = vec!["self".to_owned()];
        for (ty, name) in signature.parameters.iter().zip(names) {
            let annotation = self.crossing(ty).write;
            parameters.push(format!("{name}: {}", self.in_class(&annotation, is_member)));
        }
        parameters.extend((parameters.len() > 1).then(|| "/".into()));
        let result = match (&signature.result, signature.value()) {
            (None, _) => "typing.NoReturn".into(),
            (_, None) => "None".into(),
            (_, Some(ty)) => self.crossing(ty).read,
        };
        let result = self.in_class(&result, is_member);
        let mut parameters_text = parameters.join(", ");
        if name.len() + parameters_text.len() + result.len() > 80 {
            parameters_text = format!("\n        {},\n    ", parameters.join(",\n        "));
        }
        let body = body(text::docs("        ", &function.docs));
        out + &format!("    def {name}({parameters_text}) -> {result}:{body}")
    }
}

/// What follows the colon of a method that has nothing but its docstring.
fn body(docstring: String) -> String {
    if docstring.is_empty() { " ...\n".into() } else { format!("\n{docstring}") }
}
