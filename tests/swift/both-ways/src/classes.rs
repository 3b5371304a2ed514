//! The classes and the functions of `lib.swift`, and Rust subclasses of them.

use abi_core::AbiLayout;
use abi_runtime::swift::{Consumed, Object, class, raw::HeapObject};
use std::cell::UnsafeCell;
use std::ptr::NonNull;

#[derive(AbiLayout)]
#[repr(C)]
pub(crate) struct Label {
    pub(crate) number: isize,
}

#[derive(AbiLayout)]
#[repr(C)]
pub(crate) struct Pump {
    pub(crate) rate: u32,
}

#[derive(AbiLayout)]
#[repr(C)]
pub(crate) struct Turbine {
    pub(crate) blades: u16,
    pub(crate) stages: [u8; 2],
}

#[derive(AbiLayout, Default)]
#[repr(C)]
pub(crate) struct Shelf {
    label: UnsafeCell<Option<Object<Label>>>,
}

// SAFETY: only Swift's accessors reach the cell, and this program has one thread.
unsafe impl Sync for Shelf {}

/// Adds to the flow, and says when it is dropped.
pub(crate) struct Booster(pub(crate) u32);

impl Drop for Booster {
    fn drop(&mut self) {
        println!("booster dropped");
    }
}

/// Says what label it is given.
pub(crate) struct Watched;

class! {
    unsafe extern "$s3app5LabelCN" Label {
        pub(crate) init NEW: fn(isize) -> Object<Label>;
    }
    unsafe extern "$s3app4PumpCN" Pump {
        pub(crate) init NEW: fn(u32) -> Object<Pump>;
        pub(crate) func FLOW: fn(u32) -> u32;
        pub(crate) func MIX: fn(i8, f32, bool, f64) -> f64;
        pub(crate) class func PORTS: fn() -> isize;
    }
    unsafe extern "$s3app7TurbineCN" Turbine: Pump {
        pub(crate) init WITH_BLADES: fn(u16) -> Object<Turbine>;
    }
    unsafe extern "$s3app5ShelfCN" Shelf {
        pub(crate) var LABEL, SET_LABEL: Option<Object<Label>>;
        pub(crate) init NEW: fn(Object<Label>) -> Object<Shelf>;
        func;
        pub(crate) func SWAP: fn(Consumed<Object<Label>>) -> Option<Object<Label>>;
        pub(crate) func MATCHES: fn(Object<Label>) -> bool;
    }
    Booster: Pump {
        overrides {
            Pump::FLOW = |this, time| Object::call_super(this, Pump::FLOW, (time,)) + this.0;
            Pump::MIX = |_, a, b, c, d| if c { f64::from(a) * d + f64::from(b) } else { 0.0 };
        }
    }
    Watched: Shelf {
        overrides {
            Shelf::SET_LABEL = |this, label| {
                println!("given label {:?}", label.0.as_ref().map(|label| label.number));
                Object::call_super(this, Shelf::SET_LABEL, (label,));
            };
        }
    }
}

unsafe extern "C" {
    pub(crate) safe fn living_labels() -> isize;
    pub(crate) safe fn last_flow() -> u32;
    pub(crate) safe fn new_reading() -> NonNull<HeapObject>;
    pub(crate) safe fn release(pump: Object<Pump>);
    pub(crate) fn flow(pump: NonNull<HeapObject>) -> u32;
    pub(crate) fn mix(pump: NonNull<HeapObject>) -> f64;
    pub(crate) fn ports(pump: NonNull<HeapObject>) -> isize;
    pub(crate) fn blades(pump: NonNull<HeapObject>) -> isize;
    pub(crate) fn relabel(shelf: NonNull<HeapObject>, number: isize);
}
