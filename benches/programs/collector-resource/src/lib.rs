//! The runtime, and the type that `c/collector/destructors.c` allocates with `rt_alloc_obj`.

// Links the entry points into this library.
extern crate abi_runtime;

use abi_core::gc::ObjectType;
use abi_core::{AbiLayout, Trace, export};

unsafe extern "C" {
    fn release_buffer(buffer: *mut u64);
}

#[derive(AbiLayout)]
#[repr(transparent)]
struct Buffer(*mut u64);

impl Drop for Buffer {
    fn drop(&mut self) {
        // SAFETY: C stored a buffer that this object alone owns.
        unsafe { release_buffer(self.0) }
    }
}

#[derive(AbiLayout, Trace)]
#[repr(C)]
struct Resource {
    #[trace(skip)]
    buffer: Buffer,
}

#[export]
pub static RESOURCE_TYPE: ObjectType = ObjectType::of::<Resource>();
