//! Output and errors, from saved manifests.

use crate::{Scratch, abi, command, fails, manifest};
use abi_tests::Outcome;
use std::fs::File;
use std::process::Command;

const PAIRS: &str = "struct Pair<u8, u32> size 8 align 4\nfield 0 at 0: u8\nfield 1 at 4: u32
    opaque Pair<u8, u8>\nopaque Secret";

#[test]
fn show_takes_a_type_or_a_generic_name() {
    let scratch = Scratch::new();
    let lock = scratch.file("lock", manifest(PAIRS));
    let table = "struct Pair<u8, u32> size 8 align 4
offset  size  field
     0     1  0: u8
     1     3  (padding)
     4     4  1: u32
";
    assert_eq!(abi(&[&"show", &lock, &"Pair<u8,u32>"]).success(), table);
    assert_eq!(
        abi(&[&"show", &lock, &"Pair"]).success(),
        format!("opaque Pair<u8, u8>\n\n{table}")
    );
    fails(&[&"show", &lock, &"secret"], "no type `secret`; there are Secret, Pair<");
}

#[test]
#[ignore = "needs script, from util-linux"]
fn a_terminal_gets_colour() {
    let scratch = Scratch::new();
    let lock = scratch.file("lock", manifest(PAIRS));
    let on_terminal = |no_colour: &str| {
        let mut script = Command::new("script");
        script.args(["-qec", "$ABI_TEST_RUNNER \"$ABI\" show \"$LOCK\" Secret", "/dev/null"]);
        script.env("ABI", env!("CARGO_BIN_EXE_abi")).env("LOCK", &lock);
        Outcome::of(script.env("TERM", "xterm").env("NO_COLOR", no_colour)).success()
    };
    assert_eq!(on_terminal("").trim(), "\x1b[1mopaque Secret\x1b[0m");
    assert_eq!(on_terminal("1").trim(), "opaque Secret");
}

#[test]
fn a_closed_pipe_is_no_error_but_a_full_disk_is() {
    let scratch = Scratch::new();
    let (old, new) = (scratch.file("old", manifest(PAIRS)), scratch.file("new", manifest("")));
    for (mut command, status) in
        [(command(&[&"show", &old]), 0), (command(&[&"diff", &old, &new]), 1)]
    {
        let (_, closed) = std::io::pipe().map(|(reader, writer)| (drop(reader), writer)).unwrap();
        let outcome = Outcome::of(command.stdout(closed));
        assert_eq!((outcome.status.code(), outcome.stderr.as_str()), (Some(status), ""));
    }
    let full = File::options().write(true).open("/dev/full").unwrap();
    assert_eq!(Outcome::of(command(&[&"header", &old]).stdout(full)).status.code(), Some(2));
}

#[test]
fn what_cannot_be_compared_exits_with_2() {
    let (scratch, text) = (Scratch::new(), manifest("fn f()"));
    let good = scratch.file("good", &text);
    let cases = [
        (text.replace("fn f()", "<<<<<<< HEAD"), "bad: line 6: a merge-conflict marker"),
        (text.replace("end\n", ""), "bad: line 6: the manifest is truncated"),
        (text.replace("manifest 1", "manifest 9"), "bad: line 1: format 9 is newer"),
        (text.replace("pointer 64", "pointer 32"), "line 4 of the old manifest has `pointer 32"),
    ];
    for (bad, cause) in cases {
        fails(&[&"check", &good, &scratch.file("bad", bad)], cause);
    }
    fails(&[&"diff", &good], "Usage");
    fails(&[&"header", &scratch.file("array", manifest("fn f(a: [u8; 2])"))], "`[u8; 2]` by value");
}

#[test]
fn bindings_warn_of_what_they_leave_out() {
    let scratch = Scratch::new();
    let lock = scratch.file("lock", manifest("fn narrow() -> u8\nfn wide() -> u128"));
    for (language, declaration) in [
        ("python", "def narrow(self) -> int"),
        ("csharp", "public byte narrow()"),
        ("cdef", "uint8_t narrow(void);"),
    ] {
        let outcome = abi(&[&"bindings", &"--lang", &language, &lock]);
        let warning = &outcome.stderr;
        assert!(warning.starts_with("abi: warning: `wide` is left out"), "{warning}");
        assert!(outcome.success().contains(declaration));
    }
    fails(&[&"bindings", &"--lang", &"cobol", &lock], "python, csharp, cdef");
    let two = scratch.file("two", manifest("") + &manifest("").replace("abi test", "abi other"));
    fails(&[&"bindings", &"--lang", &"python", &two], "choose one ABI with --abi");
}
