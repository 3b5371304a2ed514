//! For each type, the object of the runtime that converts its values, and its annotations.

use super::{CTYPES, Module, text};
use crate::manifest::bindings::api::{is_const, is_raw};
use crate::manifest::prelude::*;
use crate::manifest::put;
use crate::manifest::types::{Int, PointerKind, Scalar, Signature, Type};

const ANY: &str = "typing.Any";

/// A chain of aliases could make an annotation of any length.
const LONGEST_ANNOTATION: usize = 400;

#[derive(Clone)]
pub(super) struct Crossing {
    /// The variable that holds the kind.
    pub kind: String,
    /// The annotation of what Python gets.
    pub read: String,
    /// That of what it may give.
    pub write: String,
    /// That of the ctypes object that holds one.
    pub stored: String,
}

impl Crossing {
    pub(super) fn new(kind: String, read: &str, write: &str, stored: &str) -> Self {
        Self { kind, read: tidy(read), write: tidy(write), stored: stored.into() }
    }

    fn nullable(self) -> Self {
        let [read, write] = [self.read, self.write].map(|it| it + " | None");
        Self::new(format!("{}.nullable()", self.kind), &read, &write, &self.stored)
    }
}

/// A union with each member once and `None` last, as linters want it.
fn tidy(annotation: &str) -> String {
    let mut depth = 0;
    let is_bar = |c| {
        depth += i32::from(c == '[') - i32::from(c == ']');
        c == '|' && depth == 0
    };
    let mut members = Vec::new();
    for member in annotation.split(is_bar).map(str::trim) {
        match member {
            "object" | ANY => return member.into(),
            _ if members.contains(&member) => {}
            _ => {
                members.insert(members.len() - usize::from(members.last() == Some(&"None")), member)
            }
        }
    }
    if annotation.len() > LONGEST_ANNOTATION { ANY.into() } else { members.join(" | ") }
}

