//! The names, typedefs and attributes that a published header has.

use crate::{build, header, run, with_each_compiler};
use abi_core::{AbiLayout, abi, export};
use abi_tests::Client;
use std::ffi::{c_char, c_longlong, c_ulonglong};

#[derive(AbiLayout)]
#[repr(C)]
#[abi(c_name = "enum lamp_state")]
enum State {
    #[abi(c_name = "LAMP_OFF")]
    _Off,
}

#[derive(AbiLayout)]
#[repr(C)]
#[abi(c_name = "lamp_colour", c_prefix = "")]
enum Colour {
    _Red = 4,
}

#[derive(AbiLayout)]
#[repr(C)]
#[abi(c_name = "struct lamp_info")]
struct Info {
    state: State,
    colour: Colour,
    hours: c_ulonglong,
}

#[export]
type Ticket = u32;
#[export]
type Done = Option<extern "C" fn(status: i32, info: &Info)>;
#[export]
type Label = *const c_char;
#[export]
type Sink = extern "C" fn(*const c_char);

#[export]
extern "C" fn wait_for(ticket: Ticket, done: Done) {
    _ = (ticket, done);
}

#[export]
extern "C" fn lamp_info(_: Label, _: Sink, _: *mut c_longlong, _: *mut Info) {}

#[export(name = concat!("acme_", "start"))]
extern "C" fn start() -> u8 {
    1
}

#[export]
#[unsafe(export_name = concat!("acme_", "stop"))]
extern "C" fn stop() -> u8 {
    2
}

#[export]
#[deprecated(note = "call \"litres\" */ \\")]
extern "C" fn tank_level() {}

#[export]
#[must_use]
extern "C" fn tank_litres() -> u32 {
    0
}

abi! {
    LAMP {
        name: "lamp",
        version: 1,
        aliases: [Ticket, Done, Label, Sink],
        functions: [wait_for, lamp_info, start, stop, tank_level, tank_litres],
    }
}

fn published_names(compiler: fn() -> Client) {
    let source = "
        enum lamp_state state = LAMP_OFF;
        lamp_colour colour = _Red;
        struct lamp_info info;
        IS(info.hours, unsigned long long);
        IS(&lamp_info, void (*)(const char *, void (*)(const char *), long long *, struct lamp_info *));
        IS(&acme_start, uint8_t (*)(void));
        IS(&acme_stop, uint8_t (*)(void));";
    run(compiler(), &LAMP, source);
}

fn warnings(compiler: fn() -> Client) {
    let errors = |call| {
        let errors =
            build(compiler(), &LAMP, &format!("void use(void) {{ {call}(); }}")).unwrap_err();
        errors.replace(&header(&LAMP), "")
    };
    let deprecated = errors("tank_level");
    assert!(deprecated.contains("deprecated") && deprecated.contains("litres"), "{deprecated}");
    assert!(errors("tank_litres").contains("unused-result"));
}

with_each_compiler!(published_names, warnings);

#[test]
fn prototypes_use_the_aliases() {
    let header = header(&LAMP);
    for line in [
        "void wait_for(Ticket ticket, Done done);",
        "typedef void (*Done)(int32_t status, const struct lamp_info *info);",
    ] {
        assert!(header.contains(line), "{header}");
    }
}

#[test]
fn computed_names_are_the_symbols() {
    unsafe extern "C" {
        safe fn acme_start() -> u8;
        safe fn acme_stop() -> u8;
    }
    assert_eq!((acme_start(), acme_stop()), (1, 2));
}

#[test]
fn how_c_spells_a_type_is_not_in_its_hash() {
    #[derive(AbiLayout)]
    #[repr(C)]
    enum State {
        _Off,
    }
    #[derive(AbiLayout)]
    #[repr(C)]
    enum Colour {
        _Red = 4,
    }
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Info {
        state: State,
        colour: Colour,
        hours: u64,
    }
    assert_eq!(abi_core::layout_hash::<Info>(), abi_core::layout_hash::<self::Info>());
}

#[test]
fn two_types_of_one_name_are_found_by_their_exports() {
    mod disk {
        #[derive(abi_core::AbiLayout)]
        #[repr(C)]
        pub(super) struct Fault(u8);
    }
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Fault(u64);
    #[export]
    extern "C" fn disk_fault(_: &disk::Fault) {}
    #[export]
    extern "C" fn wire_fault(_: &Fault) {}
    abi! { IO { name: "io", version: 1, functions: [disk_fault, wire_fault] } }
    let error = IO.c_header().unwrap_err().to_string();
    assert!(
        error.contains("`disk_fault -> Fault`") && error.contains("`wire_fault -> Fault`"),
        "{error}"
    );
}
