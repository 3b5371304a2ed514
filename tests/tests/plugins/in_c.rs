//! A plugin in C, which calls the host's objects and implements its own, well and badly.

use abi_core::ffi::{DynBox, DynMut, DynRef, Ext, ExtMut, Open};
use abi_core::load::{LoadErrorKind, Plugin};
use abi_core::manifest::CHeader;
use abi_core::{AbiLayout, Interface, interface, object};
use abi_tests::{Client, Executable};
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

#[derive(AbiLayout, Debug, PartialEq)]
#[repr(C)]
#[abi(extensible)]
struct Options {
    rate: u32,
    #[abi(since = 2)]
    pan: u8,
}

impl Default for Options {
    fn default() -> Self {
        Self { rate: 1, pan: 2 }
    }
}

#[derive(AbiLayout, Debug, PartialEq)]
#[repr(u16)]
#[abi(open)]
enum Shape {
    Sine,
    Saw,
}

#[object]
trait Counter {
    fn add(&mut self, amount: u32);
    fn finish(self) -> u32;
    fn step(&self) -> u32 {
        1
    }
}

#[object]
trait Reader {
    fn read(&self, options: Ext<'_, Options>, shape: Open<Shape>);
}

#[interface(name = "counters", version = 1, prefix = "counters_")]
trait Counters {
    fn make(&self, table: u8) -> DynBox<dyn Counter>;
    fn alive(&self) -> u32;
    fn take(&self, kept: DynBox<dyn Counter>, freed: DynBox<dyn Counter>) -> u32;
    fn bump(&self, counter: DynMut<'_, dyn Counter>);
    fn send(&self, reader: DynRef<'_, dyn Reader>);
    fn double(&self, options: ExtMut<'_, Options>);
    fn written(&self) -> u32 {
        0
    }
    fn left_out(&self) -> u32 {
        7
    }
}

fn header() -> String {
    CHeader::new(&<dyn Counters>::ABI.manifest()).for_plugins().render().unwrap()
}

fn library(client: Client, header: &str) -> Executable {
    let client = client.arg("-shared").arg("-fPIC").arg("-O2").arg("-Wl,--gc-sections");
    client.header("counters.h", header).file("plugins/counters.c").build()
}

fn open(library: &Executable) -> Plugin<dyn Counters> {
    // SAFETY: the file is the fixture.
    unsafe { Plugin::open(library.path()) }.unwrap()
}

fn panic_of(body: impl FnOnce()) -> String {
    *catch_unwind(AssertUnwindSafe(body)).unwrap_err().downcast().unwrap()
}

struct Sum(u32, #[expect(dead_code, reason = "it counts how many are alive")] Rc<()>);

impl Counter for Sum {
    fn add(&mut self, amount: u32) {
        self.0 += amount;
    }

    fn finish(self) -> u32 {
        self.0
    }

    fn step(&self) -> u32 {
        10
    }
}

fn objects_cross_both_ways(client: Client) {
    let plugin = open(&library(client, &header()));
    let (mut first, second) = (plugin.make(0), plugin.make(0));
    first.add(30);
    plugin.bump((&mut first).into());
    assert_eq!((first.step(), plugin.alive()), (5, 2));
    drop(second);
    assert_eq!((first.finish(), plugin.alive()), (35, 0));

    let alive = Rc::new(());
    let mut sum = Sum(1, alive.clone());
    plugin.bump(DynMut::new(&mut sum));
    assert_eq!(plugin.take(DynBox::new(sum), DynBox::new(Sum(0, alive.clone()))), 11);
    assert_eq!(Rc::strong_count(&alive), 1);
}

#[test]
fn c_calls_objects_and_implements_them() {
    objects_cross_both_ways(Client::c().arg("-pedantic").arg("-Wno-overlength-strings"));
}

#[test]
#[ignore = "needs g++"]
fn so_does_cxx() {
    objects_cross_both_ways(Client::cxx().arg("-xc++"));
}

#[test]
fn a_faulty_vtable_gives_the_default_or_an_error_that_names_the_method() {
    let plugin = open(&library(Client::c(), &header()));
    // Short, with a null entry, of length zero, and null.
    for table in 1..=4 {
        let mut counter = plugin.make(table);
        assert_eq!((DynBox::has(&counter, "step"), counter.step()), (false, 1), "{table}");
        if table == 1 {
            plugin.bump((&mut counter).into());
            assert_eq!(counter.finish(), 1);
        } else {
            assert!(panic_of(|| counter.add(1)).starts_with("an object lacks `Counter::add`"));
        }
    }
}

impl Reader for RefCell<Vec<(Options, Option<Shape>)>> {
    fn read(&self, options: Ext<'_, Options>, shape: Open<Shape>) {
        self.borrow_mut().push((options.get(), shape.known()));
    }
}

#[test]
fn c_sets_lengths_and_asks_for_fields() {
    let plugin = open(&library(Client::c(), &header()));
    let seen = RefCell::new(Vec::new());
    plugin.send(DynRef::new(&seen));
    let expected = [
        (Options { rate: 8, pan: 9 }, Some(Shape::Saw)),
        (Options { rate: 8, pan: 2 }, Some(Shape::Sine)),
        (Options::default(), None),
        (Options::default(), None),
    ];
    assert_eq!(seen.into_inner(), expected);

    let mut options = Options::default();
    plugin.double(ExtMut::new(&mut options));
    plugin.double(ExtMut::default());
    assert_eq!(options, Options { rate: 2, pan: 4 });
}

#[test]
fn an_optional_function_is_bound_only_if_the_plugin_lists_and_defines_it() {
    let other = "unsigned counters_left_out(void) { return 99; }";
    let other = Client::c().arg("-shared").arg("-fPIC").source("other.c", other).build();
    let client = Client::c().arg("-Wl,--no-as-needed").arg(other.path());
    let plugin = open(&library(client, &header()));
    assert_eq!((Plugin::has(&plugin, "written"), plugin.written()), (true, 3));
    assert_eq!((Plugin::has(&plugin, "left_out"), plugin.left_out()), (false, 7));
    let error = panic_of(|| _ = Plugin::has(&plugin, "writen"));
    assert_eq!(error, "`counters` has no method `writen`");

    let plugin =
        open(&library(Client::c(), &with_manifest("fn counters_written() -> u32 optional", "")));
    assert_eq!((Plugin::has(&plugin, "written"), plugin.written()), (false, 0));
    let promised = with_manifest("written() -> u32 optional", "written() -> u32");
    assert_eq!(open(&library(Client::c(), &promised)).written(), 3);
}

/// The header, with an edit to the manifest that it embeds.
fn with_manifest(from: &str, to: &str) -> String {
    let hash = format!("hash {:016x}", <dyn Counters>::ABI.hash());
    assert!(header().contains(from));
    header().replace(from, to).replace(&hash, "hash 0123456789abcdef")
}

#[test]
fn a_refusal_says_what_would_have_allowed_the_addition() {
    let older = library(Client::c(), &with_manifest("fn counters_alive() -> u32", ""));
    // SAFETY: the file is the fixture.
    let error = unsafe { Plugin::<dyn Counters>::open(older.path()) }.unwrap_err();
    assert_eq!(error.kind(), LoadErrorKind::Incompatible);
    let end = "breaking: counters_alive: removed `fn counters_alive() -> u32`\n  \
               help: a method of an `#[interface]` that has a body is optional";
    assert!(error.to_string().ends_with(end), "{error}");
}
