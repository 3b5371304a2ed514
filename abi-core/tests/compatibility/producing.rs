//! The declarations still give the files.

use crate::declarations::{self, *};
use abi_core::layout_hash;
use abi_core::manifest::Manifest;

#[test]
fn the_sample_is_embedded_byte_for_byte() {
    assert_eq!(declarations::SAMPLE.manifest_text(), crate::SAMPLE);
    assert_eq!(declarations::SAMPLE.hash(), crate::SAMPLE.parse::<Manifest>().unwrap().hash());
}

#[test]
#[cfg(all(target_arch = "x86_64", unix))]
fn so_is_what_only_x86_64_has() {
    assert_eq!(x86_64::X86_64.manifest_text(), crate::X86_64);
}

#[test]
fn the_library_s_own_types_keep_their_statements() {
    let statements = |text: &'static str| -> Vec<_> {
        text.lines().filter(|line| !line.trim_start().starts_with("///")).collect()
    };
    assert_eq!(statements(declarations::PROVIDED.manifest_text()), statements(crate::PROVIDED));
}

#[test]
fn layout_hashes_are_the_golden_ones() {
    let hashes = [
        (layout_hash::<Callbacks>(), "Callbacks"),
        (layout_hash::<Color>(), "Colour"),
        (layout_hash::<Engine>(), "Engine"),
        (layout_hash::<Extreme>(), "Extreme"),
        (layout_hash::<Instance>(), "Generic<Generic<Colour, 1, 0>, 2, -3>"),
        (layout_hash::<Inline>(), "Inline"),
        (layout_hash::<Marker>(), "Marker"),
        (layout_hash::<Metres>(), "Metres"),
        (layout_hash::<Packed>(), "Packed"),
        (layout_hash::<PackedWord>(), "PackedWord"),
        (layout_hash::<Pointers<'static>>(), "Pointers"),
        (layout_hash::<Scalars>(), "Scalars"),
        (layout_hash::<Separate>(), "Separate"),
        (layout_hash::<Word>(), "Word"),
        (layout_hash::<Wrappers>(), "Wrappers"),
    ];
    assert_eq!(hashes[..], crate::golden_hashes());
}
