//! Types and values with the names that a macro is likely to declare. Each must keep its meaning.

#![deny(unsafe_code)]
#![allow(non_camel_case_types, non_upper_case_globals, clippy::upper_case_acronyms)]

use abi_core::AbiLayout;
use abi_runtime::swift::{Existential, Object, Properties, class, conformance, protocol};
use std::marker::PhantomData;

#[derive(Default)]
struct Wrapped<T>(PhantomData<T>);

macro_rules! each_is_usable {
    ($($name:ident)*) => {$({
        // As a class, a superclass, a part of a class, a signature, and in a method's body.
        #[derive(Default)]
        struct $name;
        class! {
            $name { methods { $name: fn() -> Object<$name> = |_| Object::new($name); } }
            Wrapped<$name>: $name {}
        }
        protocol! { Maker { $name: fn() -> Object<$name>; } }
        conformance! { $name: Maker { methods { $name = |_| Object::new($name); } } }

        let wrapped = Object::new(Properties::new($name).extend(Wrapped::<$name>::default()));
        let made = Object::call::<$name, _>(&wrapped, $name::$name, ());
        let wrapped: Object<Wrapped<$name>> = wrapped;
        assert!(Object::is::<$name>(&wrapped) && !Object::is::<Wrapped<$name>>(&made));
        let maker = Existential::<Maker>::new(Object::upcast::<$name>(wrapped));
        assert!(Object::is_unique(&maker.call(Maker::$name, ())));
    }
    {
        // As a protocol, and as an associated conformance.
        struct Own;
        class! { Own {} }
        protocol! { $name { NEXT: $name; } }
        conformance! { Own: $name { associated { NEXT = Own; } } }
        let table = Existential::<$name>::new(Object::<Own>::new(Own)).witnesses();
        assert_eq!(table.associated($name::NEXT), table);
    }
    #[allow(unsafe_code)]
    {
        // As a class that Swift defines, and as its member. `extern_classes` has the symbol.
        #[derive(AbiLayout)]
        #[repr(C)]
        struct $name { rate: u32 }
        class! {
            unsafe extern "$s5plant4PumpCN" $name { var; init; func $name: fn(u32) -> u32; }
        }
        assert_eq!(Object::call(&Object::<$name>::new($name { rate: 6 }), $name::$name, (7,)), 42);
    })*};
}

#[test]
#[allow(non_local_definitions, reason = "`Wrapped` of a local type is as good as local")]
fn no_name_of_the_expansion_captures_a_type() {
    each_is_usable!(__A __Fresh __Slot __End __Protocol __Record __swift __swift_private);
    each_is_usable!(__RECORD __SLOTS __INHERITED METADATA SLOTS DRAFT PLACEMENT Debug);
}
