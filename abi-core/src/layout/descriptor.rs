//! The constant data that describes a type.

use super::Kind;
use abi_manifest::text::fnv1a;

/// The layout of a type, from [`describe`](super::describe).
///
/// `Display` prints it as a table, with padding and pointer slots.
#[derive(Clone, Copy)]
pub struct TypeLayout {
    pub(crate) size: usize,
    pub(crate) align: usize,
    /// Stands in for comparing addresses, which a `const fn` cannot do. It reaches no output.
    pub(crate) id: u64,
    /// A shared reference allows writes, so C must not see a pointer to `const`.
    pub(crate) writable: bool,
    /// C has no size for it: it may only be pointed at.
    pub(crate) opaque: bool,
    /// It leads to an array of an opaque type, or to a callback that passes one. The error is left
    /// to the field that has this type, where it points at the user's code.
    pub(crate) misuses_opaque: bool,
    /// It is, or leads to, a type that may grow only within `Ext` or `Open`: the advice to give.
    pub(crate) needs_wrapper: Option<&'static str>,
    pub(crate) shape: Shape,
}

#[derive(Clone, Copy)]
pub(crate) enum Shape {
    Primitive(&'static str, Kind),
    Pointer(PointerKind, &'static TypeLayout),
    Optional(&'static TypeLayout),
    NonZero(&'static TypeLayout),
    Atomic(&'static TypeLayout),
    Array(&'static TypeLayout, usize),
    Flexible(&'static TypeLayout),
    Function(&'static Signature),
    Named(Link),
    /// A const generic argument.
    Constant(i128),
    /// What lies past the depth to which types are expanded.
    Unreached,
}

#[derive(Clone, Copy)]
pub(crate) enum PointerKind {
    Const,
    Mut,
    Shared,
    Unique,
    NonNull,
    #[cfg(feature = "alloc")]
    Box,
    Gc,
}

pub(crate) struct Signature {
    pub(crate) convention: &'static str,
    pub(crate) parameters: &'static [&'static TypeLayout],
    pub(crate) variadic: bool,
    pub(crate) result: &'static TypeLayout,
}

/// A reference to a definition. It is raw so that const evaluation does not follow it into a cycle.
#[derive(Clone, Copy)]
pub(crate) struct Link(*const Definition);

// SAFETY: a `Link` is a `&'static Definition` in all but name, and definitions are immutable.
unsafe impl Sync for Link {}
// SAFETY: as above.
unsafe impl Send for Link {}

impl Link {
    /// # Safety
    ///
    /// `definition` must be the address of an immutable static or constant.
    pub(crate) const unsafe fn new(definition: *const Definition) -> Self {
        Self(definition)
    }

    pub(crate) const fn get(self) -> &'static Definition {
        // SAFETY: `new` requires an address that is valid for ever.
        unsafe { &*self.0 }
    }
}

/// A derived type, or one instance of a generic one.
#[expect(missing_debug_implementations, missing_docs, reason = "only generated code names it")]
pub struct Definition {
    pub name: &'static str,
    /// A digest of the name, to find types that share one.
    pub name_key: u64,
    pub doc: &'static str,
    pub arguments: &'static [&'static TypeLayout],
    /// Some type parameter is not among the arguments.
    pub has_phantom: bool,
    pub body: Body,
    /// The words that end its statement and let it grow, each after a space.
    pub growth: &'static str,
    /// For an enum, the fields of every variant, one variant after another.
    pub fields: &'static [FieldLayout],
}

/// What sort of type a definition is. `packed` is 0 for a type that is not packed.
#[expect(missing_debug_implementations, missing_docs, reason = "only generated code names it")]
pub enum Body {
    Struct { packed: usize },
    Union { packed: usize },
    Transparent { flags: &'static [Variant] },
    Enum { tag: &'static TypeLayout, inline: bool, variants: &'static [Variant] },
    Opaque,
}

/// A flag, or a variant, whose fields are `Definition::fields[start..end]`.
#[expect(missing_debug_implementations, missing_docs, reason = "only generated code names it")]
#[derive(Clone, Copy)]
pub struct Variant {
    pub name: &'static str,
    pub doc: &'static str,
    pub discriminant: i128,
    pub start: usize,
    pub end: usize,
}

/// One field of a struct, a union or a variant.
#[derive(Clone, Copy)]
pub struct FieldLayout {
    pub(crate) name: &'static str,
    pub(crate) doc: &'static str,
    pub(crate) offset: usize,
    pub(crate) spelt: Spelt,
    /// The words that end its statement if the other side may lack it, each after a space.
    pub(crate) presence: &'static str,
    pub(crate) ty: &'static TypeLayout,
    /// `ty` may be that of a mirror, which need not show every field of the real type.
    pub(crate) is_remote: bool,
}

/// How a declaration writes its type. Aliases affect the header, and not the hash.
#[derive(Clone, Copy)]
pub(crate) struct Spelt {
    /// As the hint `spelt` has it.
    pub(crate) text: &'static str,
    pub(crate) has_c_char: bool,
    /// It says `c_longlong`, or names the parameters of a method.
    pub(crate) is_always_needed: bool,
}

impl TypeLayout {
    pub(crate) const fn new(size: usize, align: usize, id: u64, shape: Shape) -> Self {
        Self {
            size,
            align,
            id,
            writable: false,
            opaque: false,
            misuses_opaque: false,
            needs_wrapper: None,
            shape,
        }
    }

    pub(crate) const fn of<T>(id: u64, shape: Shape) -> Self {
        Self::new(size_of::<T>(), align_of::<T>(), id, shape)
    }

    pub(crate) const fn primitive<T>(name: &'static str, kind: Kind) -> Self {
        Self::of::<T>(fnv1a(name.as_bytes()), Shape::Primitive(name, kind))
    }

    pub(crate) const fn definition(&self) -> Option<&'static Definition> {
        match self.shape {
            Shape::Named(link) => Some(link.get()),
            _ => None,
        }
    }
}

/// Combines two identities into one. The order matters.
pub(crate) const fn mix(first: u64, second: u64) -> u64 {
    // Widening stands in for `wrapping_mul`: const evaluation counts each call against its limit.
    let spread = (first as u128 * 0x9e37_79b9_7f4a_7c15) as u64;
    let product = (spread ^ (spread >> 29) ^ second) as u128 * 0xbf58_476d_1ce4_e5b9;
    product as u64 ^ (product >> 64) as u64
}

/// Combines an identity with those of a list of types.
pub(crate) const fn mix_all(mut id: u64, mut types: &[&TypeLayout]) -> u64 {
    while let [first, rest @ ..] = types {
        id = mix(id, first.id);
        types = rest;
    }
    id
}
