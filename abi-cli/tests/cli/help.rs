//! Shell completions and manual pages.

use crate::{Scratch, abi, fails};
use abi_tests::Outcome;
use std::fs;
use std::process::Command;

#[test]
#[ignore = "needs bash"]
fn bash_completes_a_command_and_a_value() {
    let scratch = Scratch::new();
    let script = scratch.file("abi.bash", abi(&[&"completions", &"bash"]).success());
    let complete = |words: &[&str]| {
        let program = r#"source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
            _abi abi "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}""#;
        Outcome::of(Command::new("bash").args(["-c", program]).arg(&script).args(words)).success()
    };
    assert_eq!(complete(&["abi", "hea"]), "header\n");
    assert_eq!(complete(&["abi", "bindings", "--lang", "py"]), "python\n");
}

#[test]
fn each_command_has_a_manual_page() {
    let scratch = Scratch::new();
    let folder = scratch.path("man/man1");
    assert_eq!(abi(&[&"man", &folder]).success(), "");
    let page = |name: &str| fs::read_to_string(folder.join(name)).unwrap();
    assert!(page("abi.1").contains("abi\\-check(1)"));
    assert!(page("abi-check.1").contains("\\-\\-deny\\-unlisted"));
    fails(&[&"man", &folder.join("abi.1")], "cannot write to");
}
