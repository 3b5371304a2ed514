//! Types that differ must not be described as one.

use super::fields;
use abi_core::layout::describe;
use abi_core::{AbiLayout, abi};
use std::cell::Cell;
use std::marker::PhantomData;

#[test]
fn one_macro_call_may_declare_the_same_tokens_twice() {
    trait Wrapped {
        type Out;
    }
    macro_rules! wrap {
        ($($ty:ty),*) => {$(
            const _: () = {
                type Value = $ty;
                #[derive(AbiLayout)]
                #[repr(C)]
                struct Wrapper(Value);
                impl Wrapped for $ty {
                    type Out = Wrapper;
                }
            };
        )*};
    }
    wrap!(u32, f32);
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Both(<u32 as Wrapped>::Out, <f32 as Wrapped>::Out);

    abi! { BOTH { name: "both", version: 1, types: [Both] } }
    let text = BOTH.manifest_text();
    assert!(text.contains("struct Wrapper size 4 align 4\n  field 0 at 0: u32\n"), "{text}");
    assert!(text.contains("struct Wrapper#2 size 4 align 4\n  field 0 at 0: f32\n"), "{text}");
}

#[test]
fn instances_that_differ_only_in_a_true_phantom_are_one_type() {
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Node<'a, #[abi(phantom)] T, V> {
        links: [Option<&'a Cell<Edge<'a, T, V>>>; 2],
        visit: Option<extern "C" fn(&Self) -> V>,
        marker: PhantomData<T>,
    }
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Edge<'a, #[abi(phantom)] T, V>(*const Node<'a, T, V>, V);

    #[derive(AbiLayout)]
    #[repr(C)]
    struct Both<'a>(Node<'a, String, u8>, Node<'a, Vec<u8>, u8>);

    abi! { NODES { name: "nodes", version: 1, types: [Both<'static>] } }
    assert_eq!(NODES.manifest_text().matches("struct Node<u8>").count(), 1);
}

#[test]
fn a_repr_may_be_a_raw_identifier() {
    #[derive(AbiLayout)]
    #[r#repr(r#C, r#u8)]
    enum Raw {
        Value(u32),
    }
    #[derive(AbiLayout)]
    #[repr(C, r#packed)]
    struct Packed(u8, u32);

    assert_eq!(describe::<Raw>().tag().unwrap().name(), "u8");
    assert_eq!(fields::<Packed>()[1], "1 at 1: u32");
    abi! { RAW { name: "raw", version: 1, types: [Packed] } }
    assert!(RAW.manifest_text().contains("struct Packed size 5 align 1 packed 1"));
}
