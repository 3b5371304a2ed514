//! Each macro, on declarations that use every name that the macros generate.

#![allow(
    dead_code,
    missing_docs,
    nonstandard_style,
    unreachable_pub,
    missing_debug_implementations,
    clippy::too_many_arguments
)]

use abi_core::ffi::{DynRef, Ext, Open};
use abi_core::layout::describe;
use abi_core::{AbiLayout, Interface, Trace, abi, export, implement, interface, library, object};

/// Makes each name a type of `SIZE` bytes and a constant of that value, and uses both.
macro_rules! users_names {
    ($($name:ident)*) => {
        const NAMES: &[&str] = &[$(stringify!($name)),*];
        $(
            #[derive(AbiLayout, Trace, Clone, Copy, Default)]
            #[repr(C)]
            pub struct $name { bytes: [u8; SIZE] }
            const $name: usize = SIZE;
        )*

        #[derive(AbiLayout, Trace)]
        #[repr(C)]
        pub struct AsTypes<T>(T, $($name),*);

        #[derive(AbiLayout, Trace)]
        #[repr(C)]
        pub struct AsLengths($([u8; $name]),*);

        #[derive(AbiLayout, Trace)]
        #[repr(C, packed)]
        pub struct Skipped($(#[trace(skip)] $name,)* u8);

        #[derive(AbiLayout, Trace)]
        #[repr(u8)]
        #[abi(size = 1 + SIZE)]
        pub enum AsPayloads { $($name(#[abi(offset = 1 + $name - SIZE)] $name)),* }

        #[derive(AbiLayout, Trace)]
        #[repr(transparent)]
        pub struct Wrapper([u8; 0 $(+ $name)*]);

        #[export(name = "names_all")]
        pub extern "C" fn all($(_: &$name),*) {}

        abi! { NAMED { name: "names", version: (0 $(+ $name)*) as u32, types: [$($name),*], functions: [all], guard: true } }

        #[interface(name = "names-plugin", version = (0 $(+ $name)*) as u32)]
        pub trait Plugin {
            fn total(&self, $(_: &$name),*) -> usize;
        }

        pub struct Total(usize);

        #[implement(value = Total(0 $(+ $name)*))]
        impl Plugin for Total {
            fn total(&self, $(_: &$name),*) -> usize {
                self.0
            }
        }

        #[derive(AbiLayout, Default)]
        #[repr(C)]
        #[abi(extensible)]
        pub struct Growing($(#[abi(since = 2)] $name),*);

        #[derive(AbiLayout, Debug, PartialEq)]
        #[repr(u8)]
        #[abi(open)]
        pub enum Unclosed { $($name),* }

        #[repr(C)]
        pub struct Foreign($($name),*);

        #[derive(AbiLayout)]
        #[repr(C)]
        #[abi(remote = Foreign)]
        pub struct Mirror($($name),*);

        #[derive(AbiLayout)]
        #[repr(C)]
        pub struct HoldsForeign(#[abi(remote)] [Foreign; 0 $(+ $name)*]);

        #[object]
        pub trait Measure {
            fn required(&self, _: &[u8; 0 $(+ $name + size_of::<$name>())*]) -> usize;
            fn optional(&self, _: &[u8; 0 $(+ $name + size_of::<$name>())*]) -> usize {
                0 $(+ $name)*
            }
        }

        impl Measure for Total {
            fn required(&self, _: &[u8; 0 $(+ $name + size_of::<$name>())*]) -> usize {
                self.0
            }
        }

        fn call_an_object() -> [usize; 2] {
            let object = DynRef::<dyn Measure>::new(&Total(1));
            [object.required(&[0; _]), object.optional(&[0; _])]
        }

        #[library(name = "names-library", version = (0 $(+ $name)*) as u32, prefix = "names_")]
        pub mod api {
            use super::*;

            pub struct Handle;

            impl Handle {
                pub extern "C" fn method(&self, $(_: &$name),*) {}
            }

            #[export(on_panic = 0 $(+ $name)*)]
            pub extern "C" fn guarded(_: DynRef<'_, dyn Measure>) -> usize {
                panic!()
            }
        }
    };
}

const SIZE: usize = 3;

users_names! {
    __abi __AbiDepth __ABI_DEFINITION __AbiLeast __AbiTag __ABI_TAG __ABI_VARIANTS
    __ABI __ABI_HASH __ABI_LEN __ABI_MANIFEST __abi_guard
    __AbiAddresses __AbiTable __ABI_PLUGIN __abi_export_ __abi_export_total __abi_argument __abi_argument0
    __gc __new __New __NewT __V __tracer __field __field0 __Fresh
}

#[test]
fn the_list_has_every_generated_name() {
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/../abi-derive/src/names.rs");
    let source = std::fs::read_to_string(source).unwrap();
    let declared = source.lines().filter(|line| line.contains(": Name = "));
    let declared: Vec<_> = declared.map(|line| line.split('"').nth(1).unwrap()).collect();
    assert!(declared.len() > 20);
    assert_eq!(declared.iter().find(|name| !NAMES.contains(name)), None);
}

#[test]
fn each_name_means_the_users_item() {
    let fields = &describe::<AsTypes<u8>>().fields()[1..];
    assert_eq!(fields.iter().map(|field| field.ty().name()).collect::<Vec<_>>(), NAMES);
    assert!(describe::<AsLengths>().fields().iter().all(|field| field.size() == SIZE));
    assert_eq!(describe::<Wrapper>().fields()[0].size(), NAMES.len() * SIZE);
    let payloads = describe::<AsPayloads>().variants().map(|it| it.fields()[0].ty().name());
    assert_eq!(payloads.collect::<Vec<_>>(), NAMES);

    for abi in [&NAMED, <dyn Plugin>::ABI, &api::ABI] {
        assert_eq!(abi.version() as usize, NAMES.len() * SIZE);
        for name in NAMES {
            assert!(abi.manifest_text().contains(&format!("_: &{name}")), "{name}");
        }
    }
}

#[test]
fn so_it_does_in_objects_growing_types_and_mirrors() {
    let total = NAMES.len() * SIZE;
    assert_eq!(call_an_object(), [1, total]);
    assert_eq!(api::guarded(DynRef::new(&Total(1))), total);
    for ty in [describe::<Growing>(), describe::<Mirror>()] {
        assert_eq!(ty.fields().iter().map(|field| field.ty().name()).collect::<Vec<_>>(), NAMES);
    }
    assert_eq!(describe::<HoldsForeign>().fields()[0].size(), total * total);
    let sent = Growing { 0: __abi { bytes: [7; SIZE] }, ..Growing::default() };
    assert_eq!(Ext::new(&sent).get().0.bytes, [7; SIZE]);
    assert_eq!(Open::new(Unclosed::__abi_argument).known(), Some(Unclosed::__abi_argument));
}

mod as_parameters {
    use abi_core::{AbiLayout, Gc, Heap, Trace};

    #[derive(Trace)]
    struct Generic<'__gc, '__new, __V, __New__V, T, __NewT>(
        Gc<'__gc, __V>,
        Option<Gc<'__new, __New__V>>,
        T,
        __NewT,
    );

    #[derive(AbiLayout)]
    #[repr(transparent)]
    struct Borrowed<'__abi, __AbiDepth, const __AbiTag: usize>(&'__abi [__AbiDepth; __AbiTag]);

    #[test]
    fn a_parameter_may_have_a_generated_name() {
        let mut heap = Heap::new();
        let root: abi_core::Root<Generic<'static, 'static, u64, u8, u8, u8>> = heap.enter(|cx| {
            cx.root(cx.alloc(Generic(cx.alloc(7_u64), None::<Gc<'_, u8>>, 1_u8, 2_u8)))
        });
        heap.collect();
        assert_eq!(heap.stats().freed_objects, 0);
        assert_eq!(heap.enter(|cx| *root.get(cx).0), 7);
        let spelling = super::describe::<Option<Borrowed<'_, u16, 2>>>().spelling().to_string();
        assert_eq!(spelling, "?Borrowed<u16, 2>");
    }
}

macro_rules! unseen {
    () => {
        [__AbiDepth; __ABI_DEFINITION]
    };
}

#[derive(AbiLayout, Trace)]
#[repr(C)]
struct BehindMacro<T>(T, unseen!(), #[trace(skip)] unseen!());

#[test]
fn a_macro_in_a_type_reaches_the_users_item() {
    let field = &describe::<BehindMacro<u8>>().fields()[1];
    assert_eq!(field.ty().spelling().to_string(), "[__AbiDepth; 3]");
}
