//! What Synoema's compiled programs call beyond the core: names, the standard library and stops.

#![cfg(all(feature = "synoema", target_pointer_width = "64"))]

mod json;
mod lists;
mod regions;
mod scalars;
mod show;
#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
mod stops;
mod words;

use abi_runtime::synoema::*;

const NIL: Value = Value::NIL;
/// More levels than a recursive walk has stack for, in [`in_small_stack`].
const DEEP: usize = 20_000;

fn list(items: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>) -> Value {
    items.into_iter().rfold(NIL, |tail, head| synoema_cons(head, tail))
}

fn ints(items: &[i64]) -> Value {
    list(items.iter().map(|&n| Value(n)))
}

fn con(index: i64, name: &'static str, fields: &[Value]) -> Value {
    let address = name.as_ptr().expose_provenance() as i64;
    let con = synoema_make_con(index, fields.len() as i64, address, name.len() as i64);
    (0..).zip(fields).for_each(|(place, &field)| synoema_con_set(con, place, field));
    con
}

/// A closure whose environment is the word `environment` itself.
fn closure(code: extern "C" fn(i64, Value) -> Value, environment: i64) -> Value {
    synoema_make_closure((code as *const ()).expose_provenance() as i64, environment)
}

fn raw_string(bytes: &[u8]) -> Value {
    // SAFETY: the slice is readable for its length.
    unsafe { synoema_str_new(bytes.as_ptr().expose_provenance() as i64, bytes.len() as i64) }
}

#[track_caller]
fn text(string: Value) -> String {
    match string.view() {
        View::Str(bytes) => String::from_utf8(bytes).unwrap(),
        other => panic!("not a string: {other:?}, after {:?}", synoema_take_error().view()),
    }
}

#[track_caller]
fn shown(value: Value) -> String {
    // SAFETY: every name in these tests is a static string.
    text(unsafe { synoema_show_any(value) })
}

#[track_caller]
fn error_of(call: impl FnOnce() -> Value) -> String {
    run(|| {
        assert_eq!(call(), NIL);
        NIL
    })
    .unwrap_err()
    .into_message()
}

fn in_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(128 << 10).spawn(test).unwrap().join().unwrap();
}
