//! One entry of an ABI: a function, a static, a constant or a type.

use super::constant::Stored;
use crate::layout::canonical::spell;
use crate::layout::growth::require_wrappers;
use crate::layout::message::Message;
use crate::layout::private::{FieldSyntax, Probe, subject};
use crate::layout::{AbiLayout, FieldLayout, TypeLayout, describe};
use core::cmp::Ordering;
use core::fmt;

/// Implemented by a hidden struct with the name of the exported item. The two live in different
/// namespaces, so a `use` or a path that finds one finds the other.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not exported",
    label = "list types under `types`"
)]
pub trait Export {
    /// The description.
    const ITEM: &'static Item;
}

/// What `#[export]` or `abi!` knows of an entry.
#[expect(missing_debug_implementations, reason = "only generated code names it")]
pub struct Item {
    /// The name and the docs, with the type of a value or the result of a function.
    pub subject: FieldLayout,
    /// The rest.
    pub role: Role,
}

/// The kinds of entry, in the order in which a manifest lists them.
#[expect(missing_debug_implementations, missing_docs, reason = "only generated code names it")]
pub enum Role {
    Constant(Stored),
    Function {
        address: Address,
        convention: &'static str,
        parameters: &'static [FieldLayout],
        attributes: &'static str,
    },
    Static {
        address: Address,
        mutable: bool,
    },
    /// The subject's name is the type's C name, or empty. So is `alias`, its name in Rust.
    Type {
        alias: &'static str,
    },
}

/// The address of a function or a static.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Address(pub *const ());

// SAFETY: it is only ever handed out as a raw pointer.
unsafe impl Sync for Address {}
// SAFETY: as above.
unsafe impl Send for Address {}

/// An entry of `types`, or with the name that it has in Rust, an alias.
#[must_use]
#[track_caller]
pub const fn listed_type<Real, T: AbiLayout>(
    _: fn(Probe<Real>) -> Probe<T>,
    syntax: FieldSyntax,
    alias: &'static str,
) -> Item {
    let ty = describe::<T>();
    // A growing type may be listed itself, since a listing passes no value.
    if !matches!(ty.definition(), Some(definition) if !definition.growth.is_empty()) {
        require_wrappers(alias, ty);
    }
    Item { subject: subject(syntax, ty), role: Role::Type { alias } }
}

/// Stands in for an export that was refused, to keep `abi!` quiet about it.
#[must_use]
pub const fn refused(name: &'static str) -> Item {
    let subject = subject((name, "", 0, "_", false, false), describe::<()>());
    Item { subject, role: Role::Type { alias: "" } }
}

/// A symbol's name that a macro call has computed.
#[must_use]
#[track_caller]
pub const fn symbol(name: &'static str) -> &'static str {
    let mut rest = name.as_bytes();
    while let [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'$' | b'.', after @ ..] = rest {
        rest = after;
    }
    if !rest.is_empty() || matches!(name.as_bytes(), [] | [b'0'..=b'9', ..]) {
        Message::new()
            .text("a symbol's name must be an ASCII identifier, and not `")
            .text(name)
            .text("`")
            .raise();
    }
    name
}

pub(super) const fn compare_text(left: &str, right: &str) -> Ordering {
    let (mut left, mut right) = (left.as_bytes(), right.as_bytes());
    loop {
        match (left, right) {
            ([], []) => return Ordering::Equal,
            ([a, left_rest @ ..], [b, right_rest @ ..]) if *a == *b => {
                (left, right) = (left_rest, right_rest)
            }
            ([a, ..], [b, ..]) if *a > *b => return Ordering::Greater,
            (_, []) => return Ordering::Greater,
            _ => return Ordering::Less,
        }
    }
}

impl Item {
    const fn rank(&self) -> u8 {
        match self.role {
            Role::Constant(_) => 0,
            Role::Function { .. } => 1,
            Role::Static { .. } => 2,
            Role::Type { .. } => 3,
        }
    }

    pub(super) const fn sort_name(&self) -> &'static str {
        if matches!(self.role, Role::Type { .. }) {
            self.subject.ty.name()
        } else {
            self.subject.name
        }
    }

    pub(super) const fn compare(&self, other: &Self) -> Ordering {
        let (rank, other_rank) = (self.rank(), other.rank());
        if rank != other_rank {
            return if rank < other_rank { Ordering::Less } else { Ordering::Greater };
        }
        match compare_text(self.sort_name(), other.sort_name()) {
            Ordering::Equal if matches!(self.role, Role::Type { .. }) => {
                let by_type =
                    compare_text(spell(self.subject.ty).as_str(), spell(other.subject.ty).as_str());
                by_type.then(compare_text(self.subject.name, other.subject.name))
            }
            order => order,
        }
    }

    /// Whether it is a function that a plugin need not export.
    pub(super) const fn is_optional(&self) -> bool {
        matches!(self.role, Role::Function { attributes, .. } if matches!(attributes.as_bytes(), b" optional"))
    }

    pub(super) fn symbol(&'static self) -> Option<Symbol> {
        let (address, parameters) = match self.role {
            Role::Function { address, parameters, .. } => (address, Some(parameters)),
            Role::Static { address, .. } => (address, None),
            Role::Constant(_) | Role::Type { .. } => return None,
        };
        // An interface describes functions that are defined elsewhere.
        (!address.0.is_null()).then_some(Symbol { subject: &self.subject, address, parameters })
    }
}

/// An exported function or static, from [`Abi::symbols`](crate::Abi::symbols).
#[derive(Clone, Copy)]
pub struct Symbol {
    subject: &'static FieldLayout,
    address: Address,
    parameters: Option<&'static [FieldLayout]>,
}

impl Symbol {
    /// The name that the linker knows it by.
    #[must_use]
    pub const fn name(&self) -> &'static str {
        self.subject.name
    }

    /// Its address in this process.
    #[must_use]
    pub const fn address(&self) -> *const u8 {
        self.address.0.cast()
    }

    /// Whether it is a function, and not a static.
    #[must_use]
    pub const fn is_function(&self) -> bool {
        self.parameters.is_some()
    }

    /// The types of a function's parameters. A static has none.
    pub fn parameters(&self) -> impl ExactSizeIterator<Item = &'static TypeLayout> + use<> {
        self.parameters.unwrap_or_default().iter().map(FieldLayout::ty)
    }

    /// The type of a function's result, or of a static.
    #[must_use]
    pub const fn result(&self) -> &'static TypeLayout {
        self.subject.ty
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Symbol")
            .field("name", &self.name())
            .field("address", &self.address())
            .finish_non_exhaustive()
    }
}
