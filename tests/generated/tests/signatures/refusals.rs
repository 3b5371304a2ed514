//! What a user of the faulty compiler sees: an error with the alternative, and only at the use.

use abi_core::{AbiLayout, abi, export};
use abi_tests::Client;

#[derive(AbiLayout)]
#[repr(C, packed)]
struct Item(u32, u8);

/// The second `u32` is misaligned, which gcc overlooks.
#[derive(AbiLayout)]
#[repr(C)]
struct Items([Item; 2]);

#[derive(AbiLayout, Clone, Copy)]
#[repr(C)]
struct Padded(f32, f64);

/// Clang sees only `Padded`, and takes the second `f32` for its padding.
#[derive(AbiLayout)]
#[repr(C)]
union Floats {
    padded: Padded,
    four: [f32; 4],
}

#[derive(AbiLayout)]
#[repr(C)]
struct Hooks {
    on_items: Option<extern "C" fn(Items)>,
}

#[export]
extern "C" fn take_items(_items: Items) {}

#[export]
extern "C" fn make_items() -> Items {
    Items([Item(1, 2), Item(3, 4)])
}

#[export]
extern "C" fn borrow_items(_items: &Items, _hooks: &Hooks) {}

#[export]
extern "C" fn take_floats(_floats: Floats) {}

#[export]
extern "C" fn take_wide(_a: u64, _b: u64, _c: u64, _d: u64, _e: u64, _wide: u128, _last: u64) {}

abi! {
    FAULTS {
        name: "faults",
        version: 1,
        functions: [take_items, make_items, borrow_items, take_floats, take_wide],
    }
}

const HARMLESS: &str =
    "void f(const Items *items) { Hooks hooks = {0}; borrow_items(items, &hooks); }";
const USES_OF_ITEMS: [(&str, &str); 4] = [
    ("void f(Items *items) { take_items(*items); }", "pass"),
    ("void f(void) { make_items(); }", "return"),
    ("void f(Hooks *hooks, Items *items) { hooks->on_items(*items); }", "pass"),
    ("void g(Items); void f(Hooks *hooks) { hooks->on_items = g; }", "pass"),
];
const USE_OF_FLOATS: &str = "void f(Floats *floats) { take_floats(*floats); }";
const USE_OF_WIDE: &str = "void f(void) { take_wide(0, 0, 0, 0, 0, 40, 2); }";

/// The compiler's errors, or nothing if it accepts `source`.
fn errors(compiler: Client, file: &str, source: &str) -> String {
    let compiler = compiler.header("faults.h", &FAULTS.c_header().unwrap());
    let compiler = compiler.source(file, &format!("#include \"faults.h\"\n{source}\n"));
    compiler.arg("-fsyntax-only").try_build().err().unwrap_or_default()
}

fn refuses_items_alone(gcc: fn() -> Client, file: &str) {
    for source in [HARMLESS, USE_OF_FLOATS, USE_OF_WIDE] {
        assert_eq!(errors(gcc(), file, source), "");
    }
    for (source, verb) in USES_OF_ITEMS {
        let errors = errors(gcc().arg("-Wno-error"), file, source);
        let advice = format!("gcc_misplaces_this_packed_value_so_{verb}_a_pointer");
        assert!(errors.contains(&advice), "{source}\n{errors}");
    }
}

#[test]
fn gcc_is_refused_an_array_of_packed_structs() {
    refuses_items_alone(Client::c, "client.c");
}

#[test]
#[ignore = "needs g++"]
fn so_is_gxx() {
    refuses_items_alone(Client::cxx, "client.cpp");
}

#[test]
#[ignore = "needs clang"]
fn clang_is_refused_a_union_of_floats_and_a_late_int128() {
    let faults = [
        (USE_OF_FLOATS, "__clang_major__ >= 14", "clang_drops_a_float_of_this_value"),
        (USE_OF_WIDE, "__clang_major__ < 20", "this_int128"),
    ];
    crate::for_each_clang(|_, clang| {
        for file in ["client.c", "client.cpp"] {
            for source in USES_OF_ITEMS.map(|(source, _)| source).into_iter().chain([HARMLESS]) {
                assert_eq!(errors(clang(), file, source), "");
            }
            for (source, versions, cause) in faults {
                let is_faulty =
                    errors(clang(), file, &format!("ABI_ASSERT({versions}, \"\");")).is_empty();
                let errors = errors(clang().arg("-Wno-error"), file, source);
                let advice = format!("{cause}_so_pass_a_pointer");
                assert_eq!(errors.contains(&advice), is_faulty, "{source}\n{errors}");
            }
        }
    });
}
