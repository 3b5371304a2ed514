//! The peak memory of scripts that make garbage. Only a release build makes the full amount.

#![cfg(target_os = "linux")]

use std::process::Command;
use std::{env, fs, thread};

const IS_FULL: bool = !cfg!(debug_assertions);

/// Each object takes 88 bytes with its field, so even the smaller number is twice the bound.
const DEAD_OBJECTS: u32 = if IS_FULL { 20_000_000 } else { 300_000 };
const BOUND_KB: u32 = if IS_FULL { 32_000 } else { 12_000 };

const PRELUDE: &str = r#"
    class Pair {}
    var made = 0;
    fun cycle() { var a = Pair(); var b = Pair(); a.other = b; b.other = a; made = made + 2; }
    var big = "0123456789abcdefghijklmno";
    for (var i = 0; i < 12; i = i + 1) big = big + big;
"#;

/// Runs the calling test again in a process of its own, where `script` must print `true`.
fn stays_small(script: &str) {
    if env::var_os("LOX_MEASURED").is_none() {
        let mut alone = Command::new(env::current_exe().unwrap());
        alone.args(["--exact", thread::current().name().unwrap()]);
        let output = alone.env("LOX_MEASURED", "1").env_remove("ABI_GC_STRESS").output().unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        return assert!(report.contains("ok. 1 passed"), "{report}");
    }
    let outcome = super::run_with_stack(&format!("{PRELUDE}{script}"), crate::STACK_BYTES);
    assert_eq!(outcome, ("true\n".to_owned(), Ok(())));
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let peak = status.split("VmHWM:").nth(1).unwrap().split_whitespace().next().unwrap();
    assert!(peak.parse::<u32>().unwrap() < BOUND_KB, "{peak} kB");
}

#[test]
fn cycles_in_a_loop_under_nested_calls() {
    stays_small(&format!(
        "fun under(depth) {{
            if (depth > 0) return under(depth - 1);
            while (made < {DEAD_OBJECTS}) cycle();
            return made;
        }}
        print under(20) == {DEAD_OBJECTS};"
    ));
}

#[test]
fn cycles_by_recursion_alone() {
    stays_small(&format!(
        "fun split(depth) {{
            if (made == {DEAD_OBJECTS}) return;
            cycle();
            if (depth > 0) {{ split(depth - 1); split(depth - 1); }}
        }}
        split(24);
        print made == {DEAD_OBJECTS};"
    ));
}

#[test]
fn long_strings_in_a_loop_and_by_recursion() {
    let turns = if IS_FULL { 20_000 } else { 500 };
    stays_small(&format!(
        r#"fun split(depth) {{
            var last = big + "!";
            if (depth > 0) {{ split(depth - 1); split(depth - 1); }}
            return last;
        }}
        fun repeat() {{
            var last;
            for (var i = 0; i < {turns}; i = i + 1) last = big + "!";
            return last;
        }}
        print repeat() == split(9);"#
    ));
}

#[test]
fn a_long_string_at_each_level_of_a_deep_recursion() {
    stays_small(&format!(
        r#"fun down(depth) {{
            {{ var dead = big + "!"; }}
            if (depth > 0) return down(depth - 1);
            return true;
        }}
        print down({});"#,
        if IS_FULL { 1000 } else { 200 }
    ));
}

#[test]
fn a_loop_at_each_level_of_a_deep_recursion() {
    let depth = if IS_FULL { 8000 } else { 100 };
    stays_small(&format!(
        "fun down(depth) {{
            for (var i = 0; i < 1000; i = i + 1) cycle();
            if (depth > 1) down(depth - 1);
        }}
        down({depth});
        print made == 2000 * {depth};"
    ));
}
