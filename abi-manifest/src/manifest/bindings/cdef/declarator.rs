//! C's syntax for "this name has this type", with stand-ins for what a `cdef` lacks.

use super::{CFFI, Writer};
use crate::manifest::bindings::api::{c_name, is_const};
use crate::manifest::bindings::names::{Namer, parameter_names};
use crate::manifest::bindings::roles::present;
use crate::manifest::prelude::*;
use crate::manifest::types::{Signature, Type};

impl Writer<'_> {
    pub(super) fn declare(&self, ty: &Type, constant: bool, declarator: &str) -> String {
        let (api, qualifier) = (self.api, if constant { "const " } else { "" });
        let pointer = || format!("*{qualifier}{declarator}").trim_end().to_owned();
        let base = |name: &str| format!("{qualifier}{name} {declarator}").trim_end().to_owned();
        match ty {
            Type::Named(_) => base(&self.type_name(&api.items()[api.item_of(ty)])),
            Type::Gc(_) => {
                format!("{} {}", self.type_name(&api.items()[api.item_of(ty)]), pointer())
            }
            Type::Scalar(_) if api.contents(ty).int128 => {
                self.declare(&Type::Array(Box::new(Type::int(false, 64)), 2), constant, declarator)
            }
            Type::Scalar(scalar) => {
                base(&api.scope.scalar(*scalar).expect("it is not of 128 bits"))
            }
            Type::Void | Type::Unit | Type::Str => base("void"),
            Type::NonZero(inner) | Type::Nullable(inner) | Type::Atomic(inner) => {
                self.declare(inner, constant, declarator)
            }
            Type::Pointer(kind, to) => {
                self.declare(api.pointee(to).unwrap_or(&Type::Void), is_const(*kind), &pointer())
            }
            Type::Array(element, length) => match declarator.starts_with('*') {
                true => self.declare(element, constant, &format!("({declarator})[{length}]")),
                false => self.declare(element, constant, &format!("{declarator}[{length}]")),
            },
            Type::Flexible(element) => self.declare(element, constant, &format!("{declarator}[0]")),
            Type::Function(signature) if api.check_signature(signature, CFFI).is_ok() => {
                self.declare_function(signature, &format!("({})", pointer()), &[])
            }
            Type::Function(_) => format!("void {}", pointer()),
        }
    }

    /// Declares a field or a typedef, and warns if a function pointer in it has become `void *`.
    pub(super) fn declare_stored(
        &mut self,
        indent: &str,
        label: &str,
        ty: &Type,
        name: &str,
    ) -> String {
        if let Type::Function(signature) = present(ty)
            && let Err(reason) = self.api.check_signature(signature, CFFI)
        {
            self.warn(indent, label, &format!("is only an address: {reason}"));
        }
        self.declare(ty, false, name)
    }

    pub(super) fn declare_function(
        &self,
        signature: &Signature,
        name: &str,
        names: &[String],
    ) -> String {
        let names = self.local_names(&parameter_names(names, names.len()));
        let name_at = |at: usize| names.get(at).map_or("", String::as_str);
        let parameters = signature.parameters.iter().enumerate();
        let parameters = parameters.map(|(at, ty)| self.declare(ty, false, name_at(at)));
        let parameters: Vec<_> =
            parameters.chain(signature.variadic.then(|| "...".into())).collect();
        let parameters = if parameters.is_empty() { "void".into() } else { parameters.join(", ") };
        self.declare(
            signature.value().unwrap_or(&Type::Unit),
            false,
            &format!("{name}({parameters})"),
        )
    }

    /// Names for members or parameters. Neither parser takes a type's name for one in every place.
    pub(super) fn local_names(&self, wanted: &[String]) -> Vec<String> {
        let wanted: Vec<_> = wanted.iter().map(|name| self.safe(&c_name(name))).collect();
        Namer::all(&|name| self.api.scope.type_names.contains(name), &wanted)
    }
}
