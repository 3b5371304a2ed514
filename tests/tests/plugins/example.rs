//! `examples/plugins`.

use abi_tests::{Outcome, Profile, cargo_build, client_command};

#[test]
fn the_example_plays_all_three_plugins() {
    let examples = ["--example=plugins", "--example=waves", "--example=drums"];
    let folder =
        cargo_build(Profile::Debug, &[&["-p", "abi-example-plugins"], &examples[..]].concat());
    let mut host = client_command(folder.join("examples/plugins"));
    let printed = Outcome::of(host.arg("--built")).success();
    assert_eq!(printed, include_str!("../../../examples/plugins/expected.txt"));
}
