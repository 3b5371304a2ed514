//! Stripped libraries that differ by one edit.

use crate::fixture::{ORIGINAL, build, library};
use crate::{Scratch, abi, command, fails};
use abi_tests::{Outcome, target_command};
use serde_json::{Value, json};
use std::fs;

#[track_caller]
fn verdict(edit: &str, status: i32, first_line: &str) {
    let outcome = abi(&[&"diff", &*ORIGINAL, &library(edit)]);
    let found = (outcome.status.code(), outcome.stdout.lines().next());
    assert_eq!(found, (Some(status), Some(first_line)), "{}", outcome.stderr);
}

#[test]
fn edits_that_keep_every_size_are_breaking() {
    let route = "breaking: measure -> Place.route -> Route";
    verdict("swapped", 1, &format!("{route}.weight: offset 0 became 4"));
    verdict("discriminant", 1, &format!("{route}.mode -> Mode::Ride: discriminant 1 became 2"));
    verdict("padding", 1, "breaking: measure -> Place.floor: added `field floor at 1: u8`");
    verdict("callback", 1, "breaking: measure -> Place.visit: ?fn(u32) became ?fn(i32)");
}

#[test]
fn json_says_which_attribute_would_have_allowed_a_new_field() {
    let outcome = abi(&[&"diff", &*ORIGINAL, &library("padding"), &"--json"]);
    let report: Value = serde_json::from_str(&outcome.stdout).unwrap();
    let advice = report["changes"][0]["advice"].as_str().unwrap();
    assert!(advice.contains("#[abi(extensible)]"), "{advice}");
}

#[test]
fn moves_and_docs_break_nothing() {
    verdict("moved", 0, "no changes");
    verdict("docs", 0, "compatible: measure -> Place.route -> Route.weight: the docs changed");
}

#[test]
fn a_function_may_come_but_not_go() {
    let added = library("added");
    let report = abi(&[&"diff", &*ORIGINAL, &added]).success();
    let expected =
        "compatible: close: added `fn close(place: &mut Place)`\n0 breaking, 1 compatible\n";
    assert_eq!(report, expected);
    assert_eq!(abi(&[&"diff", &"--exact", &*ORIGINAL, &added]).status.code(), Some(1));
    assert_eq!(abi(&[&"diff", &added, &*ORIGINAL]).status.code(), Some(1));
}

#[test]
fn a_build_is_checked_against_its_lock() {
    let (scratch, float) = (Scratch::new(), library("float"));
    let lock = scratch.path("abi.lock");
    Outcome::of(command(&[&"lock", &*ORIGINAL]).current_dir(scratch.path(""))).success();
    assert_eq!(abi(&[&"check", &*ORIGINAL, &lock]).success(), "no changes\n");

    let outcome = abi(&[&"check", &float, &lock, &"--json"]);
    let path = "measure -> Place.route -> Route.weight";
    let change = json!({
        "abi": "routes", "path": path, "aspect": "type", "old": "u32", "new": "f32",
        "breaking": true, "message": format!("{path}: u32 became f32"),
    });
    assert_eq!(outcome.status.code(), Some(1));
    let report: Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert_eq!(report, json!({ "verdict": "breaking", "changes": [change] }));

    fails(&[&"lock", &lock, &float], "not a lock file");
    abi(&[&"lock", &float, &lock]).success();
    abi(&[&"check", &float, &lock]).success();
}

#[test]
fn one_library_holds_several_abis() {
    let both = library("second");
    let outcome = abi(&[&"diff", &both, &*ORIGINAL]);
    assert!(outcome.stdout.starts_with("breaking: [modes] modes: removed `abi modes version 7`"));
    assert_eq!(abi(&[&"diff", &both, &*ORIGINAL, &"--abi=routes"]).success(), "no changes\n");
    fails(&[&"llvm", &both], "choose one ABI with --abi: modes, routes");
    fails(&[&"header", &both, &"--abi=maps"], "no ABI `maps`; it has modes, routes");
}

#[test]
fn a_test_accepts_a_change_when_asked_to() {
    let program = build("program", &["--cfg=program"]);
    let scratch = Scratch::new();
    let (lock, header) =
        (scratch.file("lock", crate::manifest("")), scratch.path("include/routes.h"));
    let test = |update: &str| {
        Outcome::of(target_command(&program).args([&lock, &header]).env("ABI_UPDATE", update))
    };
    assert!(test("0").stderr.contains("has no ABI `routes`"));
    test("1").success();
    test("").success();

    // The executable, read from outside, agrees with itself; and the lock file kept its other ABI.
    let printed = Outcome::of(&mut target_command(&program)).success();
    assert_eq!(abi(&[&"lock", &program, &"/dev/stdout"]).success(), printed);
    assert_eq!(fs::read_to_string(&lock).unwrap(), printed + "\n" + &crate::manifest(""));
    assert_eq!(fs::read_to_string(&header).unwrap(), abi(&[&"header", &program]).success());
}
