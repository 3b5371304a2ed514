//! What `#[interface]` and `#[implement]` produce, seen from inside one program.

use abi_core::manifest::Manifest;
use abi_core::{Interface, abi, export, implement, interface};

#[interface(name = "odd", version = 1, prefix = "odd_")]
trait Odd {
    fn r#type(&self) -> &u8;
    fn borrow<'a, 'b: 'a>(&'a self, _: &'b u8) -> &'a u8;
    fn callback(&self) -> extern "C" fn(&u8) -> &u8;
    fn stop(&self, #[cfg(any())] never: String) -> !;
}

struct Unit;

#[implement(prefix = "odd_")]
impl Odd for Unit {
    fn r#type(&self) -> &u8 {
        &1
    }

    fn borrow<'a, 'b: 'a>(&'a self, other: &'b u8) -> &'a u8 {
        other
    }

    fn callback(&self) -> extern "C" fn(&u8) -> &u8 {
        extern "C" fn same(byte: &u8) -> &u8 {
            byte
        }
        same
    }

    fn stop(&self, #[cfg(any())] never: String) -> ! {
        std::process::abort()
    }
}

#[test]
fn methods_become_c_functions() {
    unsafe extern "C" {
        safe fn odd_type() -> &'static u8;
        safe fn odd_borrow(other: &u8) -> &u8;
        safe fn odd_callback() -> extern "C" fn(&u8) -> &u8;
    }
    assert_eq!([*odd_type(), *odd_borrow(&3), *odd_callback()(&4)], [1, 3, 4]);
    let header = <dyn Odd>::ABI.c_header().unwrap();
    assert!(header.contains("ABI_NORETURN void odd_stop(void);"), "{header}");
    assert_eq!(<dyn Odd>::ABI.symbols().count(), 0);
}

#[test]
fn an_interface_has_the_manifest_of_the_same_functions_written_out() {
    /// Time.
    #[interface(name = "clock", version = 4)]
    trait Clock {
        /// Seconds.
        #[allow(dead_code)]
        fn since(&self, start: &u64) -> u64;
    }
    /// Seconds.
    #[export(name = "Clock_since")]
    extern "C" fn since(start: &u64) -> u64 {
        *start
    }
    abi! {
        /// Time.
        CLOCK { name: "clock", version: 4, functions: [since] }
    }
    assert_eq!(<dyn Clock>::ABI.manifest_text(), CLOCK.manifest_text());
}

#[test]
fn a_binary_holds_what_it_implements_and_not_what_it_expects() {
    let manifests = Manifest::read(std::env::current_exe().unwrap()).unwrap();
    let holds = |name| manifests.iter().any(|manifest| manifest.name() == name);
    assert_eq!((holds("odd"), holds("shapes")), (true, false));
}