impl Module<'_> {
    pub(super) fn crossing(&mut self, ty: &Type) -> Crossing {
        match ty {
            Type::Named(_) => {
                let item = &self.items[self.api.item_of(ty)];
                return item.clone().expect("each step comes after those that it needs");
            }
            Type::Atomic(inner) => return self.crossing(inner),
            _ => {}
        }
        if let Some(known) = self.crossings.get(ty) {
            return known.clone();
        }
        let mut crossing = self.describe(ty);
        crossing.kind = self.define_kind(&self.api.scope.mangle(ty), &crossing.kind);
        self.crossings.insert(ty.clone(), crossing.clone());
        crossing
    }

    /// Puts `expression` in a new variable.
    pub(super) fn define_kind(&mut self, stem: &str, expression: &str) -> String {
        let mut name = format!("_as_{stem}_");
        while !self.kind_names.insert(name.clone()) {
            name = format!("_as_{stem}_{}_", self.kind_names.len() + name.len());
        }
        put!(self.tables, "{name} = {expression}");
        name
    }

    /// Has an expression for its kind.
    fn describe(&mut self, ty: &Type) -> Crossing {
        match ty {
            Type::Scalar(scalar) => self.scalar(*scalar, false),
            Type::NonZero(inner) => match **inner {
                Type::Scalar(scalar) => self.scalar(scalar, true),
                _ => self.crossing(inner),
            },
            Type::Nullable(inner) => self.crossing(inner).nullable(),
            Type::Pointer(kind, to) if is_raw(*kind) => self.pointer(*kind, to).nullable(),
            Type::Pointer(kind, to) => self.pointer(*kind, to),
            Type::Gc(_) => {
                let object = self.items[self.api.item_of(ty)].clone().expect("records come first");
                pointer_to(&object, "_Pointer", "")
            }
            Type::Array(element, length) => {
                let is_text = self.api.is_c_char(element);
                let Crossing { kind, read, write, .. } = self.crossing(element);
                let (flag, text) = if is_text { (", is_text=True", " | str") } else { ("", "") };
                let write = format!("_Items[{read}] | collections.abc.Sequence[{write}]{text}");
                let kind = format!("_Array({kind}, {length}{flag})");
                Crossing::new(kind, &format!("_Items[{read}]"), &write, ANY)
            }
            Type::Flexible(element) => {
                let Crossing { kind, stored, .. } = self.crossing(element);
                let pointer = format!("ctypes._Pointer[{stored}]");
                Crossing::new(format!("_Tail({kind})"), &pointer, &pointer, ANY)
            }
            Type::Function(signature) if self.api.check_signature(signature, CTYPES).is_ok() => {
                let (read, write) = self.callable(signature, 0);
                Crossing::new(self.signature(signature), &read, &write, "ctypes.c_void_p")
            }
            _ => address(""),
        }
    }

    fn scalar(&self, scalar: Scalar, is_nonzero: bool) -> Crossing {
        let plain =
            |ctype: &str, name| Crossing::new(format!("_Plain({ctype})"), name, name, ctype);
        let Int { signed, .. } = match scalar {
            Scalar::F32 => return plain("ctypes.c_float", "float"),
            Scalar::F64 => return plain("ctypes.c_double", "float"),
            Scalar::Bool => return plain("ctypes.c_bool", "bool"),
            _ => scalar.as_int().unwrap_or(Int { signed: false, bits: None }),
        };
        let bits = self.api.manifest.target.scalar_size(scalar) * 8;
        let ctype = match bits {
            128 => "_Int128".into(),
            _ => format!("ctypes.c_{}int{bits}", if signed { "" } else { "u" }),
        };
        let (least, gap) = if is_nonzero { (1, ", 0, 0") } else { (0, "") };
        let range = match scalar {
            Scalar::Char => format!("{least}, 0x10FFFF, 0xD800, 0xDFFF"),
            Scalar::CChar { signed: None } => "-128, 255".into(),
            _ if signed => format!("-(2**{0}), 2**{0} - 1{gap}", bits - 1),
            _ => format!("{least}, 2**{bits} - 1"),
        };
        let name = if is_nonzero { format!("NonZero<{scalar}>") } else { scalar.to_string() };
        Crossing::new(format!("_Int({ctype}, \"{name}\", {range})"), "int", "int", &ctype)
    }

    fn pointer(&mut self, kind: PointerKind, to: &Type) -> Crossing {
        let constant = if is_const(kind) { "is_const=True" } else { "" };
        let Some(pointee) = self.api.pointee(to) else { return address(constant) };
        if self.api.is_c_char(to) && is_raw(kind) {
            let text = if is_const(kind) { "str | bytes | _Text" } else { "_CharPointer" };
            let write = format!("{text} | bytearray | ctypes.Array[{ANY}]");
            return Crossing::new(format!("_CString({constant})"), "_CharPointer", &write, ANY);
        }
        let target = self.crossing(pointee);
        let class = if kind == PointerKind::Box { "_PlainBox" } else { "_Pointer" };
        let flags = [constant, if is_raw(kind) { "is_raw=True" } else { "" }];
        let flags: String =
            flags.iter().filter(|it| !it.is_empty()).flat_map(|it| [", ", it]).collect();
        let mut pointer = pointer_to(&target, class, &flags);
        if is_const(kind) && target.write != target.stored {
            pointer.write =
                format!("{} | {}", pointer.write, target.write.trim_end_matches(" | None"));
        }
        match kind {
            PointerKind::Const => pointer.write += &format!(" | list[{}] | bytes", target.write),
            PointerKind::Mut => pointer.write += " | bytearray",
            _ => {}
        }
        Crossing::new(pointer.kind, &pointer.read, &pointer.write, ANY)
    }

    /// The annotations of the library's functions and of Python's, without the first `skip` parameters.
    pub(super) fn callable(&mut self, signature: &Signature, skip: usize) -> (String, String) {
        let parameters = signature.parameters[skip..].iter().map(|ty| self.crossing(ty));
        let (read, write): (Vec<_>, Vec<_>) = parameters.map(|it| (it.read, it.write)).unzip();
        let result = signature.value().map(|ty| self.crossing(ty));
        let (gives, takes) =
            result.map_or(("None".into(), "object".into()), |it| (it.read, it.write));
        let callable = |parameters: Vec<String>, result: String| {
            format!("collections.abc.Callable[[{}], {result}]", parameters.join(", "))
        };
        (callable(write, gives), callable(read, takes))
    }

    /// Why no Python function can have the signature, if none can.
    pub(super) fn why_no_callbacks(&self, signature: &Signature) -> Option<String> {
        let result = signature.value().filter(|ty| self.api.is_record(ty))?;
        Some(format!("ctypes cannot return a `{result}` from a callback; use an out-parameter"))
    }

    /// An expression for the kind of a signature that ctypes can call.
    fn signature(&mut self, signature: &Signature) -> String {
        signature.types().for_each(|ty| self.carry(ty));
        let result = signature.value().map_or("None".into(), |ty| self.crossing(ty).kind);
        let mut arguments = vec![result];
        arguments.extend(signature.parameters.iter().map(|ty| self.crossing(ty).kind));
        if let Some(reason) = self.why_no_callbacks(signature) {
            arguments.push(format!("refusal={}", text::string(&reason)));
        } else if signature.result.is_none() || !self.api.has_zero(signature.value()) {
            arguments.push("can_fail=False".into());
        }
        format!("_Function({})", arguments.join(", "))
    }

    fn carry(&mut self, ty: &Type) {
        let Ok(Some(carrier)) = self.api.carrier(ty, CTYPES) else { return };
        if self.carried.insert(self.api.item_of(self.api.unwrap(ty))) {
            let run = |(unit, count)| match (self.scalar(unit, false).stored, count) {
                (ctype, ..=16) => vec![ctype; count as usize].join(", "),
                (ctype, _) => format!("{ctype} * {count}"),
            };
            let units = carrier.into_iter().map(run).collect::<Vec<_>>().join(", ");
            let kind = self.crossing(ty).kind;
            put!(self.tables, "{kind}.carry({units})");
        }
    }
}

fn address(flags: &str) -> Crossing {
    Crossing::new(format!("_Address({flags})"), "int", "object", "ctypes.c_void_p")
}

fn pointer_to(target: &Crossing, class: &str, flags: &str) -> Crossing {
    let Crossing { kind, stored, .. } = target;
    let (read, write) = (format!("ctypes._Pointer[{stored}]"), format!("_Ref[{stored}]"));
    Crossing::new(format!("{class}({kind}{flags})"), &read, &write, ANY)
}
