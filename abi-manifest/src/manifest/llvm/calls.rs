//! Function declarations, lowered as a C compiler would.

use super::{CallLowering, Module, POINTER};
use crate::manifest::model::Function;
use crate::manifest::passing::{Class, Piece, Place};
use crate::manifest::prelude::*;
use crate::manifest::types::{Scalar, Type};

impl Module<'_> {
    pub(super) fn declare(&self, function: &Function, name: &str) -> Result<String, String> {
        let signature = &function.signature;
        self.passing.check(signature)?;
        let convention = self.convention(function)?;
        let is_plain = ["", "x86_64_sysvcc "].contains(&convention);
        signature.parameters.iter().try_for_each(|ty| self.check_lowering(ty, is_plain))?;
        let is_swift_pair = |ty| function.swiftcall && self.passing.is_pointer_pair(ty);
        if let Some(ty) = signature.value() {
            self.check_lowering(ty, is_plain || is_swift_pair(ty))?;
        }

        let mut parameters = Vec::new();
        let result = match signature.value() {
            None => "void".into(),
            Some(ty) if is_swift_pair(ty) => format!("{{ {POINTER}, {POINTER} }}"),
            Some(ty) => self.result(ty).unwrap_or_else(|| {
                parameters.push(self.by_address(ty, "sret", 1));
                "void".into()
            }),
        };
        for (ty, place) in signature.parameters.iter().zip(self.passing.places(signature)) {
            parameters.push(self.parameter(ty, &place)?);
        }
        parameters.extend(signature.variadic.then(|| "...".into()));
        let never = if signature.result.is_none() { " noreturn" } else { "" };
        let twice = if function.returns_twice { " returns_twice" } else { "" };
        Ok(format!("declare {convention}{result} {name}({}){never}{twice}", parameters.join(", ")))
    }

    fn convention(&self, function: &Function) -> Result<&'static str, String> {
        let name = function.signature.convention.as_deref().unwrap_or("C");
        Ok(match name.strip_suffix("-unwind").unwrap_or(name) {
            "C" if function.swiftcall => "swiftcc ",
            "C" | "cdecl" => "",
            "system" if self.manifest.target.pointer_bits == 64 => "",
            "sysv64" if self.lowering != CallLowering::Aapcs64 => "x86_64_sysvcc ",
            "win64" if self.lowering != CallLowering::Aapcs64 => "win64cc ",
            _ => return Err(format!("the calling convention \"{name}\" is not lowered")),
        })
    }

    fn check_lowering(&self, ty: &Type, is_plain: bool) -> Result<(), String> {
        let is_aggregate = self.passing.class(ty) == Class::Aggregate;
        let problem = match self.lowering {
            _ if !is_aggregate && self.manifest.size_of(ty) <= 8 => return Ok(()),
            _ if !is_plain => "only the C convention is lowered; pass a pointer",
            CallLowering::Scalars => "how depends on the architecture, which was not given",
            CallLowering::Aapcs64
                if is_aggregate
                    && self.manifest.align_of(ty) > 8
                    && self.passing.leaves.registers(ty).is_some() =>
            {
                "how depends on where its alignment comes from; pass a pointer"
            }
            _ => return Ok(()),
        };
        Err(format!("it passes `{ty}` by value, and {problem}"))
    }

    /// `None` if the caller gives the address to write it to. A narrow integer has no attribute,
    /// since not every target has the callee extend it.
    fn result(&self, ty: &Type) -> Option<String> {
        match (self.passing.class(ty), self.lowering) {
            (Class::Scalar(Scalar::Bool), _) => Some("i1".into()),
            (Class::Aggregate, CallLowering::Aapcs64) => self.passing.leaves.registers(ty),
            (Class::Aggregate, _) => match self.passing.leaves.eightbytes(ty)?.as_slice() {
                [] => Some("void".into()),
                [only] => Some(register(only)),
                [low, high, ..] => Some(format!("{{ {}, {} }}", register(low), register(high))),
            },
            _ => Some(self.in_memory(ty)),
        }
    }

    /// `place` counts only for System V.
    fn parameter(&self, ty: &Type, place: &Place) -> Result<String, String> {
        let scalar = match self.passing.class(ty) {
            Class::Aggregate => return self.aggregate(ty, place),
            Class::Scalar(scalar) => Some(scalar),
            _ => None,
        };
        let size = self.manifest.size_of(ty);
        if size > 8 && place.registers.is_none() && self.lowering == CallLowering::SysV64 {
            // Versions of LLVM differ on where a plain `i128` goes when the registers run out.
            return Ok(self.by_address(ty, "byval", 16));
        }
        let extension = |signed| if signed { " signext" } else { " zeroext" };
        let extension = match scalar {
            Some(Scalar::Bool) => return Ok("i1 zeroext".into()),
            Some(Scalar::CChar { signed: None }) => match self.lowering {
                CallLowering::Scalars => {
                    return Err("the sign of `c_char` depends on the architecture, which was not \
                                given"
                        .into());
                }
                lowering => extension(lowering == CallLowering::SysV64),
            },
            Some(scalar) if size < 4 => scalar.as_int().map_or("", |int| extension(int.signed)),
            _ => "",
        };
        Ok(self.in_memory(ty) + extension)
    }

    fn aggregate(&self, ty: &Type, place: &Place) -> Result<String, String> {
        if self.lowering == CallLowering::Aapcs64 {
            // The address is that of a copy, which the caller makes.
            return Ok(self
                .passing
                .leaves
                .registers(ty)
                .unwrap_or_else(|| self.in_memory(ty) + "*"));
        }
        if let Some(pieces) = &place.registers {
            if pieces.is_empty() {
                return Err(format!("it passes `{ty}` by value, which holds nothing"));
            }
            return Ok(pieces.iter().map(register).collect::<Vec<_>>().join(", "));
        }
        Ok(match self.manifest.size_of(ty) {
            // With no register left for it, an integer takes the same stack slot and needs no copy.
            size @ ..=8 if place.free.integer == 0 => format!("i{}", size * 8),
            _ => self.by_address(ty, "byval", 8),
        })
    }

    fn by_address(&self, ty: &Type, attribute: &str, least_align: u64) -> String {
        let (align, ty) = (self.manifest.align_of(ty).max(least_align), self.in_memory(ty));
        format!("{ty}* {attribute}({ty}) align {align}")
    }
}

/// The type of the part of a value that System V puts in one register.
fn register(piece: &Piece) -> String {
    match piece {
        Piece { is_float: false, size, .. } => format!("i{}", size * 8),
        Piece { has_double: true, .. } => "double".into(),
        Piece { used: 4, .. } => "float".into(),
        _ => "<2 x float>".into(),
    }
}
