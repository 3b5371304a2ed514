use abi_core::layout::{describe, fnv1a};
use abi_core::{AbiLayout, Gc, Trace, layout_hash, pointer_offsets};
use alloc::format;

const WORD: usize = size_of::<usize>();

#[derive(AbiLayout, Trace)]
#[repr(C)]
pub(crate) struct Stop<'gc> {
    id: u8,
    next: Option<Gc<'gc, Stop<'gc>>>,
    riders: u16,
}

#[abi_core::export]
pub(crate) extern "C" fn portable_riders(stop: &Stop<'_>) -> u16 {
    stop.riders
}

abi_core::abi! { PORTABLE { name: "portable", version: 1, functions: [portable_riders] } }

pub(crate) fn offsets_follow_the_pointer_width() {
    let offsets = describe::<Stop<'static>>().fields().iter().map(|field| field.offset());
    assert!(offsets.eq([0, WORD, 2 * WORD]));
    assert_eq!(pointer_offsets::<Stop<'static>>(), Some(&[WORD as u32][..]));
    let target = format!("\ntarget pointer {} endian little\n", usize::BITS);
    assert!(PORTABLE.manifest_text().contains(&target));
}

pub(crate) fn the_hash_is_that_of_the_canonical_text() {
    let (riders, size) = (2 * WORD, 3 * WORD);
    let text = format!(
        "type Stop size {size} align {WORD}\nstruct Stop size {size} align {WORD}\n\
         field id at 0: u8\nfield next at {WORD}: ?gc(Stop)\nfield riders at {riders}: u16\n"
    );
    assert_eq!(layout_hash::<Stop<'static>>(), fnv1a(text.as_bytes()));
}
