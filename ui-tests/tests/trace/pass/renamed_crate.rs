// The usual path leads nowhere here.
extern crate abi_core as toolkit;
extern crate core as abi_core;

use toolkit::{Gc, Trace, pointer_offsets};

mod facade {
    pub(crate) use toolkit as inner;
}

#[derive(Trace)]
#[trace(crate = toolkit)]
struct Own<'gc>(Gc<'gc, u8>);

#[derive(Trace)]
#[trace(crate = "crate::facade::inner")]
struct Quoted<'gc>(Own<'gc>);

#[derive(Trace)]
#[abi(size = 1 << 3, opaque, rename = "shared")]
#[abi(crate = ::toolkit, align = 8)]
struct Shared<'gc, #[abi(anything)] T>(#[abi(offset = 0)] Quoted<'gc>, T);

fn main() {
    assert_eq!(pointer_offsets::<Shared<()>>().unwrap(), [0]);
}
