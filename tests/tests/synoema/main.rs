//! The Synoema runtime, called from C.

#![cfg(target_pointer_width = "64")]

use abi_runtime::synoema::ABI;
use abi_tests::{Client, Profile};

#[test]
fn a_c_client_uses_the_generated_header_and_the_static_library() {
    let client = Client::c().file("synoema/client.c").runtime(Profile::Debug).build();
    client.run(&["nodes"]).success();
    client.run(&["errors"]).success();

    let table = client.run(&["symbols"]).success();
    let names = table.lines().map(|line| line.split(' ').next().unwrap());
    assert!(names.eq(ABI.symbols().map(|symbol| symbol.name())));
    for line in [
        "synoema_nil :i",
        "synoema_cons ii:i",
        "synoema_float_get i:d",
        "synoema_record_set iiii:",
        "synoema_run p:i",
    ] {
        assert!(table.lines().any(|entry| entry == line), "{line}");
    }

    for (arguments, text) in [
        (&["match", "8", "no match!"][..], "no match"),
        (&["match", "0", "unread"], "runtime error"),
        (&["match", "-1", "unread"], "runtime error"),
        (&["match", "5"], "runtime error"),
    ] {
        let outcome = client.run(arguments);
        assert_eq!(outcome.status.code(), Some(1));
        assert_eq!(outcome.stderr, format!("Runtime error: {text}\n"));
    }
}
