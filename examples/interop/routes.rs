//! The only declaration of each type. `routes.h` is generated from this file.

use abi_core::gc::ObjectType;
use abi_core::{AbiLayout, Gc, Heap, Trace, abi, export};
use std::cell::Cell;
use std::ffi::c_void;
use std::{iter, ptr};

/// A stop on a circular line.
#[derive(AbiLayout, Trace)]
#[repr(C)]
#[abi(size = 24, align = 8)]
pub(crate) struct Stop<'gc> {
    /// The number on the sign.
    pub(crate) id: u32,
    /// The stop after this one.
    #[abi(offset = 8)]
    pub(crate) next: Cell<Option<Gc<'gc, Stop<'gc>>>>,
    /// The line that calls here.
    pub(crate) line: Cell<Option<Gc<'gc, Line<'gc>>>>,
}

/// A circular line. It always has a first stop, so C cannot allocate one as all zeroes.
#[derive(AbiLayout, Trace)]
#[repr(C)]
pub(crate) struct Line<'gc> {
    /// Where the line starts and ends.
    pub(crate) first: Gc<'gc, Stop<'gc>>,
    /// The letter on the map.
    pub(crate) letter: u8,
}

/// What C passes to `rt_alloc_obj` and `rt_checked_cast` for a `Stop`.
#[export]
pub(crate) static STOP_TYPE: ObjectType = ObjectType::of::<Stop>();

/// What C passes to `rt_checked_cast` for a `Line`.
#[export]
pub(crate) static LINE_TYPE: ObjectType = ObjectType::of::<Line>();

/// Opens a line on the ring through `first`, with a new stop after each one. Returns the `Line`,
/// which the caller must put in a root, or null if `first` is no `Stop`.
#[export]
pub(crate) extern "C" fn routes_open_line(first: *mut c_void, letter: u8) -> *mut c_void {
    let line = Heap::shared().enter(|cx| {
        let first = cx.cast::<Stop>(first).ok()?;
        let line = cx.alloc(Line { first, letter });
        for stop in ring(first) {
            stop.line.set(Some(line));
            let added = Stop { id: stop.id + 1, next: stop.next.clone(), line: stop.line.clone() };
            stop.next.set(Some(cx.alloc(added)));
        }
        Some(cx.root(line))
    });
    // The end of the scope may collect, so the line crosses it in a root.
    line.map_or(ptr::null_mut(), |line| line.as_ptr())
}

/// The stops of a ring, in order.
pub(crate) fn ring<'gc>(first: Gc<'gc, Stop<'gc>>) -> Vec<Gc<'gc, Stop<'gc>>> {
    let next = |stop: &Gc<'gc, Stop<'gc>>| stop.next.get().filter(|&next| !Gc::ptr_eq(next, first));
    iter::successors(Some(first), next).collect()
}

abi! {
    /// Stops and lines in a collected heap.
    pub(crate) ROUTES {
        name: "routes",
        version: 1,
        types: [Stop<'static>, Line<'static>],
        functions: [routes_open_line],
        statics: [STOP_TYPE, LINE_TYPE],
    }
}
