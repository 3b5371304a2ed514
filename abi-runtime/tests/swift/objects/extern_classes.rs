//! Classes that are named by a symbol. Rust's own tables stand in for Swift's here, and the offsets
//! and slots are those of Swift 6.0.3, which `scripts/test-swift` puts the same things to.

use abi_core::AbiLayout;
use abi_runtime::swift::__private::ClassRecord;
use abi_runtime::swift::{Class, Consumed, Object, Properties, class, raw};
use std::sync::Mutex;

#[repr(transparent)]
struct Exported<const N: usize>(ClassRecord<N>);
// SAFETY: the record is never written.
unsafe impl<const N: usize> Sync for Exported<N> {}

#[repr(C)]
struct CompiledPump(u32);
struct CompiledTurbine;
struct Label;

#[unsafe(export_name = "$s5plant4PumpCN")]
static PUMP: Exported<5> = Exported(ClassRecord::of::<CompiledPump>());
#[unsafe(export_name = "$s5plant7TurbineCN")]
static TURBINE: Exported<5> = Exported(ClassRecord::of::<CompiledTurbine>());

static LABEL: Mutex<Option<Object<Label>>> = Mutex::new(None);

class! {
    Label {}
    CompiledPump {
        methods {
            GET: fn() -> Option<Object<Label>> = |_| LABEL.lock().unwrap().clone();
            SET: fn(Consumed<Option<Object<Label>>>) = |_, label| *LABEL.lock().unwrap() = label.0;
            MODIFY: fn() = |_| unreachable!();
            INIT: fn() = |_| unreachable!();
            FLOW: fn(u32) -> u32 = |this, seconds| this.0 * seconds;
        }
    }
    CompiledTurbine: Pump { overrides { Pump::FLOW = |_, _| 1000; } }
}

#[derive(AbiLayout)]
#[repr(C)]
struct Pump {
    rate: u32,
}

#[derive(AbiLayout)]
#[repr(C)]
struct Turbine {
    blades: u16,
    stages: [u8; 2],
}

struct Metered(Object<Label>);
struct Sealed;

class! {
    unsafe extern "$s5plant4PumpCN" Pump {
        var LABEL, SET_LABEL: Option<Object<Label>>;
        init;
        func FLOW: fn(u32) -> u32;
    }
    unsafe extern "$s5plant7TurbineCN" Turbine: Pump {}
    Metered: Pump {
        methods { COUNT: fn() -> usize = |this| Object::retain_count(&this.0); }
    }
    Sealed: Metered {
        overrides { Pump::FLOW = |this, time| Object::call_super(this, Pump::FLOW, (time,)) + 1; }
    }
}

fn turbine() -> Object<Turbine> {
    Object::new(Properties::new(Pump { rate: 3 }).extend(Turbine { blades: 9, stages: [1, 2] }))
}

#[test]
fn the_symbol_is_the_identity_of_the_class() {
    let turbine = turbine();
    assert_eq!(Object::metadata(&turbine), (&raw const TURBINE).cast());
    assert!(Object::is::<Pump>(&turbine) && !Object::is::<Metered>(&turbine));
    assert_eq!(Object::call(&turbine, Pump::FLOW, (2,)), 1000);
    assert_eq!(Object::call_super(&turbine, Pump::FLOW, (2,)), 6);
}

#[test]
fn a_subclass_continues_right_after_its_superclass() {
    let turbine = turbine();
    let start = Object::as_raw(&turbine).addr().get();
    assert_eq!((&raw const turbine.blades).addr() - start, 20);
    assert_eq!((Object::as_ancestor::<Pump>(&turbine).rate, turbine.stages), (3, [1, 2]));
}

#[test]
fn accessors_and_initialisers_take_their_slots() {
    let slots = [Pump::LABEL.index(), Pump::SET_LABEL.index(), Pump::FLOW.index()];
    assert_eq!((slots, Metered::COUNT.index()), ([0, 1, 4], 5));
}

#[test]
fn a_setter_takes_over_one_reference() {
    let (pump, label) = (Object::<Pump>::new(Pump { rate: 1 }), Object::<Label>::new(Label));
    Object::call(&pump, Pump::SET_LABEL, (Consumed(Some(label.clone())),));
    assert_eq!(Object::retain_count(&label), 2);
    assert!(Object::ptr_eq(&Object::call(&pump, Pump::LABEL, ()).unwrap(), &label));
    Object::call(&pump, Pump::SET_LABEL, (Consumed(None),));
    assert!(Object::is_unique(&label));
}

#[test]
fn a_rust_subclass_inherits_the_compiled_methods_and_drops_its_own_properties() {
    let label = Object::<Label>::new(Label);
    let metered = Properties::new(Pump { rate: 5 }).extend(Metered(label.clone()));
    let sealed = Object::<Sealed>::new(metered.extend(Sealed));
    assert_eq!(Object::call(&sealed, Pump::FLOW, (4,)), 21);
    assert_eq!(Object::call(&sealed, Metered::COUNT, ()), 2);
    drop(sealed);
    assert!(Object::is_unique(&label));
}

/// Swift asks for 25 bytes for an `Int64` and a `UInt8`, and a reference to both covers 32.
#[test]
fn an_allocation_covers_the_tail_padding() {
    // A large alignment, as malloc itself rounds up to a small one.
    let object = raw::swift_allocObject(Label::METADATA, 65, 63);
    // SAFETY: the object is a block of the C allocator, and has no properties to destroy.
    unsafe {
        assert!(libc::malloc_usable_size(object.cast()) >= 128);
        raw::swift_release(object);
    }
}
