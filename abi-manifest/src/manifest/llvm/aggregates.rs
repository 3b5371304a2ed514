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

/// The scalars of every small definition.
pub(super) struct Leaves<'a> {
    manifest: &'a Manifest,
    definitions: Vec<Vec<Leaf>>,
}

/// The part of a value that goes in one register.
pub(super) struct Piece {
    pub ty: String,
    pub is_float: bool,
}

impl<'a> Leaves<'a> {
    pub(super) fn new(manifest: &'a Manifest) -> Self {
        let definitions = vec![Vec::new(); manifest.definitions.len()];
        let mut all = Self { manifest, definitions };
        for position in manifest.definitions.inner_first().expect("the parser refuses cycles") {
            let definition = &manifest.definitions[position];
            if definition.size > LARGEST {
                continue;
            }
            let mut leaves = Vec::new();
            if let Kind::Enum { tag, .. } = definition.kind {
                all.collect(&Type::Scalar(Scalar::Int(tag)), 0, &mut leaves);
            }
            for field in definition.all_fields() {
                all.collect(&field.ty, field.offset, &mut leaves);
            }
            all.definitions[position] = leaves;
        }
        all
    }

    fn collect(&self, ty: &Type, offset: u64, leaves: &mut Vec<Leaf>) {
        let size = self.manifest.size_of(ty);
        match ty {
            _ if size == 0 || size > LARGEST => {}
            Type::Named(name) => {
                let inner = &self.definitions[self.manifest.definitions.position(name)];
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
    pub(super) fn eightbytes(&self, ty: &Type) -> Option<Vec<Piece>> {
        let (size, leaves) = (self.manifest.size_of(ty), self.of(ty));
        if size > 16 || leaves.iter().any(|leaf| leaf.offset % leaf.size != 0) {
            return None;
        }
        let piece = |start: u64| {
            let inside = || {
                leaves.iter().filter(move |at| at.offset < start + 8 && start < at.offset + at.size)
            };
            let end = inside().map(|leaf| leaf.offset + leaf.size).max()?;
            let is_float = inside().all(|leaf| leaf.is_float);
            let ty = match is_float {
                false => format!("i{}", (size - start).min(8) * 8),
                true if inside().any(|leaf| leaf.size == 8) => "double".into(),
                true if end - start == 4 => "float".into(),
                true => "<2 x float>".into(),
            };
            Some(Piece { ty, is_float })
        };
        Some([0, 8].into_iter().filter_map(piece).collect())
    }

    /// AAPCS64: the type that stands for the value, or `None` if it is passed by address.
    pub(super) fn registers(&self, ty: &Type) -> Option<String> {
        let (size, leaves) = (self.manifest.size_of(ty), self.of(ty));
        let count = leaves.len() as u64;
        let is_homogeneous = (1..=4).contains(&count)
            && leaves.iter().all(|leaf| leaf.is_float && leaf.size * count == size);
        match size {
            _ if is_homogeneous && size == 4 * count => Some(format!("[{count} x float]")),
            _ if is_homogeneous => Some(format!("[{count} x double]")),
            0..=8 => Some("i64".into()),
            9..=16 => Some("[2 x i64]".into()),
            _ => None,
        }
    }
}
