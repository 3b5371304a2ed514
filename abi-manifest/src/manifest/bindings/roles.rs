//! The types of `abi_core::ffi` that a language shows as its own strings, lists and functions.

use crate::manifest::model::{Definition, Kind};
use crate::manifest::prelude::*;
use crate::manifest::types::{Signature, Type};

#[derive(Clone, Copy)]
pub(super) enum Role<'a> {
    Str,
    String,
    CStr,
    CString,
    Slice(&'a Type),
    SliceMut(&'a Type),
    Vec(&'a Type),
    Box,
    /// The first parameter is the user data.
    Callback(&'a Signature),
    /// `Ext` or `ExtMut`.
    Ext(&'a Type),
    DynBox,
    /// Or `DynMut`.
    DynRef,
}

impl<'a> Role<'a> {
    /// A user's type may have one of our names, so the fields must agree too.
    pub(super) fn of(definition: &'a Definition) -> Option<Self> {
        let name = definition.name.name.as_str();
        if let Some(target) = definition.extended() {
            return Some(Self::Ext(target));
        } else if !name.starts_with("Abi") && !name.starts_with("Dyn") {
            return None;
        }
        let fields = definition.fields.iter().filter(|field| field.ty != Type::Unit);
        let (names, types): (Vec<&str>, Vec<&Type>) =
            fields.map(|field| (field.name.as_str(), present(&field.ty))).unzip();
        let is_release = |signature: &Signature, count| signature.parameters.len() == count;
        Some(match (definition.kind, name, names.as_slice(), types.as_slice()) {
            (Kind::Transparent, "AbiCStr", _, [Type::Pointer(..)]) => Self::CStr,
            (Kind::Transparent, "AbiCString", _, [Type::Pointer(..)]) => Self::CString,
            (Kind::Struct, _, ["ptr", "len"], [Type::Pointer(_, to), Type::Scalar(_)]) => {
                match name {
                    "AbiStr" => Self::Str,
                    "AbiSlice" => Self::Slice(to),
                    "AbiSliceMut" => Self::SliceMut(to),
                    _ => return None,
                }
            }
            (
                Kind::Struct,
                "AbiString" | "AbiVec",
                ["ptr", "len", "capacity", "release"],
                [Type::Pointer(_, to), Type::Scalar(_), Type::Scalar(_), Type::Function(release)],
            ) if is_release(release, 3) => match name {
                "AbiString" => Self::String,
                _ => Self::Vec(to),
            },
            (
                Kind::Struct,
                "AbiBox",
                ["ptr", "release"],
                [Type::Pointer(..), Type::Function(release)],
            ) if is_release(release, 2) => Self::Box,
            (
                Kind::Struct,
                "AbiCallback" | "AbiSendCallback",
                ["call", "user_data", "release"],
                [Type::Function(call), Type::Pointer(..), Type::Function(release)],
            ) if is_release(release, 1) && !call.parameters.is_empty() => Self::Callback(call),
            (Kind::Struct, _, ["data", "vtable"], [Type::Pointer(..), Type::Pointer(..)]) => {
                match name {
                    "DynBox" => Self::DynBox,
                    "DynRef" | "DynMut" => Self::DynRef,
                    _ => return None,
                }
            }
            _ => return None,
        })
    }

    pub(super) fn is_owner(self) -> bool {
        matches!(
            self,
            Self::String
                | Self::CString
                | Self::Vec(_)
                | Self::Box
                | Self::Callback(_)
                | Self::DynBox
        )
    }
}

/// Without its `Option`.
pub(super) fn present(ty: &Type) -> &Type {
    if let Type::Nullable(inner) = ty { inner } else { ty }
}
