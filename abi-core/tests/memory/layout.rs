//! Counted pointers as fields of types with a C layout.

use abi_core::layout::{FieldLayout, describe};
use abi_core::rc::{Arc, ArcSlice, Rc, RcStr};
use abi_core::{AbiLayout, layout_hash};

#[derive(AbiLayout)]
#[repr(C)]
struct Entry {
    name: RcStr,
    scores: ArcSlice<u16>,
    next: Option<Rc<Entry>>,
}

#[test]
fn the_description_reaches_the_count_and_the_payload() {
    const WORD: usize = size_of::<usize>();
    let block = |field: &FieldLayout| {
        let fields = field.ty().pointee().unwrap().fields();
        Vec::from_iter(fields.iter().map(|field| (field.name(), field.offset())))
    };
    let slice = vec![("count", 0), ("len", WORD), ("items", 2 * WORD)];
    let blocks = Vec::from_iter(describe::<Entry>().fields().iter().map(block));
    assert_eq!(blocks, [slice.clone(), slice, vec![("count", 0), ("value", WORD)]]);
}

#[test]
fn the_hash_tells_payloads_and_kinds_of_count_apart() {
    assert_ne!(layout_hash::<Rc<u32>>(), layout_hash::<Rc<i32>>());
    assert_ne!(layout_hash::<Rc<u32>>(), layout_hash::<Arc<u32>>());
}

#[test]
fn a_generic_type_may_count_itself() {
    #[derive(AbiLayout)]
    #[repr(C)]
    struct List<T: 'static>(T, Option<Arc<List<T>>>);
    assert_ne!(layout_hash::<List<u8>>(), layout_hash::<List<i8>>());
}
