//! The signatures that one C compiler passes differently from Rust and from the others.

use super::sysv::Place;
use super::{Class, Passing};
use crate::manifest::prelude::*;
use crate::manifest::types::{Signature, Type};

/// A way in which a compiler departs from the System V convention of x86-64.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::manifest) enum Fault {
    /// A value with a misaligned part belongs in memory. gcc looks only at the first element of an
    /// array, and only at the alignment of scalars, so it uses registers.
    GccMissesMisalignment,
    /// From version 14, clang moves four bytes of a float register where a union needs all eight.
    ClangDropsFloat,
    /// Before version 18, clang splits a 128-bit integer between the last register and the stack,
    /// and aligns one on the stack to 8.
    ClangMisplacesInt128,
    /// Before version 20, clang leaves the last register unused once a 128-bit integer has not
    /// fitted in it.
    ClangSkipsRegister,
}

impl Fault {
    pub(in crate::manifest) const ALL: [Self; 4] = [
        Self::GccMissesMisalignment,
        Self::ClangDropsFloat,
        Self::ClangMisplacesInt128,
        Self::ClangSkipsRegister,
    ];
}

impl Passing<'_> {
    /// Each fault that spoils the call, with the first position that causes it. The result's
    /// position follows those of the parameters.
    pub(in crate::manifest) fn faults(&self, signature: &Signature) -> Vec<(Fault, usize)> {
        let target = self.manifest.target;
        let name = signature.convention.as_deref().unwrap_or("C");
        let name = name.strip_suffix("-unwind").unwrap_or(name);
        if target.pointer_bits != 64
            || target.big_endian
            || !["C", "cdecl", "system", "sysv64"].contains(&name)
        {
            return Vec::new();
        }
        let places = self.places(signature);
        let spoils = |fault: Fault, position: usize, ty: &Type| {
            let place = places.get(position);
            let stacked_int128 =
                place.filter(|place| place.registers.is_none() && self.is_int128(ty));
            match fault {
                Fault::GccMissesMisalignment => {
                    self.leaves.eightbytes_in_gcc_alone(ty).is_some_and(|pieces| {
                        place.is_none_or(|place| place.free.after(&pieces).is_some())
                    })
                }
                Fault::ClangDropsFloat => {
                    place.is_none_or(|place| place.registers.is_some())
                        && self.clang_drops_float(ty)
                }
                Fault::ClangMisplacesInt128 => stacked_int128
                    .is_some_and(|place| place.free.integer == 1 || place.stack % 16 != 0),
                Fault::ClangSkipsRegister => {
                    stacked_int128.is_some_and(|place| place.free.integer == 1)
                        && (signature.variadic || places[position..].iter().any(takes_integer))
                }
            }
        };
        let first = |fault: Fault| {
            let mut types = signature.types().enumerate();
            types.find(|&(position, ty)| spoils(fault, position, ty)).map(|(at, _)| (fault, at))
        };
        Fault::ALL.into_iter().filter_map(first).collect()
    }

    fn is_int128(&self, ty: &Type) -> bool {
        matches!(self.class(ty), Class::Scalar(_)) && self.manifest.size_of(ty) == 16
    }
}

fn takes_integer(place: &Place) -> bool {
    place.registers.iter().flatten().any(|piece| !piece.is_float)
}
