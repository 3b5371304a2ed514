//! Plugins that load.

use crate::build::{compiler, constructor_has_run, folder, open, plugin};
use crate::shapes::{Shape, Shapes, Size};
use abi_core::load::{LoadError, LoadErrorKind, Plugin};
use abi_tests::Outcome;
use std::path::Path;
use std::{fs, thread};

static_assertions::assert_impl_all!(Plugin<dyn Shapes>: Send, Sync);
static_assertions::assert_impl_all!(LoadError: Send, Sync, std::error::Error);

fn shape(width: u32, height: u32) -> Shape {
    Shape { size: Size { width, height } }
}

fn is_mapped(path: &Path) -> bool {
    let path = fs::canonicalize(path).unwrap();
    fs::read_to_string("/proc/self/maps").unwrap().contains(path.to_str().unwrap())
}

fn descriptors_of(path: &Path) -> usize {
    let path = fs::canonicalize(path).unwrap();
    let links = fs::read_dir("/proc/self/fd").unwrap().flatten();
    links.filter(|link| fs::read_link(link.path()).is_ok_and(|target| target == path)).count()
}

fn close(plugin: Plugin<dyn Shapes>) {
    // SAFETY: the fixture starts no thread, and hands out nothing that is not borrowed.
    unsafe { Plugin::close(plugin) }.unwrap();
}

/// Gives `path` to another file in one step, as an installer does.
fn install(file: &Path, path: &Path) {
    let staged = path.with_extension("new");
    fs::hard_link(file, &staged).unwrap();
    fs::rename(staged, path).unwrap();
}

#[test]
fn a_good_plugin_gives_typed_functions() {
    extern "C" fn height(size: &Size) -> u32 {
        size.height
    }
    let path = plugin("good");
    assert!(!constructor_has_run(&path));
    let shapes = open(&path).unwrap();
    assert!(constructor_has_run(&path));

    let (mut first, second) = (shape(3, 4), shape(5, 1));
    assert_eq!(shapes.name().as_str(), "good");
    assert_eq!(shapes.area(&first), 12);
    assert!(std::ptr::eq(shapes.wider(&first, &second), &second));
    shapes.widen(&mut first, 10);
    assert_eq!(first.size.width, 13);
    assert_eq!(shapes.visit(&first, height), 4);
    // SAFETY: the pointer comes from a reference.
    assert_eq!(unsafe { shapes.read(&99) }, 99);
    assert_eq!(thread::scope(|scope| scope.spawn(|| shapes.count()).join().unwrap()), 1);
    assert_eq!(shapes.count(), 2);
}

#[test]
fn a_newer_plugin_loads_and_says_what_it_added() {
    let shapes = open(plugin("newer")).unwrap();
    assert_eq!(shapes.area(&shape(6, 7)), 42);
    assert_eq!(
        Plugin::changes(&shapes).unwrap().to_string(),
        "compatible: Shapes_perimeter: added `fn Shapes_perimeter(shape: &Shape) -> u64`\n"
    );
}

#[test]
fn equal_hashes_are_not_compared_further() {
    use abi_core::{Interface, manifest::Manifest};
    let path = plugin("reworded");
    let by_structure = <dyn Shapes>::ABI.manifest().diff(&Manifest::read(&path).unwrap()[0]);
    assert_eq!(by_structure.unwrap().changes()[0].aspect(), "docs");
    assert_eq!(Plugin::changes(&open(&path).unwrap()), None);
}

#[test]
fn dropping_keeps_the_library_and_closing_unloads_it() {
    let path = plugin("closed");
    let (first, second) = (open(&path).unwrap(), open(&path).unwrap());
    close(first);
    assert_eq!(second.count(), 1);
    close(second);
    assert_eq!((is_mapped(&path), descriptors_of(&path)), (false, 0));

    for count in 1..=3 {
        assert_eq!(open(&path).unwrap().count(), count);
    }
    assert_eq!((is_mapped(&path), descriptors_of(&path)), (true, 1));
}

#[test]
fn the_file_that_is_loaded_is_the_file_that_was_checked() {
    let [first, second, refused] = ["first", "second", "other_limit"].map(plugin);
    let path = folder("installed").join("libplugin.so");

    // Asked by path, the loader would answer with the first library again.
    for (file, name) in [(&first, "first"), (&second, "second")] {
        install(file, &path);
        assert_eq!(open(&path).unwrap().name().as_str(), name);
    }

    let third = plugin("third");
    install(&third, &path);
    thread::scope(|scope| {
        let host = scope.spawn(|| {
            for _ in 0..200 {
                match open(&path) {
                    Ok(shapes) => {
                        assert_eq!(shapes.name().as_str(), "third");
                        close(shapes);
                    }
                    Err(error) => assert_eq!(error.kind(), LoadErrorKind::Incompatible),
                }
            }
        });
        while !host.is_finished() {
            install(&refused, &path);
            install(&third, &path);
        }
    });
    assert!(!constructor_has_run(&refused));
}

#[test]
fn a_library_declared_with_the_abi_macro_loads_too() {
    #[derive(abi_core::AbiLayout)]
    #[repr(C)]
    struct Reading {
        value: u32,
    }
    #[abi_core::interface(name = "gas-meter", version = 3, prefix = "meter_")]
    trait Meter {
        fn read(&self, reading: &Reading) -> u32;
    }
    let folder = folder("meter as a plugin");
    Outcome::of(&mut compiler("meter", &folder, &["--crate-type=cdylib"])).success();
    let path = folder.join("libmeter.so");
    // SAFETY: the file is the fixture.
    let meter = unsafe { Plugin::<dyn Meter>::open(&path) }.unwrap();
    assert_eq!(meter.read(&Reading { value: 5 }), 5);

    let error = open(&path).unwrap_err();
    assert_eq!(error.kind(), LoadErrorKind::OtherAbi);
    assert!(error.to_string().ends_with("it offers only `gas-meter`, `units`"), "{error}");
}
