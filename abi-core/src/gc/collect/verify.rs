//! The debug checks, and the switches in the environment that turn them on.

use super::error::Error;
use super::stores::FLAG_BITS;
use crate::gc::object::{HEADER_SIZE, ObjectHeader};
use crate::gc::space::Space;
use crate::gc::space::large::Colour;
use alloc::format;
use core::ptr::NonNull;

/// How hard a heap looks for mistakes in the code that uses it.
///
/// The default comes from the environment: `ABI_GC_STRESS=1` or `ABI_GC_VERIFY=1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Checks {
    /// Only the checks that cost nothing.
    Off,
    /// Each collection checks every header, and reports a slot that points into the heap but not
    /// at an object.
    Verify,
    /// Also collects at every allocation from C and at the end of every scope, fills freed objects
    /// with `0xdb`, and delays their reuse. A missing root then shows at once.
    Stress,
}

impl Checks {
    #[cfg(not(feature = "std"))]
    pub(crate) fn from_environment() -> Self {
        Self::Off
    }

    #[cfg(feature = "std")]
    pub(crate) fn from_environment() -> Self {
        use std::{env, sync::OnceLock};

        static CHECKS: OnceLock<Checks> = OnceLock::new();
        let is_set =
            |name| env::var_os(name).is_some_and(|value| !value.is_empty() && value != "0");
        *CHECKS.get_or_init(|| match () {
            () if is_set("ABI_GC_STRESS") => Self::Stress,
            () if is_set("ABI_GC_VERIFY") => Self::Verify,
            () => Self::Off,
        })
    }
}

/// Checks every object. All are white, since a collection has just begun.
pub(crate) fn check_headers(space: &Space, shared: bool) -> Result<(), Error> {
    for (block, white) in space.small.blocks() {
        for (word, white) in white.iter().enumerate() {
            for object in block.objects(word, white.get()) {
                check_header(object, block.class.get().slot_size(), shared)?;
            }
        }
    }
    space
        .large
        .iter(Colour::White)
        .try_for_each(|large| check_header(large.object, large.layout.size(), shared))
}

fn check_header(object: NonNull<ObjectHeader>, room: usize, shared: bool) -> Result<(), Error> {
    // SAFETY: the slot is allocated, so its header has been written.
    let header = unsafe { object.as_ref() };
    let size = header.size_bytes;
    let fault = if !(HEADER_SIZE as u64..=room as u64).contains(&size) {
        format!("size_bytes is {size}, in a slot of {room}")
    } else if header.r#type.is_null() || !header.r#type.is_aligned() || header.is_poisoned() {
        format!("its type is {:p}", header.r#type)
    } else if shared
        && header.gc_flags >> FLAG_BITS != 0
        // SAFETY: whoever allocated the object promised that its type outlives it.
        && !unsafe { &*header.r#type }.is_declared()
    {
        format!("gc_flags is {:#x}", header.gc_flags)
    } else {
        // SAFETY: whoever allocated the object promised that its type outlives it.
        let object_type = unsafe { &*header.r#type };
        let payload = HEADER_SIZE as u64..=size - size_of::<usize>() as u64;
        let slots = object_type.slots().unwrap_or_default();
        let Some(offset) = slots.iter().find(|&&offset| !payload.contains(&offset.into())) else {
            return Ok(());
        };
        let name = object_type.name_or_unknown();
        format!("{name} has a slot at offset {offset}, outside the payload of its {size} bytes")
    };
    Err(Error::Corrupt(format!("corrupt object at {object:p}: {fault}")))
}
