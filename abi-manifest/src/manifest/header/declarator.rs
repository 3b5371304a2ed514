//! C's inside-out syntax for "this name has this type".

use super::items::Scope;
use super::names;
use crate::manifest::docs::Spelling;
use crate::manifest::passing::Class;
use crate::manifest::prelude::*;
use crate::manifest::types::{Int, PointerKind, Scalar, Signature, Type};

/// C source, or the reason why there is none.
type Source = Result<String, String>;

impl Scope<'_> {
    /// Declares `declarator`, which may be empty, as a `ty`.
    pub(super) fn declare(&self, ty: &Type, is_const: bool, declarator: &str) -> Source {
        self.declare_as(ty, &Spelling::Unknown, is_const, declarator)
    }

    /// The same, with the aliases that the type was written with.
    pub(super) fn declare_as(
        &self,
        ty: &Type,
        spelling: &Spelling,
        is_const: bool,
        declarator: &str,
    ) -> Source {
        let qualifier = if is_const { "const " } else { "" };
        let pointer = || format!("*{qualifier}{declarator}").trim_end().to_owned();
        let base = |name: &str| Ok(format!("{qualifier}{name} {declarator}").trim_end().to_owned());
        let item_name = || self.item_of(ty).map(|item| self.items[item].type_name());
        if let Some(name) = self.spelt_name(ty, spelling) {
            return base(&name);
        }
        match ty {
            Type::Named(_) => base(&item_name().unwrap_or_default()),
            Type::Gc(_) => Ok(format!("{} {}", item_name().unwrap_or_default(), pointer())),
            Type::Scalar(scalar) => base(&self.scalar(*scalar)?),
            Type::Void | Type::Unit | Type::Str => base("void"),
            Type::NonZero(inner) | Type::Nullable(inner) => {
                self.declare_as(inner, spelling, is_const, declarator)
            }
            Type::Atomic(inner) => {
                base(&format!("ABI_ATOMIC({})", self.declare(inner, false, "")?))
            }
            Type::Pointer(kind, to) => {
                let to = if let Type::Flexible(element) = &**to { element } else { to };
                self.declare_as(
                    to,
                    spelling.inner(),
                    matches!(kind, PointerKind::Const | PointerKind::Shared),
                    &pointer(),
                )
            }
            Type::Array(element, _) | Type::Flexible(element) => {
                if self.manifest.size_of(element) == 0 {
                    return Err(format!("C has no array of `{element}`, whose size is 0"));
                }
                let length = if let Type::Array(_, n) = ty { n.to_string() } else { String::new() };
                let declarator = if declarator.starts_with('*') {
                    format!("({declarator})[{length}]")
                } else {
                    format!("{declarator}[{length}]")
                };
                self.declare_as(element, spelling.inner(), is_const, &declarator)
            }
            // Clang checks the context parameter before it sees an attribute beside the `*`.
            Type::Function(signature) if is_swift_method(signature) => {
                let function = self.declare_function(signature, spelling, "", &[])?;
                Ok(format!("__typeof__({}{function}) {}", convention(signature)?, pointer()))
            }
            Type::Function(signature) => {
                let declarator = format!("({}{})", convention(signature)?, pointer());
                self.declare_function(signature, spelling, &declarator, spelling.parameter_names())
            }
        }
    }

    /// Declares a function. Parameters beyond `names` have none.
    pub(super) fn declare_function(
        &self,
        signature: &Signature,
        spelling: &Spelling,
        declarator: &str,
        names: &[String],
    ) -> Source {
        self.passing.check(signature)?;
        let names = self.parameter_names(names);
        let faults = self.passing.faults(signature);
        let declare =
            |at: usize, name: &str| self.declare_passed(signature, spelling, &faults, at, name);
        let parameters = (0..signature.parameters.len())
            .map(|at| declare(at, names.get(at).map_or("", String::as_str)));
        let mut parameters = parameters.collect::<Result<Vec<_>, _>>()?;
        if is_swift_method(signature) {
            let last = signature.parameters.last().map(|ty| self.passing.class(ty));
            match parameters.last_mut() {
                Some(context) if last == Some(Class::Pointer) && !signature.variadic => {
                    *context = format!("ABI_SWIFT_SELF({context})");
                }
                _ => return Err("the last parameter of a Swift method must be a pointer".into()),
            }
        }
        let parameters = parameters.join(", ");
        let parameters = match (parameters.is_empty(), signature.variadic) {
            (true, true) => return Err("C11 needs a parameter before `...`".into()),
            (true, false) => "void".into(),
            (false, true) => parameters + ", ...",
            (false, false) => parameters,
        };
        declare(signature.parameters.len(), &format!("{declarator}({parameters})"))
    }

    /// Names that clash with nothing, and none for `_`.
    fn parameter_names(&self, wanted: &[String]) -> Vec<String> {
        let named: Vec<String> = wanted.iter().filter(|name| *name != "_").cloned().collect();
        let is_taken = |name: &str| self.macros.contains(name) || self.type_names.contains(name);
        let mut named = names::locals(&named, is_taken, |_| false).into_iter();
        let parameter = |wanted: &String| if wanted == "_" { None } else { named.next() };
        wanted.iter().map(parameter).map(|name| name.unwrap_or_default().cxx).collect()
    }

    /// The name in C of the alias that the type was written as, if that alias is this type.
    fn spelt_name(&self, ty: &Type, spelling: &Spelling) -> Option<String> {
        let Spelling::Name(name) = spelling else { return None };
        // Behind an alias, a declaration does not show that an integer is a `c_char`.
        let plain =
            |ty: &Type| ty.to_string().replace("c_char(i8)", "i8").replace("c_char(u8)", "u8");
        let mut aliases = self.aliases_named(name).iter().map(|&item| &self.items[item]);
        match aliases.find(|alias| plain(&alias.definition.fields[0].ty) == plain(ty)) {
            Some(alias) => Some(alias.type_name()),
            None if name == "c_longlong" && *ty == Type::int(true, 64) => Some("long long".into()),
            None if name == "c_ulonglong" && *ty == Type::int(false, 64) => {
                Some("unsigned long long".into())
            }
            None => None,
        }
    }

    pub(in crate::manifest) fn scalar(&self, scalar: Scalar) -> Source {
        Ok(match scalar {
            Scalar::Int(Int { signed: false, bits: None }) => "size_t".into(),
            Scalar::Int(Int { signed: true, bits: None }) => "intptr_t".into(),
            Scalar::Int(Int { signed, bits: Some(bits) }) => {
                let name = format!("{}int{bits}_t", if signed { "" } else { "u" });
                match (bits, self.manifest.target.pointer_bits) {
                    (128, 64) => format!("__{name}"),
                    (128, _) => return Err(format!("C has no `{scalar}` on this target")),
                    _ => name,
                }
            }
            Scalar::CChar { .. } => "char".into(),
            Scalar::F32 => "float".into(),
            Scalar::F64 => "double".into(),
            Scalar::Bool => "bool".into(),
            Scalar::Char => "uint32_t".into(),
        })
    }
}

fn is_swift_method(signature: &Signature) -> bool {
    signature.convention.as_deref() == Some("swiftself")
}

/// The attribute that selects a signature's calling convention, and a space; or nothing.
pub(super) fn convention(signature: &Signature) -> Result<&'static str, String> {
    let name = signature.convention.as_deref().unwrap_or("C");
    Ok(match name.strip_suffix("-unwind").unwrap_or(name) {
        "C" | "cdecl" => "",
        "system" => "ABI_SYSTEM ",
        "swiftself" => "ABI_SWIFTCALL ",
        "sysv64" => "__attribute__((__sysv_abi__)) ",
        "win64" => "__attribute__((__ms_abi__)) ",
        "stdcall" => "__attribute__((__stdcall__)) ",
        "fastcall" => "__attribute__((__fastcall__)) ",
        "thiscall" => "__attribute__((__thiscall__)) ",
        "aapcs" => "__attribute__((__pcs__(\"aapcs\"))) ",
        _ => return Err(format!("C has no spelling for the calling convention \"{name}\"")),
    })
}
