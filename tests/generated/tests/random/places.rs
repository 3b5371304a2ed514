//! `memoffset` as a second source for the place and the extent of every field.

use super::*;
use memoffset::{offset_of, offset_of_union, raw_field_union, span_of};
use std::ops::Range;

/// What `offset_of!` says, and what `span_of!` does.
type Place = (usize, Range<usize>);

macro_rules! in_struct {
    ($ty:path, $field:tt) => {
        (offset_of!($ty, $field), span_of!($ty, $field))
    };
}

/// `span_of!` takes no union, so the span comes from a pointer to the field.
macro_rules! in_union {
    ($ty:path, $field:tt) => {{
        let value = MaybeUninit::<$ty>::uninit();
        let whole = value.as_ptr();
        (offset_of_union!($ty, $field), span(whole, raw_field_union!(whole, $ty, $field)))
    }};
}

fn span<T, F>(whole: *const T, field: *const F) -> Range<usize> {
    let start = field.addr() - whole.addr();
    start..start + size_of::<F>()
}

fn after(start: usize, (offset, span): Place) -> Place {
    (start + offset, start + span.start..start + span.end)
}

include!(concat!(env!("OUT_DIR"), "/places.rs"));

#[test]
fn memoffset_agrees() {
    let mut ours = Vec::new();
    for ty in LAYOUTS {
        for field in ty.fields().iter().chain(ty.variants().flat_map(|variant| variant.fields())) {
            let place = (field.offset(), field.offset()..field.offset() + field.size());
            ours.push((format!("{}.{}", ty.name(), field.name()), place));
        }
    }
    let mut theirs = Vec::new();
    measure(&mut theirs);
    assert!(ours.len() > 1000);
    assert_eq!(ours.len(), theirs.len());
    for (ours, (name, place)) in ours.into_iter().zip(theirs) {
        assert_eq!(ours, (name.to_owned(), place));
    }
}
