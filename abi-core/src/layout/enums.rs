//! Where an enum keeps its tag and its fields.
//!
//! `offset_of!` does not take variants on stable Rust, so this follows the layouts that the
//! Reference defines for `repr(C)` and integer representations.

use super::describe;
use super::descriptor::{FieldLayout, TypeLayout, Variant};

/// The tag of a `repr(C)` enum: an integer of this size, signed if that holds every discriminant.
#[must_use]
pub const fn c_tag(size: usize, mut variants: &[Variant]) -> &'static TypeLayout {
    let mut signed = true;
    while let [variant, rest @ ..] = variants {
        signed &= variant.discriminant < 1 << (size * 8 - 1);
        variants = rest;
    }
    match (size, signed) {
        (1, true) => describe::<i8>(),
        (1, false) => describe::<u8>(),
        (2, true) => describe::<i16>(),
        (2, false) => describe::<u16>(),
        (4, true) => describe::<i32>(),
        (4, false) => describe::<u32>(),
        _ => describe::<i64>(),
    }
}

/// Fills in the offsets of the fields of `E`'s variants.
///
/// With `inline`, each variant's fields follow the tag directly. Without, all start where a union
/// of them would.
#[must_use]
pub const fn place_variants<E, const N: usize>(
    tag: &TypeLayout,
    inline: bool,
    mut variants: &[Variant],
    mut fields: [FieldLayout; N],
) -> [FieldLayout; N] {
    let mut start = tag.size;
    let mut index = 0;
    while !inline && index < N {
        start = start.next_multiple_of(fields[index].ty.align);
        index += 1;
    }
    let mut extent = start;
    while let [variant, rest @ ..] = variants {
        let mut end = start;
        index = variant.start;
        while index < variant.end {
            let field = &mut fields[index];
            field.offset = end.next_multiple_of(field.ty.align);
            end = field.offset + field.ty.size;
            index += 1;
        }
        if end > extent {
            extent = end;
        }
        variants = rest;
    }
    assert!(
        extent.next_multiple_of(align_of::<E>()) == size_of::<E>(),
        "the compiler did not lay this enum out as its `repr` says"
    );
    fields
}
