//! A whole Synoema program, with its input and output.

#![cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]

use abi_tests::{Client, Outcome, Profile};
use std::fs::{self, File};

#[test]
fn a_program_reads_prints_and_stops_at_its_first_error() {
    for profile in [Profile::Debug, Profile::Release] {
        let client = Client::c().arg("-O2").file("synoema/program.c").runtime(profile).build();
        let run = |input: &str| {
            let path = client.path().with_extension("input");
            fs::write(&path, input).unwrap();
            let outcome = Outcome::of(client.command().stdin(File::open(path).unwrap()));
            (outcome.status.code(), outcome.stdout)
        };
        let whole = "[1,2]\n[1 2]\n3\n4\n[]\n[]\n0\n1\n[[1 3] [2 4]]\n2\nthe end\nOk 0\n";
        assert_eq!(run("[1,2]\r\n[]"), (Some(0), whole.into()));
        assert_eq!(run("[1\n[]\n"), (Some(1), "[1\nErr (expected ',' or ']' at byte 2)\n".into()));
        let within_map = "[null]\nErr (synoema_con_get_field: index 0 is outside 0..0)\n";
        assert_eq!(run("[null]\n[]\n"), (Some(1), within_map.into()));
    }
}
