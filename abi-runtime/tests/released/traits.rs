//! A private field could change any of these unnoticed. The locks hold the sizes of the C types.

use static_assertions::{assert_eq_size, assert_impl_all, assert_not_impl_any};
use std::error::Error;

mod sailfin {
    use super::*;
    use abi_runtime::sailfin::SfnArena;

    assert_impl_all!(SfnArena: Send);
}

mod swift {
    use super::*;
    use abi_runtime::swift::raw::{Destroyer, RefCount};
    use abi_runtime::swift::*;

    assert_eq_size!(usize, Option<Object<AnyObject>>, Option<Witnesses<()>>, Option<Destroyer>);
    assert_impl_all!(Existential<()>: Send, Sync, Clone);
    assert_impl_all!(Mangling: Send, Sync, Copy, Eq);
    assert_impl_all!(Method<AnyObject, fn()>: Send, Sync, Copy);
    assert_impl_all!(MixedSymbols: Send, Sync, Clone, Error);
    assert_impl_all!(RefCount: Send, Sync);
    assert_impl_all!(Requirement<(), fn()>: Send, Sync, Copy);
    assert_impl_all!(Witnesses<()>: Send, Sync, Copy, Eq);
}

mod synoema {
    use super::*;
    use abi_runtime::synoema::{StaleHandle, Tag, Value, View};

    assert_eq_size!(i64, Value, Tag);
    assert_impl_all!(StaleHandle: Send, Sync, Copy, Error);
    assert_impl_all!(Value: Send, Sync, Copy, Default, Eq, From<i64>, Into<i64>);
    assert_impl_all!(View: Send, Sync, Clone, PartialEq);
}

mod x07 {
    use super::*;
    use abi_runtime::x07::{
        self, BorrowFault, BytesView, Iface, Reader, TaggedResult, VecU8, debug,
    };
    use std::rc::Rc;

    assert_impl_all!(BorrowFault: Send, Sync, Copy, Error, Into<x07::Error>);
    assert_impl_all!(BytesView<'_>: Send, Sync, Copy);
    assert_impl_all!(Iface: Send, Sync, Copy, Default);
    assert_impl_all!(Reader: Send, Sync, std::io::Read);
    assert_impl_all!(VecU8: Send, Sync, Clone, Default);
    assert_impl_all!(debug::Bytes: Send, Sync, Clone, Default);
    assert_not_impl_any!(Reader: Clone);
    assert_not_impl_any!(TaggedResult<u8, Rc<u8>>: Send, Sync);
}
