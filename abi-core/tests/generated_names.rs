//! Each macro, on declarations that use every name that the macros generate.

#![allow(
    dead_code,
    missing_docs,
    nonstandard_style,
    unreachable_pub,
    missing_debug_implementations
)]

use abi_core::layout::describe;
use abi_core::{AbiLayout, Interface, Trace, abi, export, implement, interface};

/// Makes each name a type of `SIZE` bytes and a constant of that value, and uses both.
macro_rules! users_names {
    ($($name:ident)*) => {
        const NAMES: &[&str] = &[$(stringify!($name)),*];
        $(
            #[derive(AbiLayout, Trace, Clone, Copy)]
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
    };
}

const SIZE: usize = 3;

users_names! {
    __abi __AbiDepth __ABI_DEFINITION __AbiLeast __AbiTag __ABI_TAG __ABI_VARIANTS
    __ABI __ABI_HASH __ABI_LEN __ABI_MANIFEST __abi_guard
    __AbiAddresses __AbiTable __ABI_PLUGIN __abi_export_ __abi_export_total __abi_argument __abi_argument0
    __gc __new __New __NewT __V __tracer __field __field0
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

    for abi in [&NAMED, <dyn Plugin>::ABI] {
        assert_eq!(abi.version() as usize, NAMES.len() * SIZE);
        for name in NAMES {
            assert!(abi.manifest_text().contains(&format!("_: &{name}")), "{name}");
        }
    }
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
