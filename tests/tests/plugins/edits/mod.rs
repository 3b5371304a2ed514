//! Random edits to random interfaces, built for real: the diff's verdict is what then happens.
//!
//! `ABI_TEST_SEED` chooses other cases. All share four binaries, so that they are quick to build.

mod interface;
mod source;

use crate::build::folder;
use abi_core::manifest::Manifest;
use abi_tests::{Outcome, Profile, rustc_for_hosts, target_command};
use interface::{BREAKS, Editor, GROWTH, Interface};
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::{env, fs};

/// After one case for each breaking edit, this many only grow.
const GROWING: usize = 10;

struct Case {
    /// Before the edits, and after.
    releases: [Interface; 2],
    edits: Vec<&'static str>,
}

fn case(editor: &mut Editor, number: usize) -> Case {
    let old = editor.interface();
    let mut edits = Vec::from_iter(BREAKS.get(number));
    let growth = if edits.is_empty() { 1 + editor.below(5) } else { editor.below(2) };
    edits.extend((0..growth).map(|_| &GROWTH[editor.below(GROWTH.len())]));
    let mut new = old.clone();
    edits.iter().for_each(|(_, edit)| edit(editor, &mut new));
    Case { releases: [old, new], edits: edits.iter().map(|(name, _)| *name).collect() }
}

/// The host and the plugin of one release of every case.
fn build(cases: &[Case], release: usize) -> [PathBuf; 2] {
    let folder = folder(&format!("edits {release}"));
    let modules = cases.iter().enumerate().map(|(n, it)| source::module(n, &it.releases[release]));
    let text: String = modules.chain([source::root(cases.len())]).collect();
    fs::write(folder.join("cases.rs"), text).unwrap();
    [("host", "bin"), ("plugin", "cdylib")].map(|(name, kind)| {
        let mut rustc = rustc_for_hosts(Profile::Debug);
        rustc.arg(folder.join("cases.rs")).args(["--cfg", name, "--crate-type", kind]);
        Outcome::of(rustc.args(["-Cstrip=symbols", "-o"]).arg(folder.join(name))).success();
        folder.join(name)
    })
}

#[test]
fn what_the_diff_allows_works_both_ways_and_the_rest_is_refused() {
    let seed = env::var("ABI_TEST_SEED").map_or(1, |seed| seed.parse().unwrap());
    let mut editor = Editor::new(seed);
    let cases: Vec<_> = (0..BREAKS.len() + GROWING).map(|n| case(&mut editor, n)).collect();
    let built = [0, 1].map(|release| build(&cases, release));
    let manifests = built.each_ref().map(|[_, plugin]| Manifest::read(plugin).unwrap());
    for (number, Case { releases, edits }) in cases.iter().enumerate() {
        let name = format!("case{number}");
        let [old, new] = manifests.each_ref().map(|all| all.iter().find(|it| it.name() == name));
        let diff = old.unwrap().diff(new.unwrap()).unwrap();
        let context = format!("seed {seed}, {name}: {edits:?}\n{diff}");
        assert_eq!(diff.is_breaking(), number < BREAKS.len(), "{context}");
        for (host, plugin) in [(0, 1), (1, 0)] {
            let mut command = target_command(&built[host][0]);
            let printed = Outcome::of(command.arg(number.to_string()).arg(&built[plugin][1]));
            let printed: BTreeSet<_> = printed.success().lines().map(String::from).collect();
            let expected = match diff.is_breaking() {
                true => BTreeSet::from(["Incompatible".into()]),
                false => source::transcript(&releases[host], &releases[plugin]),
            };
            assert_eq!(printed, expected, "host {host}, {context}");
        }
    }
}
