//! The canonical text, the forms that read as it does, and tables.

use crate::{ROUTES, parse, text};
use abi_core::manifest::Manifest;

#[test]
fn canonical_text_prints_as_it_was_read() {
    let manifest = parse(ROUTES);
    assert_eq!(manifest.to_string(), ROUTES);
    assert_eq!((manifest.name(), manifest.version()), ("routes", 1));
    assert_eq!(manifest.hash(), 0x0123_4567_89ab_cdef);
}

#[test]
fn statements_are_sorted_by_kind_and_name() {
    let manifest = parse(&text("opaque B\nfn z()\nopaque A\nfn \"C\" y() -> ()\nconst X: i8 = -0"));
    let sorted = "\nconst X: i8 = 0\n\nfn y()\nfn z()\n\nopaque A\n\nopaque B\n";
    assert_eq!(manifest.to_string(), text(sorted));
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let windows = format!("\u{feff}{}", ROUTES.replace('\n', "\r\n"));
    let forms: [Vec<u8>; 12] = [
        ROUTES.replace('\n', "\r\n").into(),
        ROUTES.replace('\n', "\r").into(),
        ROUTES.replace('\n', " \t \n").into(),
        ROUTES.replace('\n', "\n\n\n").into(),
        ROUTES.replace("\n  ", "\n\t").into(),
        ROUTES.trim_end().into(),
        format!("\n\n{ROUTES}\u{1a}").into(),
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
        utf16(ROUTES, u16::to_le_bytes),
        utf16(ROUTES, u16::to_be_bytes),
        windows.into(),
    ];
    for (index, form) in forms.iter().enumerate() {
        assert_eq!(Manifest::parse_all(form), Ok(vec![parse(ROUTES)]), "form {index}");
    }
}

#[test]
fn manifests_follow_each_other_with_padding() {
    let section = format!("\0{ROUTES}\0\0\0{}\0", text(""));
    assert_eq!(Manifest::parse_all(section.as_bytes()), Ok(vec![parse(ROUTES), parse(&text(""))]));
    let error = section.parse::<Manifest>().unwrap_err();
    assert_eq!(error.to_string(), "expected one manifest, found 2");
}

#[test]
fn words_of_the_format_are_free_as_names() {
    let body =
        "\nfn fn(end: gc, _: &mutable) -> box\n\nstatic mut: nonnull(gc)\nstatic mut mut_: u8

struct box size 1 align 1\n  field at at 0: u8\n\nstruct gc size 0 align 1\n\nopaque mutable\n";
    assert_eq!(parse(&text(body)).to_string(), text(body));
}

fn table(body: &str, name: &str) -> String {
    let tables = parse(&text(body)).layout_tables();
    tables.iter().find(|table| table.name() == name).unwrap().to_string()
}

#[test]
fn a_table_shows_padding_and_slots_through_nesting() {
    let body = "struct Edge size 16 align 8\nfield cost at 0: u8\nfield to at 8: ?gc(Node)
        struct Node size 48 align 8\nfield id at 0: u16\nfield edges at 8: [Edge; 2]
        field done at 40: bool";
    let expected = "struct Node size 48 align 8
offset  size  field
     0     2  id: u16
     2     6  (padding)
     8    32  edges: [Edge; 2]  <- traced
    40     1  done: bool
    41     7  (padding)
pointer slots: 16, 32
";
    assert_eq!(table(body, "Node"), expected);
}

#[test]
fn slots_may_be_many_or_have_no_fixed_place() {
    let many = "struct Many size 8000000000 align 8\nfield all at 0: [gc(u8); 1000000000]";
    assert!(table(many, "Many").ends_with(", 240, 248, ...\n"));
    let either = "enum Either size 16 align 8 tag u8\nvariant Some = 0\nfield 0 at 8: gc(u8)";
    assert!(table(either, "Either").ends_with("pointer slots: not at fixed offsets\n"));
}
