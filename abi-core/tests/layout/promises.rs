//! What code outside the crate may rely on.

use abi_core::ffi::{AbiOption, AbiResult, AbiSlice, AbiSliceMut, CChar, FlexArray, SwiftFn};
use abi_core::layout::{FieldLayout, Kind, TypeLayout, VariantLayout};
use abi_core::trace::Pointers;
use abi_core::{Abi, AbiLayout, Interface, Symbol, Trace};
use static_assertions::{assert_eq_size, assert_impl_all, assert_not_impl_any, const_assert_eq};
use std::fmt::Debug;
use std::hash::Hash;
use std::panic::RefUnwindSafe;
use std::rc::Rc;

assert_impl_all!(Abi: Send, Sync, Debug, RefUnwindSafe);
assert_impl_all!(Symbol: Send, Sync, Copy, Debug);
assert_impl_all!(TypeLayout: Send, Sync, Copy, Debug, RefUnwindSafe);
assert_impl_all!(FieldLayout: Send, Sync, Copy, Debug);
assert_impl_all!(VariantLayout: Send, Sync, Copy, Debug);
assert_impl_all!(Kind: Send, Sync, Copy, Eq, Hash);
assert_impl_all!(Pointers: Send, Sync, Copy, Debug);
assert_impl_all!(SwiftFn<(*mut u8,)>: Send, Sync, Copy, Trace<'static>);
assert_not_impl_any!(FlexArray<Rc<u8>>: Send, Sync);
assert_not_impl_any!(AbiSliceMut<'_, Rc<u8>>: Send, Sync);
assert_eq_size!(CChar, u8);
assert_eq_size!(Option<SwiftFn<(*mut u8,)>>, usize);
assert_eq_size!(AbiOption<u32>, AbiResult<u32, u8>, [u32; 2]);
const_assert_eq!(size_of::<FlexArray<u64>>(), 0);

#[test]
fn hidden_items_leave_plain_names_to_the_users_traits() {
    trait Mine {
        type Class: Default;
        type At: Default;
        type Table: Default;
        const PREFIX: u8 = 7;
        fn bind() -> u8 {
            8
        }
    }
    impl<T: ?Sized> Mine for T {
        type Class = u8;
        type At = bool;
        type Table = char;
    }
    #[abi_core::interface(name = "empty", version = 1)]
    trait Empty {}

    fn of_type<T: AbiLayout + Mine>() -> (T::Class, T::At) {
        Default::default()
    }
    fn of_interface<I: Interface + Mine + ?Sized>() -> (I::Table, u8, u8) {
        (Default::default(), I::PREFIX, I::bind())
    }
    assert_eq!(of_type::<u64>(), (0, false));
    assert_eq!(of_interface::<dyn Empty>(), ('\0', 7, 8));
}

#[test]
fn stand_ins_lend_for_writing() {
    let (mut values, mut maybe) = ([1, 2], AbiOption::Some(3));
    let mut slice = AbiSliceMut::new(&mut values);
    std::mem::swap(&mut slice.as_mut()[0], maybe.as_mut().unwrap());
    assert_eq!((AbiSlice::from(slice).as_slice(), maybe), (&[3, 2][..], AbiOption::Some(1)));
}
