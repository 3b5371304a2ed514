//! Catches a type parameter that is left out of a type's name, and yet changes its layout.
//!
//! Instances that differ only in such a parameter have one identity, so a manifest would describe
//! them all as the first that it meets.

use super::descriptor::{Definition, PointerKind, Shape, TypeLayout};
use super::message::Message;
use abi_manifest::text::fnv1a;

/// How many such types are opened, one within another. The work is exponential in this.
const LEVELS: u8 = 3;

/// Stops the build if two instances with one identity have different fields.
pub(super) const fn require_alike(first: &Definition, second: &Definition) {
    if !(Comparison { root: first.name_key, levels: LEVELS }).fields(first, second) {
        Message::new()
            .text("the layout of `")
            .text(first.name)
            .text("` depends on a parameter that is taken for a phantom: remove `#[abi(phantom)]`")
            .text(", or name the associated type in a field")
            .raise();
    }
}

/// Compares as far as both sides are expanded, which identities cannot: they vary with the depth.
#[derive(Clone, Copy)]
struct Comparison {
    /// The name of the type that is being compared, which a cycle leads back to.
    root: u64,
    levels: u8,
}

impl Comparison {
    const fn fields(self, left: &Definition, right: &Definition) -> bool {
        let inner = Self { levels: self.levels - 1, ..self };
        let (mut left, mut right) = (left.fields, right.fields);
        while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right) {
            if a.offset != b.offset || !inner.types(a.ty, b.ty) {
                return false;
            }
            (left, right) = (left_rest, right_rest);
        }
        left.len() == right.len()
    }

    const fn lists(self, mut left: &[&TypeLayout], mut right: &[&TypeLayout]) -> bool {
        while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right) {
            if !self.types(a, b) {
                return false;
            }
            (left, right) = (left_rest, right_rest);
        }
        left.len() == right.len()
    }

    const fn types(self, left: &TypeLayout, right: &TypeLayout) -> bool {
        match (left.shape, right.shape) {
            (Shape::Unreached, _) | (_, Shape::Unreached) => true,
            (Shape::Pointer(kind, a), Shape::Pointer(other, b)) => {
                ownership(kind) == ownership(other) && self.types(a, b)
            }
            (Shape::Optional(a), Shape::Optional(b))
            | (Shape::Atomic(a), Shape::Atomic(b))
            | (Shape::Flexible(a), Shape::Flexible(b)) => self.types(a, b),
            (Shape::Array(a, len), Shape::Array(b, other)) => len == other && self.types(a, b),
            (Shape::Function(a), Shape::Function(b)) => {
                fnv1a(a.convention.as_bytes()) == fnv1a(b.convention.as_bytes())
                    && a.variadic == b.variadic
                    && self.lists(a.parameters, b.parameters)
                    && self.types(a.result, b.result)
            }
            (Shape::Named(a), Shape::Named(b))
                if a.get().has_phantom || !a.get().arguments.is_empty() =>
            {
                let (a, b) = (a.get(), b.get());
                let opens = a.has_phantom && self.levels > 0 && a.name_key != self.root;
                a.name_key == b.name_key
                    && self.lists(a.arguments, b.arguments)
                    && (!opens || self.fields(a, b))
            }
            _ => left.id == right.id,
        }
    }
}

/// A reference to a cell counts as unique, but only where the cell is within the depth.
const fn ownership(kind: PointerKind) -> u8 {
    if matches!(kind, PointerKind::Shared) { PointerKind::Unique as u8 } else { kind as u8 }
}
