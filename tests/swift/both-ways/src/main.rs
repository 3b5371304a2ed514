//! Rust and compiled Swift make, call, cast, subclass and release each other's objects.

mod classes;

use abi_runtime::swift::{Consumed, Inherits, Object, Properties, raw};
use classes::*;
use std::hint::black_box;

fn main() {
    rust_uses_swifts_objects();
    swift_uses_rusts_objects();
    rust_subclasses_a_swift_class();
    references_pass_with_consumed_arguments();
    println!("living labels {}", living_labels());
    an_allocation_covers_a_rust_reference();
}

fn label(number: isize) -> Object<Label> {
    Object::<Label>::call_class(Label::NEW, (number,))
}

fn show_as_swift_sees<C: Inherits<Pump>>(pump: &Object<C>) {
    let pump = Object::as_raw(pump);
    // SAFETY: each function borrows a live `Pump`, and the handle keeps this one alive.
    let (flow, mix, ports, blades) = unsafe { (flow(pump), mix(pump), ports(pump), blades(pump)) };
    println!("Swift sees flow {flow}, mix {mix}, ports {ports}, blades {blades}");
}

fn rust_uses_swifts_objects() {
    let pump = Object::<Pump>::call_class(Pump::NEW, (7,));
    println!("rate {}, flow {}", pump.rate, Object::call(&pump, Pump::FLOW, (3,)));
    println!("mix {}", Object::call(&pump, Pump::MIX, (-2, 1.5, true, 0.25)));
    println!("a pump is a turbine: {}", Object::is::<Turbine>(&pump));

    let pump: Object<Pump> =
        Object::upcast(Object::<Turbine>::call_class(Turbine::WITH_BLADES, (9,)));
    let turbine = Object::downcast::<Turbine>(pump).ok().expect("it was made as one");
    println!("blades {}, stages {:?}", turbine.blades, turbine.stages);
    let own = Object::call(&turbine, Pump::FLOW, (2,));
    println!("flow {own}, of super {}", Object::call_super(&turbine, Pump::FLOW, (2,)));
    println!("ports {}", Object::<Turbine>::call_class(Pump::PORTS, ()));
}

fn swift_uses_rusts_objects() {
    let turbine = Properties::new(Pump { rate: 4 }).extend(Turbine { blades: 3, stages: [2, 1] });
    let turbine = Object::<Turbine>::new(turbine);
    show_as_swift_sees(&turbine);
    release(Object::upcast(turbine));
    println!("deinit saw flow {}", last_flow());
}

fn rust_subclasses_a_swift_class() {
    let booster = Object::<Booster>::new(Properties::new(Pump { rate: 5 }).extend(Booster(1000)));
    show_as_swift_sees(&booster);
    release(Object::upcast(booster));
    println!("deinit saw flow {}", last_flow());

    let inherited = Object::<Booster>::call_class(Pump::NEW, (1,));
    println!("an inherited initialiser makes a booster: {}", Object::is::<Booster>(&inherited));
}

fn references_pass_with_consumed_arguments() {
    let (first, second) = (label(1), label(2));
    let counts = |after: &str| {
        println!("{after}: {} and {}", Object::retain_count(&first), Object::retain_count(&second));
    };
    let shelf = Object::<Shelf>::call_class(Shelf::NEW, (Consumed(first.clone()),));
    counts("init");
    println!("matches {}", Object::call(&shelf, Shelf::MATCHES, (first.clone(),)));
    Object::call(&shelf, Shelf::SET_LABEL, (Consumed(Some(second.clone())),));
    counts("set");
    drop(Object::call(&shelf, Shelf::SWAP, (Consumed(first.clone()),)));
    counts("swap");
    drop(shelf);
    counts("deinit");

    let watched = Object::<Watched>::new(Properties::new(Shelf::default()).extend(Watched));
    // SAFETY: `relabel` borrows a live `Shelf`, and the handle keeps this one alive.
    unsafe { relabel(Object::as_raw(&watched), 3) };
    let third = Object::call(&watched, Shelf::LABEL, ()).expect("Swift set it");
    println!("label {}, count {}", third.number, Object::retain_count(&third));
}

fn an_allocation_covers_a_rust_reference() {
    #[repr(C)]
    struct Reading(i64, u8);

    let object = new_reading();
    // SAFETY: the properties follow the header, and the runtime rounds their 9 bytes up to 16. The
    // reference that `new_reading` gave is the only one.
    unsafe {
        let reading = object.add(1).cast::<Reading>().as_mut();
        let mut old = Reading(3, 4);
        black_box(std::mem::swap::<Reading> as fn(&mut Reading, &mut Reading))(reading, &mut old);
        println!("reading {} {}", old.0, old.1);
        raw::swift_release(object.as_ptr());
    }
}
