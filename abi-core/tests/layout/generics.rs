use crate::{field_types, fields, spelling};
use abi_core::layout::Niche;
use abi_core::{AbiLayout, layout_hash};
use std::marker::PhantomData;

#[test]
fn lifetimes_types_consts_defaults_and_where_clauses() {
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Buffer<'a, 'b: 'a, T: Copy = u16, const N: usize = 3, const STEP: i8 = -1>
    where
        T: Default,
    {
        flag: u8,
        items: [T; N],
        source: &'a &'b T,
    }

    assert_eq!(spelling::<Buffer<'_, '_>>(), "Buffer<u16, 3, -1>");
    assert_eq!(
        fields::<Buffer<'_, '_, u32, 1>>(),
        ["flag at 0: u8", "items at 4: [u32; 1]", "source at 8: &&u32"]
    );
}

#[test]
fn a_phantom_parameter_needs_no_bound_and_is_no_part_of_the_name() {
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Id<T: ?Sized> {
        index: u32,
        next: *const Id<T>,
        marker: std::marker::PhantomData<fn() -> T>,
    }
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Edge<#[abi(phantom)] T, W>(Id<T>, W);

    assert_eq!(spelling::<Edge<String, f32>>(), "Edge<f32>");
    assert_eq!(layout_hash::<Id<str>>(), layout_hash::<Id<Vec<u8>>>());
}

#[test]
fn associated_types_are_the_arguments() {
    trait Mode {
        type Word;
    }
    struct Narrow;
    impl Mode for Narrow {
        type Word = u16;
    }
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Registers<M: Mode>(M::Word, *const <M as Mode>::Word, [M::Word; 2]);

    assert_eq!(field_types::<Registers<Narrow>>(), ["u16", "*const u16", "[u16; 2]"]);
    assert_eq!(spelling::<Registers<Narrow>>(), "Registers<u16, u16>");
}

#[test]
fn pins_hold_for_each_instance() {
    #[derive(AbiLayout)]
    #[repr(C, u32)]
    #[abi(size = 4 + size_of::<T>())]
    enum Slot<T> {
        Full(#[abi(offset = 4)] T),
    }
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Nullable<T: Niche>(#[abi(offset = 0)] Option<T>);

    assert_eq!(spelling::<Slot<[u32; 2]>>(), "Slot<[u32; 2]>");
    assert_eq!(field_types::<Nullable<&u8>>(), ["?&u8"]);
}

type Link<T> = Option<Box<Node<T>>>;

#[derive(AbiLayout)]
#[repr(C)]
struct Node<T> {
    next: Link<T>,
    value: T,
}

#[derive(AbiLayout)]
#[repr(C)]
struct Tree<T> {
    forest: std::cell::Cell<Option<std::ptr::NonNull<[Forest<T>; 2]>>>,
    visit: Option<extern "C" fn(&Self, Option<&mut Forest<T>>)>,
}

#[derive(AbiLayout)]
#[repr(u8)]
enum Forest<T> {
    Leaf(T),
    Branch(Tree<T>, PhantomData<T>),
}

#[test]
fn generic_types_may_be_recursive_through_aliases_and_through_each_other() {
    abi_core::abi! { ALL { name: "all", version: 1, types: [Node<Node<u8>>, Tree<u16>] } }

    let definitions: Vec<&str> = ALL
        .manifest_text()
        .lines()
        .filter(|line| line.starts_with("struct") || line.starts_with("enum"))
        .map(|line| line.split(" size").next().unwrap())
        .collect();
    assert_eq!(
        definitions,
        ["struct Node<Node<u8>>", "struct Node<u8>", "struct Tree<u16>", "enum Forest<u16>"]
    );
    assert_ne!(layout_hash::<Tree<u16>>(), layout_hash::<Tree<i16>>());
}

#[test]
fn ten_generic_types_in_a_row_are_followed_to_the_end() {
    macro_rules! chain {
        ($last:ident) => {
            #[derive(AbiLayout)]
            #[repr(C)]
            struct $last<T>(T);
        };
        ($first:ident $second:ident $($rest:ident)*) => {
            #[derive(AbiLayout)]
            #[repr(C)]
            struct $first<T>(*const $second<T>);
            chain!($second $($rest)*);
        };
    }
    chain!(A B C D E F G H I J);
    abi_core::abi! { CHAIN { name: "chain", version: 1, types: [A<u8>] } }

    assert!(CHAIN.manifest_text().contains("struct J<u8> size 1 align 1\n  field 0 at 0: u8\n"));
}

#[test]
fn a_heavily_wrapped_recursive_field_stays_within_the_compilers_depth_limit() {
    use abi_core::ffi::{AbiOption, AbiResult};
    use std::cell::Cell;
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Wrapped<T> {
        value: T,
        cells: [[Cell<Option<Box<Cell<[Option<&'static u8>; 1]>>>>; 2]; 2],
        grid: [[Cell<Option<std::ptr::NonNull<Self>>>; 2]; 2],
        tagged: AbiResult<AbiOption<Cell<Option<Box<Self>>>>, u8>,
        visit: Cell<Option<extern "C" fn(Option<extern "C" fn(Option<&Self>)>)>>,
    }

    assert_ne!(layout_hash::<Wrapped<u8>>(), layout_hash::<Wrapped<i8>>());
}
