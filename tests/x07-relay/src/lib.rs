//! Takes each X07 value from C by value, changes it in safe Rust, and gives it back.

#![cfg(target_pointer_width = "64")]

use abi_runtime::x07::generic::{Bytes, BytesView, DebugBorrow, Mode, Release, VecU8};
use abi_runtime::x07::{Iface, Reader, TaggedOption, TaggedResult};
use std::io::Read;

/// A change that the client can predict. `relay` shows that the fields arrived, and is defined
/// for an option or a result by its payload.
trait Relay {
    fn relay(self) -> Self;
}

impl Relay for u32 {
    fn relay(self) -> Self {
        self.wrapping_add(1)
    }
}

impl<M: Mode> Relay for VecU8<M> {
    fn relay(mut self) -> Self {
        self.push(b'!');
        self
    }
}

impl<M: Mode> Relay for Bytes<M> {
    fn relay(self) -> Self {
        VecU8::from(self).relay().into()
    }
}

impl<M: Mode> Relay for BytesView<'_, M> {
    fn relay(self) -> Self {
        self.slice(self.iter().take_while(|&&byte| byte == b' ').count()..).unwrap()
    }
}

impl<T: Relay> Relay for TaggedOption<T> {
    fn relay(self) -> Self {
        self.into_option().unwrap().map(T::relay).into()
    }
}

impl<T: Relay> Relay for TaggedResult<T> {
    fn relay(self) -> Self {
        self.into_result().unwrap().map(T::relay).map_err(u32::relay).into()
    }
}

macro_rules! relays {
    ($($name:literal: $ty:ty,)*) => {$(
        relays!(@concat!("relay_", $name), Release, $ty);
        relays!(@concat!("relay_dbg_", $name), DebugBorrow, $ty);
    )*};
    (@$symbol:expr, $mode:ty, $ty:ty) => {
        const _: () = {
            #[allow(dead_code, reason = "the scalar instances have no mode")]
            type M = $mode;

            #[unsafe(export_name = $symbol)]
            extern "C" fn relay(value: $ty) -> $ty {
                value.relay()
            }
        };
    };
}

relays! {
    "bytes": Bytes<M>,
    "view": BytesView<'_, M>,
    "vec": VecU8<M>,
    "option_i32": TaggedOption<u32>,
    "option_bytes": TaggedOption<Bytes<M>>,
    "option_view": TaggedOption<BytesView<'_, M>>,
    "result_i32": TaggedResult<u32>,
    "result_bytes": TaggedResult<Bytes<M>>,
    "result_view": TaggedResult<BytesView<'_, M>>,
    "result_result": TaggedResult<TaggedResult<Bytes<M>>>,
}

#[unsafe(no_mangle)]
extern "C" fn relay_iface(reader: Reader) -> Iface {
    Reader::new(reader.chain(&b"!"[..])).unwrap().into_iface()
}

/// The tag that Rust refuses, or 0.
#[unsafe(no_mangle)]
extern "C" fn refused_tag(option: TaggedOption<u32>) -> u32 {
    match option.into_option() {
        Err(abi_runtime::x07::Error::UnknownTag { tag }) => tag,
        _ => 0,
    }
}
