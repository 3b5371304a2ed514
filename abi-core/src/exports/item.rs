//! One entry of an ABI: a function, a static, a constant or a type.

use crate::layout::canonical::spell;
use crate::layout::message::Message;
use crate::layout::{AbiLayout, FieldLayout, Kind, TypeLayout, describe};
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
    Constant {
        value: i128,
    },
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
    /// The subject's name is the type's C name, or empty.
    Type,
}

/// The address of a function or a static.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Address(pub *const ());

// SAFETY: it is only ever handed out as a raw pointer.
unsafe impl Sync for Address {}
// SAFETY: as above.
unsafe impl Send for Address {}

/// An exported constant.
#[must_use]
#[track_caller]
pub const fn constant(subject: FieldLayout, value: i128) -> Item {
    let integer = matches!(subject.ty.kind(), Kind::Signed | Kind::Unsigned);
    assert!(
        integer,
        "an exported constant must be an integer: export a `static` for any other value"
    );
    Item { subject, role: Role::Constant { value } }
}

/// An entry of `types`.
#[must_use]
pub const fn listed_type<T: AbiLayout>(c_name: &'static str) -> Item {
    let subject =
        FieldLayout { name: c_name, doc: "", offset: 0, spelt_c_char: false, ty: describe::<T>() };
    Item { subject, role: Role::Type }
}

/// Sorts the entries, so that the hash does not depend on how they were listed.
#[must_use]
#[track_caller]
pub const fn sorted<const N: usize>(mut items: [&'static Item; N]) -> [&'static Item; N] {
    let mut gap = N;
    while gap > 1 {
        gap = if gap < 5 { 1 } else { gap * 5 / 11 };
        let mut next = gap;
        while next < N {
            let (item, mut place) = (items[next], next);
            while place >= gap && matches!(items[place - gap].compare(item), Ordering::Greater) {
                items[place] = items[place - gap];
                place -= gap;
            }
            items[place] = item;
            next += 1;
        }
    }
    let mut next = 1;
    while next < N {
        let (before, item) = (items[next - 1], items[next]);
        // Two types may share a name; the manifest numbers them.
        let same_subject =
            !matches!(item.role, Role::Type) || before.subject.ty.id == item.subject.ty.id;
        if same_subject && matches!(before.compare(item), Ordering::Equal) {
            Message::new()
                .text("`")
                .text(item.sort_name())
                .text("` is listed twice: remove one")
                .raise();
        }
        next += 1;
    }
    items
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
            Role::Constant { .. } => 0,
            Role::Function { .. } => 1,
            Role::Static { .. } => 2,
            Role::Type => 3,
        }
    }

    const fn sort_name(&self) -> &'static str {
        if matches!(self.role, Role::Type) { self.subject.ty.name() } else { self.subject.name }
    }

    const fn compare(&self, other: &Self) -> Ordering {
        let (rank, other_rank) = (self.rank(), other.rank());
        if rank != other_rank {
            return if rank < other_rank { Ordering::Less } else { Ordering::Greater };
        }
        match compare_text(self.sort_name(), other.sort_name()) {
            Ordering::Equal if matches!(self.role, Role::Type) => {
                let by_type =
                    compare_text(spell(self.subject.ty).as_str(), spell(other.subject.ty).as_str());
                by_type.then(compare_text(self.subject.name, other.subject.name))
            }
            order => order,
        }
    }

    pub(super) fn symbol(&'static self) -> Option<Symbol> {
        let (address, parameters) = match self.role {
            Role::Function { address, parameters, .. } => (address, Some(parameters)),
            Role::Static { address, .. } => (address, None),
            Role::Constant { .. } | Role::Type => return None,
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
