//! Which registers a small struct, union or enum travels in.

use crate::manifest::Manifest;
use crate::manifest::model::Kind;
use crate::manifest::prelude::*;
use crate::manifest::types::{Scalar, Type};

/// No larger value is passed in registers: four doubles, on AArch64.
const LARGEST: u64 = 32;

/// A scalar somewhere inside a value.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Leaf {
    offset: u64,
    size: u64,
    is_float: bool,
}

impl Leaf {
    /// Each counts once, which also keeps the list short: there are few in `LARGEST` bytes.
    fn add_to(self, leaves: &mut Vec<Self>) {
        if !leaves.contains(&self) {
            leaves.push(self);
        }
    }
}

/// The offsets at which a value has all its parts aligned, as a bit for each.
#[derive(Clone, Copy)]
struct Aligned {
    for_rust: u64,
    /// Where gcc thinks so.
    for_gcc: u64,
}

impl Aligned {
    const ANYWHERE: Self = Self { for_rust: u64::MAX, for_gcc: u64::MAX };

    fn at_multiples_of(align: u64) -> Self {
        let bits = (0..64).filter(|offset| offset % align == 0).map(|offset| 1 << offset).sum();
        Self { for_rust: bits, for_gcc: bits }
    }

    /// With a part at `offset`.
    fn and(self, part: Self, offset: u64) -> Self {
        let (for_rust, for_gcc) = (part.for_rust >> offset, part.for_gcc >> offset);
        Self { for_rust: self.for_rust & for_rust, for_gcc: self.for_gcc & for_gcc }
    }

    /// With a condition that gcc overlooks.
    fn and_in_rust(self, part: Self, offset: u64) -> Self {
        Self { for_gcc: self.for_gcc, ..self.and(part, offset) }
    }
}

/// The scalars of every small definition.
pub(in crate::manifest) struct Leaves<'a> {
    manifest: &'a Manifest,
    definitions: Vec<(Vec<Leaf>, Aligned)>,
}

/// The part of a value that goes in one register.
pub(in crate::manifest) struct Piece {
    /// Eight bytes, unless the value ends sooner.
    pub size: u64,
    /// Where the data in it ends.
    pub used: u64,
    pub is_float: bool,
    pub has_double: bool,
}

impl<'a> Leaves<'a> {
    pub(super) fn new(manifest: &'a Manifest, inner_first: &[usize]) -> Self {
        let definitions = vec![(Vec::new(), Aligned::ANYWHERE); inner_first.len()];
        let mut all = Self { manifest, definitions };
        for &position in inner_first {
            let definition = &manifest.definitions[position];
            if definition.size > LARGEST {
                continue;
            }
            let tag = match definition.kind {
                Kind::Enum { tag, .. } => Some(Type::Scalar(Scalar::Int(tag))),
                _ => None,
            };
            let fields = definition.all_fields().map(|field| (&field.ty, field.offset));
            let mut leaves = Vec::new();
            let mut aligned =
                Aligned::ANYWHERE.and_in_rust(Aligned::at_multiples_of(definition.align), 0);
            for (ty, offset) in tag.iter().map(|tag| (tag, 0)).chain(fields) {
                all.collect(ty, offset, &mut leaves);
                aligned = aligned.and(all.aligned(ty), offset.min(LARGEST));
            }
            all.definitions[position] = (leaves, aligned);
        }
        all
    }

    fn aligned(&self, ty: &Type) -> Aligned {
        let size = self.manifest.size_of(ty);
        match ty {
            _ if size == 0 || size > LARGEST => Aligned::ANYWHERE,
            Type::Named(name) => self.definitions[self.manifest.definitions.position(name)].1,
            Type::Array(element, length) => {
                let first = self.aligned(element);
                (1..*length).fold(first, |all, n| all.and_in_rust(first, n * (size / length)))
            }
            Type::Nullable(inner) => self.aligned(inner),
            _ => Aligned::at_multiples_of(size),
        }
    }

    fn collect(&self, ty: &Type, offset: u64, leaves: &mut Vec<Leaf>) {
        let size = self.manifest.size_of(ty);
        match ty {
            _ if size == 0 || size > LARGEST => {}
            Type::Named(name) => {
                let (inner, _) = &self.definitions[self.manifest.definitions.position(name)];
                for &leaf in inner {
                    Leaf { offset: offset + leaf.offset, ..leaf }.add_to(leaves);
                }
            }
            Type::Array(element, length) => {
                for n in 0..*length {
                    self.collect(element, offset + n * (size / length), leaves);
                }
            }
            Type::Nullable(inner) => self.collect(inner, offset, leaves),
            _ => {
                let is_float = matches!(ty, Type::Scalar(Scalar::F32 | Scalar::F64));
                Leaf { offset, size, is_float }.add_to(leaves);
            }
        }
    }

    fn of(&self, ty: &Type) -> Vec<Leaf> {
        let mut leaves = Vec::new();
        self.collect(ty, 0, &mut leaves);
        leaves
    }

    /// System V: a register for each eight bytes that hold data, or `None` for memory.
    pub(in crate::manifest) fn eightbytes(&self, ty: &Type) -> Option<Vec<Piece>> {
        self.pieces(ty).filter(|_| self.aligned(ty).for_rust & 1 == 1)
    }

    /// The registers that gcc wants for a value that belongs in memory.
    pub(super) fn eightbytes_in_gcc_alone(&self, ty: &Type) -> Option<Vec<Piece>> {
        let Aligned { for_rust, for_gcc } = self.aligned(ty);
        self.pieces(ty).filter(|_| for_gcc & !for_rust & 1 == 1)
    }

    fn pieces(&self, ty: &Type) -> Option<Vec<Piece>> {
        let (size, leaves) = (self.manifest.size_of(ty), self.of(ty));
        if size > 16 {
            return None;
        }
        let piece = |start: u64| {
            let inside = || {
                leaves.iter().filter(move |at| at.offset < start + 8 && start < at.offset + at.size)
            };
            let end = inside().map(|leaf| leaf.offset + leaf.size).max()?;
            Some(Piece {
                size: size.saturating_sub(start).min(8),
                used: (end - start).min(8),
                is_float: inside().all(|leaf| leaf.is_float),
                has_double: inside().any(|leaf| leaf.is_float && leaf.size == 8),
            })
        };
        Some([0, 8].into_iter().filter_map(piece).collect())
    }

    /// AAPCS64: the type that stands for the value, or `None` if it is passed by address.
    pub(in crate::manifest) fn registers(&self, ty: &Type) -> Option<String> {
        match (self.manifest.size_of(ty), self.homogeneous_floats(ty)) {
            (size, Some(count)) if size == 4 * count => Some(format!("[{count} x float]")),
            (_, Some(count)) => Some(format!("[{count} x double]")),
            (0..=8, _) => Some("i64".into()),
            (9..=16, _) => Some("[2 x i64]".into()),
            _ => None,
        }
    }

    /// How many floats the value is, if it is up to four of one size and nothing else.
    pub(in crate::manifest) fn homogeneous_floats(&self, ty: &Type) -> Option<u64> {
        let (size, leaves) = (self.manifest.size_of(ty), self.of(ty));
        let count = leaves.len() as u64;
        let is_homogeneous = (1..=4).contains(&count)
            && leaves.iter().all(|leaf| leaf.is_float && leaf.size * count == size);
        is_homogeneous.then_some(count)
    }
}
