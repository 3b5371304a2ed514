//! What a definition says of how later releases may add to it.

use super::model::{Definition, Field, Kind};
use super::types::Type;
use core::fmt::{self, Display};

/// The words that end a definition's line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Growth {
    Fixed,
    /// A struct that travels with its length, and may gain fields.
    Extensible,
    /// An enum whose tag may have any value.
    Open,
    /// The methods of an object, which may gain optional ones.
    Vtable {
        send: bool,
        sync: bool,
    },
}

/// Whether the other side may lack a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Presence {
    Always,
    /// Of an extensible struct. The number is 2 at least.
    Since(u32),
    /// Of a vtable.
    Optional,
}

/// The fields that a vtable has before its methods.
pub(super) const VTABLE_HEAD: [&str; 2] = ["abi_len", "abi_drop"];

impl Definition {
    /// If this is `Ext` or `ExtMut`, the type that it points at.
    pub(super) fn extended(&self) -> Option<&Type> {
        let is_ext = self.kind == Kind::Struct && matches!(&*self.name.name, "Ext" | "ExtMut");
        match self.fields.as_slice() {
            [Field { name: ptr, ty: Type::Pointer(_, to), .. }, Field { name: len, ty, .. }]
                if is_ext && ptr == "ptr" && len == "len" && *ty == Type::USIZE =>
            {
                Some(to)
            }
            _ => None,
        }
    }
}

impl Display for Growth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Fixed => "fixed",
            Self::Extensible => "extensible",
            Self::Open => "open",
            Self::Vtable { send: false, sync: false } => "vtable",
            Self::Vtable { send: true, sync: false } => "vtable send",
            Self::Vtable { send: false, sync: true } => "vtable sync",
            Self::Vtable { send: true, sync: true } => "vtable send sync",
        })
    }
}

impl Presence {
    pub(super) fn of_function(optional: bool) -> Self {
        if optional { Self::Optional } else { Self::Always }
    }
}

impl Display for Presence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Always => f.write_str("required"),
            Self::Since(release) => write!(f, "since {release}"),
            Self::Optional => f.write_str("optional"),
        }
    }
}
