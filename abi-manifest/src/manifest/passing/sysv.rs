//! Where Rust puts each value of a call under the System V convention of x86-64.

use super::{Class, Passing, Piece};
use crate::manifest::prelude::*;
use crate::manifest::types::{Signature, Type};

/// Where a parameter travels.
pub(in crate::manifest) struct Place {
    /// A piece for each register, or `None` for the stack.
    pub registers: Option<Vec<Piece>>,
    /// What the earlier parameters have left.
    pub free: Registers,
    /// Where the earlier parameters end on the stack.
    pub stack: u64,
}

/// A number of argument registers.
#[derive(Clone, Copy)]
pub(in crate::manifest) struct Registers {
    pub integer: usize,
    pub float: usize,
}

impl Registers {
    /// What is left after a value, which gets all the registers that it needs or none.
    pub(super) fn after(self, pieces: &[Piece]) -> Option<Self> {
        let floats = pieces.iter().filter(|piece| piece.is_float).count();
        let integer = self.integer.checked_sub(pieces.len() - floats)?;
        Some(Self { integer, float: self.float.checked_sub(floats)? })
    }
}

impl Passing<'_> {
    /// The place of each parameter.
    pub(in crate::manifest) fn places(&self, signature: &Signature) -> Vec<Place> {
        let is_in_memory =
            |ty: &Type| self.class(ty) == Class::Aggregate && self.leaves.eightbytes(ty).is_none();
        // The address of a result in memory takes the first register.
        let integer = 6 - usize::from(signature.value().is_some_and(is_in_memory));
        let (mut free, mut stack) = (Registers { integer, float: 8 }, 0_u64);
        let place = |ty: &Type| {
            let mut place = Place { registers: None, free, stack };
            let pieces = self.leaves.eightbytes(ty);
            if let Some(rest) = pieces.as_ref().and_then(|pieces| free.after(pieces)) {
                (free, place.registers) = (rest, pieces);
            } else {
                // Wrapping keeps the low bits, which are all that is asked about.
                let (size, align) = (self.manifest.size_of(ty), self.manifest.align_of(ty).max(8));
                let start = stack.wrapping_add(align - 1) & !(align - 1);
                stack = start.wrapping_add(size.next_multiple_of(8));
            }
            place
        };
        signature.parameters.iter().map(place).collect()
    }
}
