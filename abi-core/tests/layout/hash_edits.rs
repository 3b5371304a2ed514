//! Single edits to a declaration, each of which must change the hash or must not.

/// Declares both sides in modules of their own. Each has a type `T`, and every item derives.
macro_rules! edits {
    ($assert:ident; $($name:ident: { $($old:item)* } => { $($new:item)* })*) => {$(
        #[test]
        fn $name() {
            #[allow(unused_imports)]
            use abi_core::AbiLayout as A;
            let old = { $($old)* const { abi_core::layout_hash::<T>() } };
            let new = { $($new)* const { abi_core::layout_hash::<T>() } };
            $assert!(old, new);
        }
    )*};
}

#[rustfmt::skip]
edits! { assert_ne;
    type_renamed: { #[derive(A)] #[repr(C)] struct T(u8); } => { #[derive(A)] #[repr(C)] #[abi(rename = "U")] struct T(u8); }
    field_renamed: { #[derive(A)] #[repr(C)] struct T { a: u8 } } => { #[derive(A)] #[repr(C)] struct T { b: u8 } }
    fields_swapped: { #[derive(A)] #[repr(C)] struct T { a: u8, b: u8 } } => { #[derive(A)] #[repr(C)] struct T { b: u8, a: u8 } }
    letter_moved_between_names: { #[derive(A)] #[repr(C)] struct T { ab: u8, c: u8 } } => { #[derive(A)] #[repr(C)] struct T { a: u8, bc: u8 } }
    field_added_in_padding: { #[derive(A)] #[repr(C)] struct T { a: u32, b: u8 } } => { #[derive(A)] #[repr(C)] struct T { a: u32, b: u8, c: u8 } }
    target_of_a_weak_pointer: { type T = abi_core::Weak<'static, u32>; } => { type T = abi_core::Weak<'static, i32>; }
    field_behind_a_weak_cycle: { #[derive(A)] #[repr(C)] struct N<'g, V: A>(Option<abi_core::Weak<'g, N<'g, V>>>, V, u8); type T = abi_core::Weak<'static, N<'static, u8>>; } => { #[derive(A)] #[repr(C)] struct N<'g, V: A>(Option<abi_core::Weak<'g, N<'g, V>>>, V, i8); type T = abi_core::Weak<'static, N<'static, u8>>; }
    signedness: { #[derive(A)] #[repr(C)] struct T(u32); } => { #[derive(A)] #[repr(C)] struct T(i32); }
    integer_to_float: { #[derive(A)] #[repr(C)] struct T(u32); } => { #[derive(A)] #[repr(C)] struct T(f32); }
    byte_to_bool: { type T = u8; } => { type T = bool; }
    usize_to_u64: { type T = usize; } => { type T = u64; }
    alignment: { #[derive(A)] #[repr(C)] struct T([u8; 8]); } => { #[derive(A)] #[repr(C, align(8))] struct T([u8; 8]); }
    packing: { #[derive(A)] #[repr(C)] struct T(u32); } => { #[derive(A)] #[repr(C, packed)] struct T(u32); }
    struct_to_transparent: { #[derive(A)] #[repr(C)] struct T(f32); } => { #[derive(A)] #[repr(transparent)] struct T(f32); }
    struct_to_union: { #[derive(A)] #[repr(C)] struct T { a: u8 } } => { #[derive(A)] #[repr(C)] union T { a: u8 } }
    struct_to_opaque: { #[derive(A)] #[repr(C)] struct T; } => { #[derive(A)] #[abi(opaque)] struct T; }
    array_reshaped: { type T = [[u8; 2]; 3]; } => { type T = [[u8; 3]; 2]; }
    array_made_flexible: { #[derive(A)] #[repr(C)] struct T(u8, [u8; 0]); } => { #[derive(A)] #[repr(C)] struct T(u8, abi_core::ffi::FlexArray<u8>); }
    pointer_made_mutable: { type T = *const u8; } => { type T = *mut u8; }
    reference_made_nullable: { type T = &'static u8; } => { type T = Option<&'static u8>; }
    pointer_made_owning: { type T = std::ptr::NonNull<u8>; } => { type T = Box<u8>; }
    integer_made_atomic: { type T = u32; } => { type T = std::sync::atomic::AtomicU32; }
    integer_made_nonzero: { type T = u32; } => { type T = std::num::NonZeroU32; }
    discriminant: { #[derive(A)] #[repr(u8)] enum T { X, Y } } => { #[derive(A)] #[repr(u8)] enum T { X, Y = 2 } }
    variants_swapped: { #[derive(A)] #[repr(u8)] enum T { X, Y } } => { #[derive(A)] #[repr(u8)] enum T { Y, X } }
    variant_added: { #[derive(A)] #[repr(u8)] enum T { X } } => { #[derive(A)] #[repr(u8)] enum T { X, Y } }
    tag_signedness: { #[derive(A)] #[repr(u8)] enum T { X } } => { #[derive(A)] #[repr(i8)] enum T { X } }
    field_moved_between_variants: { #[derive(A)] #[repr(u8)] enum T { X(u8), Y } } => { #[derive(A)] #[repr(u8)] enum T { X, Y(u8) } }
    enum_repr: { #[derive(A)] #[repr(u8)] enum T { X(u8), Y(u32) } } => { #[derive(A)] #[repr(C, u8)] enum T { X(u8), Y(u32) } }
    callback_argument: { #[derive(A)] #[repr(C)] struct T(extern "C" fn(&u32)); } => { #[derive(A)] #[repr(C)] struct T(extern "C" fn(&i32)); }
    callback_arguments_swapped: { type T = extern "C" fn(u8, f32); } => { type T = extern "C" fn(f32, u8); }
    callback_result: { type T = extern "C" fn(); } => { type T = extern "C" fn() -> u8; }
    callback_never_returns: { type T = extern "C" fn(); } => { type T = extern "C" fn() -> !; }
    callback_convention: { type T = extern "C" fn(); } => { type T = extern "C-unwind" fn(); }
    callback_made_variadic: { type T = unsafe extern "C" fn(u8); } => { type T = unsafe extern "C" fn(u8, ...); }
    type_behind_a_callback:
        { #[derive(A)] #[repr(C)] struct T(extern "C" fn(&U)); #[derive(A)] #[repr(C)] struct U(u32); }
        => { #[derive(A)] #[repr(C)] struct T(extern "C" fn(&U)); #[derive(A)] #[repr(C)] struct U(f32); }
    type_two_pointers_away_in_a_cycle:
        { #[derive(A)] #[repr(C)] struct T(*const U); #[derive(A)] #[repr(C)] struct U(*const V); #[derive(A)] #[repr(C)] struct V(*const T, u32); }
        => { #[derive(A)] #[repr(C)] struct T(*const U); #[derive(A)] #[repr(C)] struct U(*const V); #[derive(A)] #[repr(C)] struct V(*const T, f32); }
    cycle_closed_elsewhere:
        { #[derive(A)] #[repr(C)] struct T(*const U); #[derive(A)] #[repr(C)] struct U(*const T); }
        => { #[derive(A)] #[repr(C)] struct T(*const U); #[derive(A)] #[repr(C)] struct U(*const U); }
    type_argument: { #[derive(A)] #[repr(C)] struct G<X>(*const X); type T = G<u8>; } => { #[derive(A)] #[repr(C)] struct G<X>(*const X); type T = G<i8>; }
    const_argument: { #[derive(A)] #[repr(C)] struct G<const N: u8>(u8); type T = G<1>; } => { #[derive(A)] #[repr(C)] struct G<const N: u8>(u8); type T = G<2>; }
    second_type_of_one_name:
        { #[derive(A)] #[repr(C)] struct T(*const U, *const V); #[derive(A)] #[repr(C)] struct U(u8); #[derive(A)] #[repr(C)] #[abi(rename = "U")] struct V(u8); }
        => { #[derive(A)] #[repr(C)] struct T(*const U, *const V); #[derive(A)] #[repr(C)] struct U(u8); #[derive(A)] #[repr(C)] #[abi(rename = "U")] struct V(i8); }
    other_type_of_one_name_chosen:
        { #[derive(A)] #[repr(C)] struct T(U, V, U); #[derive(A)] #[repr(C)] struct U(u8); #[derive(A)] #[repr(C)] #[abi(rename = "U")] struct V(i8); }
        => { #[derive(A)] #[repr(C)] struct T(U, V, V); #[derive(A)] #[repr(C)] struct U(u8); #[derive(A)] #[repr(C)] #[abi(rename = "U")] struct V(i8); }
}

#[rustfmt::skip]
edits! { assert_eq;
    module_moved: { #[derive(A)] #[repr(C)] struct T(*const T); } => { mod inner { #[derive(abi_core::AbiLayout)] #[repr(C)] pub struct T(*const T); } use inner::T; }
    docs_edited: { #[derive(A)] #[repr(u8)] enum T { X(u8) } } => { #[doc = "A"] #[derive(A)] #[repr(u8)] enum T { #[doc = "B"] X(#[doc = "C"] u8) } }
    visibility_and_pins: { #[derive(A)] #[repr(C)] struct T { a: u8 } } => { #[derive(A)] #[repr(C)] #[abi(size = 1)] pub struct T { #[abi(offset = 0)] pub a: u8 } }
    rust_names_changed_under_rename: { #[derive(A)] #[repr(C)] struct T { a: u8 } } => { #[derive(A)] #[repr(C)] #[abi(rename = "T")] struct U { #[abi(rename = "a")] b: u8 } type T = U; }
    raw_identifier: { #[derive(A)] #[repr(C)] struct T { a: u8 } } => { #[derive(A)] #[repr(C)] struct r#T { r#a: u8 } }
    alias: { #[derive(A)] #[repr(C)] struct T(u32); } => { type Id = u32; #[derive(A)] #[repr(C)] struct T(Id); }
    c_char_behind_an_alias: { #[derive(A)] #[repr(C)] struct T(*const std::ffi::c_char); } => { type Name = *const std::ffi::c_char; #[derive(A)] #[repr(C)] struct T(Name); }
    callback_behind_an_alias: { #[derive(A)] #[repr(C)] struct T(extern "C" fn(x: u8) -> u8); } => { type F = unsafe extern "C" fn(u8) -> u8; #[derive(A)] #[repr(C)] struct T(F); }
    self_spelt_out: { #[derive(A)] #[repr(C)] struct G<X>(*const Self, X); type T = G<u8>; } => { #[derive(A)] #[repr(C)] struct G<Y>(*const G<Y>, Y); type T = G<u8>; }
    lifetime_added: { #[derive(A)] #[repr(C)] struct T(&'static u8); } => { #[derive(A)] #[repr(C)] #[abi(rename = "T")] struct U<'a>(&'a u8); type T = U<'static>; }
    discriminants_written_out: { #[derive(A)] #[repr(u8)] enum T { X, Y } } => { #[derive(A)] #[repr(u8)] enum T { X = 0, Y = 3 - 2 } }
    field_put_in_a_cell: { #[derive(A)] #[repr(C)] struct T(u32); } => { #[derive(A)] #[repr(C)] struct T(std::cell::Cell<u32>); }
    inside_of_an_opaque_type: { #[derive(A)] #[abi(opaque)] struct T(u8); } => { #[derive(A)] #[abi(opaque)] struct T(String); }
}

#[test]
fn types_that_one_macro_call_declares_in_two_modules_stay_apart() {
    macro_rules! twins {
        ($($module:ident: $word:ty),*) => {$(
            mod $module {
                type Word = $word;
                #[derive(abi_core::AbiLayout)]
                #[repr(C)]
                pub struct Twin(Word);
            }
        )*};
    }
    twins!(first: u32, second: f32);
    abi_core::abi! { TWINS { name: "twins", version: 1, types: [first::Twin, second::Twin] } }

    assert!(TWINS.manifest_text().contains("struct Twin#2 size 4 align 4\n  field 0 at 0: f32\n"));
}
