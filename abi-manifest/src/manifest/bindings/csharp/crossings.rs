//! For each type, how C# stores it, and what stands for it in a call.

use super::{CLR, File, text};
use crate::manifest::bindings::api::is_raw;
use crate::manifest::prelude::*;
use crate::manifest::types::{PointerKind, Scalar, Type};

/// The variable that holds a call's `Runtime.Loan`.
pub(super) const LOAN: &str = "_loan_";

/// A chain of aliases could make a pointer type of any length.
const LONGEST_TYPE: usize = 2000;

/// A type, and an expression that converts to it or from it. In that, `@` stands for a variable.
#[derive(Clone)]
pub(super) struct Conversion {
    pub ty: String,
    pub expression: String,
}

#[derive(Clone)]
pub(super) struct Crossing {
    /// The type of a field.
    pub stored: String,
    /// What the marshaller is shown in its place, unless that is a carrier or the same.
    pub wire: Option<&'static str>,
    /// From the stored type to what C# gets.
    pub read: Conversion,
    /// From what C# gives to the stored type.
    pub write: Conversion,
    /// The same, where null is allowed.
    pub write_nullable: Option<Conversion>,
}

impl Conversion {
    pub(super) fn new(ty: impl Into<String>, expression: impl Into<String>) -> Self {
        Self { ty: ty.into(), expression: expression.into() }
    }

    pub(super) fn of(&self, variable: &str) -> String {
        self.expression.replace('@', variable)
    }

    pub(super) fn borrows(&self) -> bool {
        self.expression.contains(LOAN)
    }
}

impl Crossing {
    pub(super) fn plain(stored: impl Into<String>) -> Self {
        let stored = stored.into();
        let same = Conversion::new(&stored, "@");
        Self { stored, wire: None, read: same.clone(), write: same, write_nullable: None }
    }

    pub(super) fn reads(self, ty: impl Into<String>, expression: impl Into<String>) -> Self {
        Self { read: Conversion::new(ty, expression), ..self }
    }

    pub(super) fn writes(self, ty: impl Into<String>, expression: impl Into<String>) -> Self {
        Self { write: Conversion::new(ty, expression), ..self }
    }

    /// What C# gives must pass `check`, unless the type is in an `Option`.
    pub(super) fn unless_null(mut self, check: &str) -> Self {
        self.write_nullable = Some(self.write.clone());
        self.write.expression = self.write.of(check);
        self
    }

    pub(super) fn c_string() -> Self {
        Self::plain("byte*").writes("string", format!("{LOAN}.CString(@)"))
    }
}

pub(super) const NOT_NULL: &str = "Runtime.Native.NotNull(@)";

impl File<'_> {
    pub(super) fn crossing(&mut self, ty: &Type) -> Crossing {
        if let Type::Named(_) = ty {
            let item = &self.items[self.api.item_of(ty)];
            return item.clone().expect("each step comes after those that it needs");
        }
        if !self.crossings.contains_key(ty) {
            let crossing = self.describe(ty);
            self.crossings.insert(ty.clone(), crossing);
        }
        self.crossings[ty].clone()
    }

    fn describe(&mut self, ty: &Type) -> Crossing {
        let valid = |test: &str| {
            format!("Runtime.Native.Valid({test}, @, {})", text::string(&ty.to_string()))
        };
        match ty {
            Type::Scalar(Scalar::Bool) => {
                let stored = Crossing { wire: Some("byte"), ..Crossing::plain("Runtime.Bool") };
                stored.reads("bool", "@").writes("bool", "@")
            }
            Type::Scalar(Scalar::Char) => Crossing::plain("uint")
                .writes("uint", valid("@ < 0xD800 || (@ > 0xDFFF && @ <= 0x10FFFF)")),
            Type::Scalar(scalar) => Crossing::plain(self.scalar(*scalar)),
            Type::NonZero(inner) => self.crossing(inner).unless_null(&valid("@ != 0")),
            Type::Atomic(inner) => self.crossing(inner),
            Type::Nullable(inner) => {
                let mut crossing = self.crossing(inner);
                crossing.write = crossing.write_nullable.take().unwrap_or(crossing.write);
                crossing
            }
            Type::Pointer(PointerKind::Const, to) if self.api.is_c_char(to) => Crossing::c_string(),
            Type::Pointer(kind, to) => {
                let target = self.api.pointee(to).map(|to| self.crossing(to).stored);
                let target = target.filter(|it| it.len() < LONGEST_TYPE);
                pointer(target.as_deref().unwrap_or("void"), is_raw(*kind))
            }
            Type::Gc(_) => pointer(&self.item_names[self.api.item_of(ty)], false),
            Type::Array(element, length) => Crossing::plain(self.array(ty, element, *length)),
            Type::Function(signature) if self.api.check_signature(signature, CLR).is_ok() => {
                let name = self.function_pointer(ty, signature);
                let stored = Crossing { wire: Some("System.IntPtr"), ..Crossing::plain(&name) };
                let from = format!("{}.From(@)", self.qualified(&name));
                stored.writes(format!("{name}.Callback"), from).unless_null(NOT_NULL)
            }
            _ => Crossing::plain("void*"),
        }
    }

    /// The bindings are for one pointer width, so `usize` can be an ordinary integer.
    pub(super) fn scalar(&self, scalar: Scalar) -> &'static str {
        let is_signed = matches!(scalar, Scalar::Int(int) if int.signed);
        match (scalar, self.api.manifest.target.scalar_size(scalar), is_signed) {
            (Scalar::F32, ..) => "float",
            (Scalar::F64, ..) => "double",
            (_, 1, true) => "sbyte",
            (_, 1, false) => "byte",
            (_, 2, true) => "short",
            (_, 2, false) => "ushort",
            (_, 4, true) => "int",
            (_, 4, false) => "uint",
            (_, 8, true) => "long",
            (_, 8, false) => "ulong",
            _ => "Runtime.Int128Bits",
        }
    }
}

fn pointer(target: &str, may_be_null: bool) -> Crossing {
    let crossing = Crossing::plain(format!("{target}*"));
    if may_be_null { crossing } else { crossing.unless_null(&format!("({target}*){NOT_NULL}")) }
}
