//! `examples/plugins`.

use abi_tests::{Outcome, Profile, cargo_build, client_command};

#[test]
fn the_example_plays_all_three_plugins() {
    let examples = ["--example=plugins", "--example=waves", "--example=drums"];
    let folder =
        cargo_build(Profile::Debug, &[&["-p", "abi-example-plugins"], &examples[..]].concat());
    let mut host = client_command(folder.join("examples/plugins"));
    let printed = Outcome::of(host.arg("--built")).success();
    let expected = "\
waves
  [log] a Saw wave at gain 4
  latency 0
  played [0, 4, 8, 12]
  played [16, 20, 24, 28]
drums
  [log] the kit has no Saw, and plays its one sample
  latency 2
  played [9, 3, 1, 0]
  failed: the sample has run out
clicks
  [log] clicking in C
  latency 0
  played [4, 0, 4, 0]
  played [4, 0, 4, 0]
";
    assert_eq!(printed, expected);
}
