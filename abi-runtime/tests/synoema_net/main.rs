//! Synoema's sockets, against peers that each test starts on 127.0.0.1.

#![cfg(all(feature = "synoema-net", target_pointer_width = "64"))]

mod tcp;
mod tls;

use abi_core::manifest::Manifest;
use abi_runtime::synoema::net::{self, *};
use abi_runtime::synoema::{Value, View, run, synoema_symbols};
use abi_runtime::synoema::{synoema_await_with_timeout, synoema_task_cancel, synoema_try_await};
use std::ffi::CStr;
use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::thread;

fn loopback() -> Value {
    Value::string("127.0.0.1")
}

/// A listener of the standard library's, and its port.
fn peer_listener() -> (TcpListener, i64) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    (listener, port.into())
}

fn peer_of(port: i64) -> TcpStream {
    TcpStream::connect(("127.0.0.1", port as u16)).unwrap()
}

#[track_caller]
fn bytes(string: Value) -> Vec<u8> {
    let View::Str(bytes) = string.view() else { panic!("{string:?} is not a string") };
    bytes
}

#[track_caller]
fn outcome(task: i64) -> Result<Value, String> {
    match synoema_try_await(task).view() {
        View::Con { index: 0, fields } => Ok(fields[0]),
        View::Con { fields, .. } => Err(String::from_utf8(bytes(fields[0])).unwrap()),
        other => panic!("not a Result: {other:?}"),
    }
}

#[track_caller]
fn word(task: i64) -> i64 {
    outcome(task).unwrap().0
}

fn is_pending(task: i64) -> bool {
    matches!(synoema_await_with_timeout(20, task).view(), View::Con { index: 1, .. })
}

#[track_caller]
fn refusal(call: impl FnOnce() -> i64) -> String {
    run(|| Value(call())).unwrap_err().into_message()
}

/// More than the system's buffers for a connection hold.
fn large() -> Vec<u8> {
    Vec::from_iter(0..251).repeat(48 << 10)
}

fn read_to_end(read: extern "C" fn(i64, i64) -> i64, connection: i64) -> Vec<u8> {
    let parts = std::iter::repeat_with(|| bytes(outcome(read(connection, i64::MAX)).unwrap()));
    parts.take_while(|part| !part.is_empty()).collect::<Vec<_>>().concat()
}

#[test]
fn the_header_is_current_and_the_lock_only_grows() {
    const LOCK: &str = "feature-locks/synoema-net.abi";
    let changes = || {
        let locked: Manifest = std::fs::read_to_string(LOCK).unwrap().parse().unwrap();
        locked.diff(&net::ABI.manifest()).unwrap()
    };
    assert!(!changes().is_breaking(), "{}", changes());
    net::ABI.assert_lock(LOCK);
    assert!(changes().is_empty(), "ABI_UPDATE=1 records these:\n{}", changes());
    net::ABI.assert_header("include/synoema_net.h");
}

#[test]
fn the_table_for_c_has_these_functions_too() {
    // SAFETY: the table is static, and `take_while` stops at the null name that ends it.
    let names = (0..).map(|place| unsafe { (*synoema_symbols().add(place)).name });
    // SAFETY: each name before that is a static C string.
    let names =
        names.take_while(|name| !name.is_null()).map(|name| unsafe { CStr::from_ptr(name.cast()) });
    let names = Vec::from_iter(names.map(|name| name.to_str().unwrap()));
    assert!(names.is_sorted() && names.contains(&"synoema_cons"));
    assert!(net::ABI.symbols().all(|symbol| names.contains(&symbol.name())));
}
