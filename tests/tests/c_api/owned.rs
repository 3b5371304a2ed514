//! Owned values, callbacks and error messages, between C and safe Rust.

#![expect(clippy::type_complexity, reason = "the types are under test as they are written")]

use crate::{header, run, stock, with_each_compiler};
use abi_core::ffi::*;
use abi_core::{AbiLayout, abi, layout_hash};
use abi_tests::{Client, Outcome, repository, rustc};
use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::LazyLock;

static LIBRARY: LazyLock<PathBuf> = LazyLock::new(|| {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("libstock.so");
    let mut rustc = rustc(false);
    rustc.arg(repository().join("tests/tests/c_api/stock.rs"));
    Outcome::of(rustc.args(["--crate-type=cdylib", "-o"]).arg(&path)).success();
    path
});

fn c_trades_each_type(compiler: fn() -> Client) {
    let client = compiler().header("stock.h", &header(&stock::api::ABI)).file("c_api/owned.c");
    client.rust_library(&LIBRARY).build().run(&[]).success();
}

#[derive(AbiLayout)]
#[repr(C)]
struct Hooks<'a> {
    log: AbiCallback<dyn for<'s> FnMut(AbiStr<'s>, &u8) + 'a>,
    spare: AbiOption<AbiCallback<dyn FnMut(AbiCStr<'_>) + Send>>,
    next: AbiOption<AbiBox<Hooks<'a>>>,
}

#[abi_core::export(name = "AbiVec_u8_free")]
extern "C" fn own_free(_: AbiVec<u8>, _: AbiString) {}
#[abi_core::export]
#[expect(non_upper_case_globals, reason = "they have the names of a field and a variable")]
const len: u32 = 1;
#[abi_core::export]
#[expect(non_upper_case_globals, reason = "as above")]
const old: u32 = 2;

abi! { CROWDED { name: "crowded", version: 1, types: [Hooks<'static>], constants: [len, old], functions: [own_free] } }

fn free_functions_yield_to_the_abi(compiler: fn() -> Client) {
    let source = "int main(void) {
        static AbiString text;
        static Hooks hooks;
        AbiString_free(&text);
        AbiBox_Hooks_free(&hooks.next.payload.some);
        IS(hooks.log.call, void (*)(void *, AbiStr, const uint8_t *));
        IS(&AbiVec_u8_free, void (*)(AbiVec_u8, AbiString));
    }";
    run(compiler(), &CROWDED, source);
}

with_each_compiler!(c_trades_each_type, free_functions_yield_to_the_abi);

#[test]
fn a_callback_hashes_its_signature_and_its_thread() {
    let hashes = [
        layout_hash::<AbiCallback<dyn FnMut(u32)>>(),
        layout_hash::<AbiCallback<dyn FnMut(u32) + Send>>(),
        layout_hash::<AbiCallback<dyn FnMut(i32)>>(),
        layout_hash::<AbiCallback<dyn FnMut(u32) -> u32>>(),
    ];
    assert_eq!(std::collections::HashSet::from(hashes).len(), 4);
}

#[test]
fn each_value_is_dropped_once() {
    let shared = Rc::new(Cell::new(0));
    let list: AbiVec<_> = [shared.clone(), shared.clone()].into();
    let (boxed, captured) = (AbiBox::new(shared.clone()), shared.clone());
    let mut add: AbiCallback<dyn FnMut(u8, &u8)> =
        AbiCallback::new(Box::new(move |left, right| captured.set(left + right)));
    add.call((1, &2));
    assert_eq!((shared.get(), Rc::strong_count(&shared)), (3, 5));
    drop((list.clone(), boxed.clone(), add));
    let moved = (list.into_vec(), AbiBox::into_inner(boxed));
    assert_eq!(Rc::strong_count(&shared), 4);
    drop(moved);
    assert_eq!(Rc::strong_count(&shared), 1);
    assert_eq!(AbiVec::from([(); 3]).into_vec().len(), 3);
}

#[test]
fn a_message_belongs_to_its_thread() {
    last_error::set("mine");
    std::thread::spawn(|| assert_eq!(last_error::message(), None)).join().unwrap();
    assert_eq!(last_error::attempt(|| Ok(1)), Some(1));
    assert_eq!(last_error::message().as_deref(), Some(c"mine"));
}
