//! Auto traits and sizes that a private field could change unnoticed.

use crate::*;
use abi_core::gc::raw::{self, RootFrame, RootStack};

assert_eq_size!(RootFrame, (usize, u32, u32, usize));
assert_eq_size!(RootStack, usize);
assert_impl_all!(Checks: Send, Sync, Copy, Ord);
assert_impl_all!(Heap: Default, Unpin);
assert_impl_all!(Root<u8>: Clone, Unpin);
assert_impl_all!(Scope: Copy, Unpin);
assert_impl_all!(Gc<str>: Copy, Unpin);
assert_impl_all!(Weak<str>: Copy, Unpin);
assert_impl_all!(raw::Error: Send, Sync, Clone, std::error::Error);
assert_not_impl_any!(Heap: Clone);
assert_not_impl_any!(ObjectHeader: Send, Sync, Clone);
