//! One edit at a time, and what the diff says of it.

use crate::{ROUTES, edited, parse, text};
use abi_core::manifest::Diff;

#[track_caller]
fn report(old: &str, new: &str) -> String {
    parse(old).diff(&parse(new)).unwrap().to_string()
}

#[track_caller]
fn check(class: &str, cases: &[(&str, &str, &str)]) {
    for (from, to, expected) in cases {
        let expected: String =
            expected.lines().map(|line| format!("{class}: {}\n", line.trim())).collect();
        assert_eq!(report(ROUTES, &edited(from, to)), expected);
    }
}

#[test]
#[rustfmt::skip]
fn breaking_layouts() {
    check("breaking", &[
        ("weight at 0: u32", "weight at 0: f32", "measure -> Place.route -> Route.weight: u32 became f32"),
        ("id at 0: u32", "id at 0: i32", "LAST -> Stop.id: u32 became i32"),
        ("id at 0: u32", "id at 0: u32\nfield tag at 4: u8", "LAST -> Stop.tag: added `field tag at 4: u8`"),
        ("field open at 0: bool", "", "measure -> Place.open: removed `field open at 0: bool`"),
        ("/// In minutes.\n  field weight at 0: u32\n  field stops at 4: u32",
         "field stops at 0: u32\n/// In minutes.\nfield weight at 4: u32",
         "measure -> Place.route -> Route.weight: offset 0 became 4
          measure -> Place.route -> Route.stops: offset 4 became 0"),
        ("?&Place", "&Place", "measure -> Place.route -> Route.start: ?&Place became &Place"),
        ("Stop, i32)", "Stop, i64)",
         "measure -> Place.visit: ?fn(&mut Stop, i32) -> Mode became ?fn(&mut Stop, i64) -> Mode"),
        ("Stop size 16 align 8", "Stop size 32 align 16",
         "LAST -> Stop: size 16 became 32\nLAST -> Stop: alignment 8 became 16"),
        ("Stop size 16 align 8", "Stop size 16 align 8 packed 8", "LAST -> Stop: packing none became 8"),
        ("Ride = 1", "Ride = 2", "measure -> Place.visit -> Mode::Ride: discriminant 1 became 2"),
        ("0 at 4: u32", "0 at 4: char", "measure -> Place.visit -> Mode::Ride.0: u32 became char"),
        ("Walk = 0", "Walk = 0\nvariant Fly = 2", "measure -> Place.visit -> Mode::Fly: added `variant Fly = 2`"),
        ("tag u8", "tag i8", "measure -> Place.visit -> Mode: tag u8 became i8"),
        ("tag u8", "tag u8 inline", "measure -> Place.visit -> Mode: tag placement separate became inline"),
        ("real at 0: f32", "real at 0: i32", "Word.real: f32 became i32"),
        ("struct Pair", "transparent Pair", "Pair<u8, 2>: kind struct became transparent"),
    ]);
}

#[test]
#[rustfmt::skip]
fn breaking_exports() {
    check("breaking", &[
        ("-> u64", "-> i64", "measure: result u64 became i64"),
        ("height: u32", "height: u64", "resize: parameter 2 u32 became u64"),
        ("width: u32, height", "height: u32, width",
         "resize: parameter order (width, height, label) became (height, width, label)"),
        ("-> u64", "-> u64 returns_twice",
         "measure: signature `fn measure(place: &Place) -> u64` became `fn measure(place: &Place) -> u64 returns_twice`"),
        ("fn measure(place: &Place) -> u64", "fn \"win64\" measure(place: &Place) -> u64",
         "measure: signature `fn measure(place: &Place) -> u64` became `fn \"win64\" measure(place: &Place) -> u64`"),
        ("static mut LAST: ?gc(Stop)", "", "LAST: removed `static mut LAST: ?gc(Stop)`"),
        ("static mut", "static", "LAST: access mutable became read-only"),
        ("= 64", "= 65", "MAX_STOPS: value 64 became 65"),
        ("type Pair<u8, 2> as bytes_t", "", "Pair<u8, 2>: removed `type Pair<u8, 2> as bytes_t`"),
        ("version 1", "version 2", "routes: version 1 became 2"),
        ("abi routes", "abi ways", "routes: name routes became ways"),
        ("89abcdef", "00000000", "routes: hash 0123456789abcdef became 0123456700000000"),
    ]);
}

#[test]
#[rustfmt::skip]
fn compatible_changes() {
    check("compatible", &[
        ("\nend", "fn open(map: &Map)\nopaque Map\nend", "open: added `fn open(map: &Map)`\nMap: added `opaque Map`"),
        ("\nend", "static N: u8\nconst M: u8 = 1\nend", "N: added `static N: u8`\nM: added `const M: u8 = 1`"),
        ("In minutes", "In hours", "measure -> Place.route -> Route.weight: the docs changed"),
        ("place: &", "start: &", "measure: parameter names (place) became (start)"),
        ("c_char(i8)", "i8", "resize: spelling *const c_char(i8) became *const i8"),
        ("type Word", "", "Word: removed `type Word`"),
        ("bits at 0: u32\n  field real at 0: f32", "real at 0: f32\nfield bits at 0: u32",
         "Word: order (bits, real) became (real, bits)"),
    ]);
}

#[test]
fn a_change_behind_a_changed_type_keeps_its_path() {
    let new = edited("*const Route", "*mut Route").replace("stops at 4: u32", "stops at 4: u8");
    let diff = parse(ROUTES).diff(&parse(&new)).unwrap();
    let [_, inner] = diff.changes() else { panic!("{diff}") };
    assert_eq!((inner.abi(), inner.path()), ("routes", "measure -> Place.route -> Route.stops"));
    assert_eq!((inner.aspect(), inner.before(), inner.after()), ("type", Some("u32"), Some("u8")));
}

#[test]
fn namesakes_are_compared_by_where_they_stand() {
    let id = |name, ty| format!("transparent {name} size 1 align 1\nfield 0 at 0: {ty}\n");
    let old = text(&format!("fn b(id: Id)\n{}", id("Id", "u8")));
    let ids = id("Id", "i8") + &id("Id#2", "u8");
    let renumbered = text(&format!("fn a(id: Id)\nfn b(id: Id#2)\n{ids}"));
    assert!(!parse(&old).diff(&parse(&renumbered)).unwrap().is_breaking());
    let swapped = text(&format!("fn a(id: Id#2)\nfn b(id: Id)\n{ids}"));
    assert!(report(&old, &swapped).starts_with("breaking: b -> Id.0: u8 became i8\n"));
}

#[test]
fn libraries_are_compared_abi_by_abi() {
    let (routes, other) = (parse(ROUTES), parse(&text("")));
    let later = parse(&edited("version 1", "version 2"));
    let report = |old: &[_], new: &[_]| Diff::of_libraries(old, new).unwrap().to_string();
    let all = [other, routes.clone(), later];
    assert_eq!(report(&all[..2], &[routes]), "breaking: test: removed `abi test version 1`\n");
    assert_eq!(report(&all[..2], &all), "compatible: routes: added `abi routes version 2`\n");
}

#[test]
fn other_targets_are_not_compared() {
    let error = parse(ROUTES).diff(&parse(&edited("little", "big"))).unwrap_err().to_string();
    assert!(error.contains("line 5 of the old manifest has `pointer 64 endian little`"), "{error}");
}
