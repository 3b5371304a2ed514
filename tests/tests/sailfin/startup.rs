use crate::{PUBLISHED_HASH, assert_contains, run, with_shared_library};
use abi_runtime::sailfin::{ABI, ABI_HASH};
use abi_tests::{Client, Executable, Outcome, Profile, runtime_library};
use std::collections::HashSet;
use std::process::Command;

const STALE_HASH: &str = "[sailfin] ABI hash mismatch: the runtime expects 0xbac6ba18773d7f2e, \
                          but the linked module has 0x0000000000000abc; rebuild the compiler";
const NEXT_VERSION: &str =
    "[sailfin] ABI version mismatch: the runtime expects 1, but the linked module has 2;";

fn object(flags: &[&str]) -> Executable {
    flags.iter().fold(Client::c().arg("-c").file("sailfin/startup.c"), Client::arg).build()
}

fn module(version: i32, hash: u64) -> Executable {
    object(&[&format!("-DMODULE_VERSION={version}"), &format!("-DMODULE_HASH={hash}u")])
}

#[track_caller]
pub(crate) fn assert_refused(outcome: Outcome, diagnostic: &str) {
    assert_eq!((outcome.status.code(), &*outcome.stdout), (Some(70), ""), "{}", outcome.stderr);
    assert_contains(&outcome.stderr, diagnostic);
    assert_eq!(outcome.stderr.lines().filter(|line| line.starts_with("[sailfin]")).count(), 1);
}

/// Links `main` and `module` in every order that a linker accepts.
fn link_orders(profile: Profile, main: &Executable, module: &Executable) -> [Client; 4] {
    let start = || Client::c().arg("-Wl,--gc-sections");
    let whole = start().arg("-Wl,--whole-archive").arg(runtime_library(profile));
    [
        start().arg(module.path()).arg(main.path()).runtime(profile),
        start().arg(main.path()).runtime(profile).arg(module.path()),
        start()
            .arg("-Wl,--start-group")
            .runtime(profile)
            .arg(main.path())
            .arg(module.path())
            .arg("-Wl,--end-group"),
        whole.arg("-Wl,--no-whole-archive").arg(main.path()).arg(module.path()).runtime(profile),
    ]
}

#[test]
fn the_hash_is_the_published_one() {
    const { assert!(ABI_HASH == PUBLISHED_HASH) };
}

#[test]
fn a_stale_module_is_refused_in_any_link_order() {
    let (main, stale) = (object(&[]), module(1, 0xabc));
    for profile in [Profile::Debug, Profile::Release] {
        for client in link_orders(profile, &main, &stale) {
            assert_refused(run(&client.build(), &[], &[]), STALE_HASH);
        }
    }
    let library_first = with_shared_library(Client::c().arg(main.path())).arg(stale.path());
    let library_last = with_shared_library(Client::c().arg(stale.path()).arg(main.path()));
    for client in [library_first, library_last] {
        assert_refused(run(&client.build(), &[], &[]), STALE_HASH);
    }
}

#[test]
fn a_current_module_starts_in_any_link_order() {
    for client in link_orders(Profile::Release, &object(&[]), &module(1, PUBLISHED_HASH)) {
        assert_eq!(run(&client.build(), &[], &[]).success(), "started with 4");
    }
}

#[test]
fn the_version_is_checked_first() {
    let (main, newer) = (object(&[]), module(2, 0xabc));
    let client = Client::c().arg(main.path()).arg(newer.path()).runtime(Profile::Release);
    assert_refused(run(&client.build(), &[], &[]), NEXT_VERSION);
}

#[test]
fn a_program_with_no_module_starts_unless_a_mismatch_is_forced() {
    let main = object(&[]);
    let start = || Client::c().arg(main.path());
    let forced_hash = format!("has {:#018x};", PUBLISHED_HASH ^ 0xDEAD_BEEF_CAFE_BABE);
    for client in [
        start().runtime(Profile::Debug),
        start().runtime(Profile::Release),
        with_shared_library(start()),
    ] {
        let client = client.build();
        let force = |value| run(&client, &[], &[("SAILFIN_ABI_FORCE_MISMATCH", value)]);
        for ignored in ["", "0", "01"] {
            assert_eq!(force(ignored).success(), "started with 4");
        }
        assert_refused(force("hash"), &forced_hash);
        assert_refused(force("hashes"), NEXT_VERSION);
        assert_refused(force("1"), NEXT_VERSION);
    }
}

#[test]
fn a_program_with_no_module_can_read_both_symbols() {
    let reader = object(&["-DREADS_SYMBOLS"]);
    for profile in [Profile::Debug, Profile::Release] {
        let client = Client::c().arg(reader.path()).runtime(profile).build();
        assert_eq!(run(&client, &[], &[]).success(), format!("1 {PUBLISHED_HASH}"));
    }
}

/// A linker takes an archive's members one by one, each for a symbol that is wanted.
#[test]
fn every_entry_point_brings_the_check_with_it() {
    for profile in [Profile::Debug, Profile::Release] {
        let listing =
            Outcome::of(Command::new("nm").arg("-AgP").arg(runtime_library(profile))).success();
        let symbols: Vec<Vec<&str>> =
            listing.lines().map(|line| line.rsplit("]: ").collect()).collect();
        let members = |prefix: String| -> HashSet<&str> {
            symbols.iter().filter(|row| row[0].starts_with(&prefix)).map(|row| row[1]).collect()
        };
        let with_check = members("sfn_default_arena ".into());
        for symbol in ABI.symbols().map(|symbol| symbol.name()) {
            let defining = &members(format!("{symbol} T ")) | &members(format!("{symbol} B "));
            assert!(!defining.is_empty() && defining.is_subset(&with_check), "{symbol}");
        }
    }
}
