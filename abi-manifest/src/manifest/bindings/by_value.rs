//! Which calls a foreign function interface makes correctly.
//!
//! These interfaces describe a record to the code that passes it as a plain list of scalars, and go
//! wrong on any other. Such a value can often travel as a *carrier*: a plain struct of the same
//! size, which every convention puts in the same place.

use super::api::Api;
use crate::manifest::model::{Function, Kind};
use crate::manifest::passing::Class;
use crate::manifest::prelude::*;
use crate::manifest::types::{Scalar, Signature, Type};

/// What one language's interface can do.
#[derive(Clone, Copy)]
pub(super) struct Interface {
    pub name: &'static str,
    /// Whether generated code stands between the caller and the call, and can use a carrier.
    pub has_carriers: bool,
    /// Mono misplaces the fields of a nested struct.
    pub sees_nested_records: bool,
    pub passes_unions: bool,
    pub uses_libffi: bool,
}

/// Runs of one scalar, each with its length.
pub(super) type Carrier = Vec<(Scalar, u64)>;

impl Api<'_> {
    pub(super) fn check_function(&self, function: &Function, by: Interface) -> Result<(), String> {
        let has_record = function.signature.types().any(|ty| self.is_record(ty));
        if function.returns_twice {
            return Err(format!("it returns twice, which {} cannot; call it from C", by.name));
        } else if function.swiftcall && has_record {
            return Err(format!(
                "{} lacks Swift's convention; export it as `extern \"C\"`",
                by.name
            ));
        }
        self.check_signature(&function.signature, by)?;
        function.signature.types().try_for_each(|ty| match self.callback(ty) {
            Some(callback) => (self.check_signature(callback, by))
                .map_err(|reason| format!("of its `{ty}`, {reason}")),
            None => Ok(()),
        })
    }

    /// Says why the interface cannot make this call, and what to do instead.
    pub(super) fn check_signature(
        &self,
        signature: &Signature,
        by: Interface,
    ) -> Result<(), String> {
        let (name, convention) = (by.name, signature.convention.as_deref().unwrap_or("C"));
        match convention.strip_suffix("-unwind").unwrap_or(convention) {
            "C" | "cdecl" => {}
            "system" if self.manifest.target.pointer_bits == 64 => {}
            _ => return Err(format!("{name} lacks the convention \"{convention}\"; use \"C\"")),
        }
        if signature.variadic && by.has_carriers {
            return Err(format!("the arguments for `...` have no types for {name}; pass a slice"));
        }
        self.scope.passing.check(signature)?;
        for ty in signature.types() {
            if let Err(what) = self.carrier(ty, by) {
                return Err(format!(
                    "it passes `{ty}` by value, and {name} cannot do that with {what}; pass a pointer"
                ));
            }
        }
        match self.overwrites_a_float(signature).filter(|_| by.uses_libffi) {
            Some(ty) => Err(format!(
                "libffi, which {name} uses, may overwrite a float when `{ty}` takes the last \
                 integer register; move it forward, or pass a pointer"
            )),
            None => Ok(()),
        }
    }

    pub(super) fn is_record(&self, ty: &Type) -> bool {
        self.scope.passing.class(ty) == Class::Aggregate
    }

    /// `None` if the value is passed as it is. The error names what prevents both.
    pub(super) fn carrier(
        &self,
        ty: &Type,
        by: Interface,
    ) -> Result<Option<Carrier>, &'static str> {
        let contents = self.contents(ty);
        if contents.int128 {
            return Err("a 128-bit integer");
        } else if contents.union && !by.passes_unions {
            return Err("a union");
        }
        // A `bool` and a function pointer are structs in C#.
        let is_number = |ty| matches!(self.unwrap(ty), Type::Scalar(it) if *it != Scalar::Bool);
        let is_flat = self.definition(ty).is_some_and(|it| {
            it.kind == Kind::Struct && it.fields.iter().all(|field| is_number(&field.ty))
        });
        let is_seen = by.sees_nested_records || is_flat || !self.is_record(ty);
        if is_seen && !contents.irregular && !(contents.array && by.has_carriers) {
            return Ok(None);
        }
        let carrier = self.units(ty).filter(|_| by.has_carriers);
        carrier.map(Some).ok_or(match by.has_carriers {
            true => "this packing, alignment or mix of floats",
            false => "a packed or aligned record, or an enum that has fields in several variants",
        })
    }

    fn units(&self, ty: &Type) -> Option<Carrier> {
        let (size, align) = (self.manifest.size_of(ty), self.manifest.align_of(ty));
        let float = |size| if size == 4 { Scalar::F32 } else { Scalar::F64 };
        let leaves = &self.scope.passing.leaves;
        if align > 8 {
            return None;
        } else if let Some(count) = leaves.homogeneous_floats(ty) {
            return Some(vec![(float(size / count), count)]);
        }
        let unit = align.max(4).min(1 << size.trailing_zeros());
        let Type::Scalar(integer) = Type::int(false, unit as u8 * 8) else { unreachable!() };
        if size > 16 {
            return Some(vec![(integer, size / unit)]);
        }
        let pieces = leaves.eightbytes(ty)?;
        // With no integer, AArch64 would take the carrier for a row of floats, which this is not.
        let is_faithful = pieces.len() as u64 == size.div_ceil(8)
            && pieces.iter().any(|piece| !piece.is_float)
            && pieces.iter().all(|piece| !piece.is_float || unit >= 4);
        let run = |is_float, size: u64| (if is_float { float(unit) } else { integer }, size / unit);
        is_faithful.then(|| pieces.iter().map(|piece| run(piece.is_float, piece.size)).collect())
    }

    /// On x86-64, libffi 3.4.4 copies the whole of a struct to its integer register. From the last
    /// one, a second half of floats spills into the first float register.
    fn overwrites_a_float<'s>(&self, signature: &'s Signature) -> Option<&'s Type> {
        let places = signature.parameters.iter().zip(self.scope.passing.places(signature));
        let mut places = places.filter(|_| self.manifest.target.pointer_bits == 64);
        let (ty, _) = places.find(|(_, place)| {
            matches!(place.registers.as_deref(), Some([low, high]) if !low.is_float && high.is_float)
                && place.free.integer == 1
                && place.free.float < 8
        })?;
        Some(ty)
    }
}
