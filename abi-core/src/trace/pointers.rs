//! Pointer tables, computed at compile time.

use super::{Trace, Tracer};
use core::marker::PhantomData;

/// The longest table. Past it, a loop in the trace function is as fast and far smaller.
const MAX_SLOTS: usize = 1024;

/// Where the slots of a type are: the value of [`Trace::POINTERS`].
///
/// A wrapper with the layout of its content passes on that type's `POINTERS`. Any other
/// implementation by hand uses one of the constants here.
#[derive(Clone, Copy, Debug)]
pub struct Pointers {
    /// How many slots there are, saturating. `usize::MAX` if they have no fixed places.
    count: usize,
    places: Places,
}

/// A tree rather than a list, so that the cost of an array does not depend on its length.
#[derive(Clone, Copy, Debug)]
enum Places {
    Unlisted,
    Slot,
    Fields(&'static [(usize, Pointers)]),
    Array { element: &'static Pointers, stride: usize, length: usize },
}

impl Pointers {
    /// The type holds no collected pointers.
    pub const NONE: Self = Self { count: 0, places: Places::Unlisted };

    /// The value is one word that always holds null or the address of an object's header.
    pub const SLOT: Self = Self { count: 1, places: Places::Slot };

    /// Only [`Trace::trace`] can find the slots. This is correct for every type.
    pub const DYNAMIC: Self = Self { count: usize::MAX, places: Places::Unlisted };

    /// Whether the type is known to hold no collected pointers, so that tracing it does nothing.
    #[must_use]
    pub const fn is_none(&self) -> bool {
        self.count == 0
    }

    pub(super) const fn is_fixed(&self) -> bool {
        self.count != usize::MAX
    }

    pub(super) const fn is_single(&self) -> bool {
        self.count == 1
    }

    pub(super) const fn none_if(known_empty: bool) -> Self {
        if known_empty { Self::NONE } else { Self::DYNAMIC }
    }

    /// The slots of fields that are always present, each at its offset.
    pub(super) const fn fields(fields: &'static [(usize, Self)]) -> Self {
        let mut count = 0_usize;
        let mut rest = fields;
        while let [(_, field), tail @ ..] = rest {
            count = count.saturating_add(field.count);
            rest = tail;
        }
        Self { count, places: Places::Fields(fields) }
    }

    pub(super) const fn array(element: &'static Self, stride: usize, length: usize) -> Self {
        let count = element.count.saturating_mul(length);
        Self { count, places: Places::Array { element, stride, length } }
    }

    /// Visits the slots of a value without making a reference to it.
    ///
    /// # Safety
    ///
    /// `value` points at a value that is being traced, and has these slots at fixed places.
    pub(super) unsafe fn visit<V: Tracer>(&self, value: *const u8, tracer: &mut V) {
        // SAFETY: each part is within the value, and has the slots that it is listed with.
        unsafe {
            match self.places {
                _ if self.is_none() => {}
                Places::Unlisted => unreachable!(),
                Places::Slot => tracer.visit(value.cast()),
                Places::Fields(fields) => {
                    for (offset, field) in fields {
                        field.visit(value.add(*offset), tracer);
                    }
                }
                Places::Array { element, stride, length } => {
                    for index in 0..length {
                        element.visit(value.add(index * stride), tracer);
                    }
                }
            }
        }
    }

    /// Appends the offsets of a value at `base`, ascending.
    const fn list<const N: usize>(&self, base: usize, table: &mut Table<N>) {
        if self.is_none() {
            return;
        }
        match self.places {
            Places::Unlisted => unreachable!(),
            Places::Slot => table.push(base),
            Places::Fields(fields) => {
                // The compiler may have reordered the fields. Those with slots never overlap, so
                // taking them by offset sorts the table.
                let mut from = 0;
                while let Some((offset, field)) = first_with_slots(fields, from) {
                    field.list(base + offset, table);
                    from = offset + 1;
                }
            }
            Places::Array { element, stride, length } => {
                let mut index = 0;
                while index < length {
                    element.list(base + index * stride, table);
                    index += 1;
                }
            }
        }
    }
}

/// The field with slots that has the lowest offset not below `from`.
const fn first_with_slots(
    mut fields: &[(usize, Pointers)],
    from: usize,
) -> Option<(usize, &Pointers)> {
    let mut first = None;
    let mut lowest = usize::MAX;
    while let [(offset, field), tail @ ..] = fields {
        if field.count != 0 && from <= *offset && *offset < lowest {
            lowest = *offset;
            first = Some((lowest, field));
        }
        fields = tail;
    }
    first
}

struct Table<const N: usize> {
    offsets: [u32; N],
    length: usize,
    /// False if the slots are not fixed, are more than `N`, or lie beyond 4 GiB.
    complete: bool,
}

impl<const N: usize> Table<N> {
    const fn of(pointers: &Pointers) -> Self {
        let mut table = Self { offsets: [0; N], length: 0, complete: pointers.count <= N };
        if table.complete {
            pointers.list(0, &mut table);
        }
        table
    }

    const fn push(&mut self, offset: usize) {
        self.complete &= offset <= u32::MAX as usize;
        self.offsets[self.length] = offset as u32;
        self.length += 1;
    }

    const fn as_slice(&self) -> Option<&[u32]> {
        if self.complete { Some(self.offsets.split_at(self.length).0) } else { None }
    }
}

struct TableOf<'gc, T: ?Sized>(PhantomData<(&'gc (), T)>);

impl<'gc, T: Trace<'gc> + ?Sized> TableOf<'gc, T> {
    // An array's length cannot depend on `T`. Of these three, only the one chosen is in the binary.
    const SMALL: &'static Table<8> = &Table::of(&T::POINTERS);
    const MEDIUM: &'static Table<64> = &Table::of(&T::POINTERS);
    const LARGE: &'static Table<MAX_SLOTS> = &Table::of(&T::POINTERS);

    const OFFSETS: Option<&'static [u32]> = match T::POINTERS.count {
        0..=8 => Self::SMALL.as_slice(),
        9..=64 => Self::MEDIUM.as_slice(),
        _ => Self::LARGE.as_slice(),
    };
}

/// The offsets of the collected pointers in a `T`, from the start of the value, ascending.
///
/// `Some(&[])` for a type with no pointers. `None` where the slots have no fixed places, as in an
/// enum or a `Vec`, or are more than 1,024; [`Trace::trace`] finds them then. Each slot holds null
/// or the address of an object's header, and is unaligned only in a packed struct.
///
/// ```
/// use abi_core::{Gc, Trace, pointer_offsets};
/// use std::cell::Cell;
///
/// #[derive(Trace)]
/// #[repr(C)]
/// struct Stop<'gc> {
///     id: u64,
///     next: Cell<Option<Gc<'gc, Stop<'gc>>>>,
/// }
///
/// const SLOTS: Option<&[u32]> = pointer_offsets::<Stop<'static>>();
/// assert_eq!(SLOTS, Some(&[8][..]));
/// ```
#[must_use]
pub const fn pointer_offsets<'gc, T: Trace<'gc> + ?Sized>() -> Option<&'static [u32]> {
    TableOf::<'gc, T>::OFFSETS
}
