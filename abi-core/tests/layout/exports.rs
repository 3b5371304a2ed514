use abi_core::ffi::{AbiOption, CChar};
use abi_core::layout::Kind;
use abi_core::{AbiLayout, abi, export};
use std::sync::atomic::AtomicU32;

/// A counter.
///
#[doc = concat!("Com", "puted.\r\nWith\u{1b} a control character.")]
#[derive(AbiLayout)]
#[repr(C)]
pub struct Counter {
    /// How many.
    hits: AtomicU32,
}

/// The limit.
#[export]
pub const LIMIT: i16 = -3;

#[export(name = "EVERY_BIT")]
pub const MASK: u64 = u64::MAX;

#[export]
pub static LAYOUT_TEST_COUNTER: Counter = Counter { hits: AtomicU32::new(0) };

#[export]
pub static LAYOUT_TEST_TABLE: [u8; 2] = [1, 2];

mod inner {
    /// Picks one.
    #[abi_core::export(name = "layout_test_pick")]
    pub extern "C" fn pick<'a>(
        first: &'a u32,
        _: &'a u32,
        #[cfg(not(test))] absent: String,
    ) -> &'a u32 {
        first
    }
}
use inner::pick as renamed_on_import;

#[export(returns_twice)]
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn layout_test_fail(
    _message: *const CChar,
    _visit: Option<extern "C" fn(&Counter)>,
) -> ! {
    panic!()
}

abi! {
    /// A sample.
    SAMPLE {
        name: "sample-1.x",
        version: 2 + 1,
        functions: [renamed_on_import, layout_test_fail, #[cfg(not(test))] absent],
        types: [AbiOption<u8> as maybe_byte],
        statics: [LAYOUT_TEST_TABLE, LAYOUT_TEST_COUNTER],
        constants: [LIMIT, MASK],
    }
}

#[test]
fn the_text_follows_the_format() {
    let endian = if cfg!(target_endian = "little") { "little" } else { "big" };
    let expected = format!(
        "\
abi-manifest 1
/// A sample.
abi sample-1.x
version 3
target pointer {} endian {endian}
hash {:016x}

const EVERY_BIT: u64 = 18446744073709551615

/// The limit.
const LIMIT: i16 = -3

fn \"C-unwind\" layout_test_fail(_message: *const c_char, _visit: ?fn(&Counter)) -> ! returns_twice

/// Picks one.
fn layout_test_pick(first: &u32, _: &u32) -> &u32

static mut LAYOUT_TEST_COUNTER: Counter

static LAYOUT_TEST_TABLE: [u8; 2]

type AbiOption<u8> as maybe_byte

/// A counter.
///
///Computed. \n///With  a control character.
struct Counter size 4 align 4
  /// How many.
  field hits at 0: atomic(u32)

/// A value that may be absent.
enum AbiOption<u8> size 2 align 1 tag u8
  /// No value.
  variant None = 0
  /// A value.
  variant Some = 1
    field 0 at 1: u8

end
",
        usize::BITS,
        SAMPLE.hash(),
    );
    assert_eq!(SAMPLE.manifest_text(), expected);
}

#[test]
fn the_symbol_is_unmangled_and_listed_with_its_address() {
    unsafe extern "C" {
        safe fn layout_test_pick(first: &u32, second: &u32) -> *const u32;
    }
    let first = 5;
    assert_eq!(layout_test_pick(&first, &6), &raw const first);

    let symbols: Vec<_> = SAMPLE.symbols().collect();
    let names: Vec<_> =
        symbols.iter().map(|symbol| (symbol.name(), symbol.is_function())).collect();
    assert_eq!(
        names,
        [
            ("layout_test_fail", true),
            ("layout_test_pick", true),
            ("LAYOUT_TEST_COUNTER", false),
            ("LAYOUT_TEST_TABLE", false)
        ]
    );
    assert_eq!(symbols[1].address(), layout_test_pick as *const u8);
    assert_eq!(symbols[3].address(), LAYOUT_TEST_TABLE.as_ptr());
    assert_eq!(
        symbols[0].parameters().map(|ty| ty.kind()).collect::<Vec<_>>(),
        [Kind::Pointer, Kind::Function]
    );
    assert_eq!(symbols[0].result().kind(), Kind::Never);
}

#[test]
fn the_order_of_a_list_does_not_reach_the_hash() {
    abi! { FORWARD { name: "x", version: 1, types: [AbiOption<u8>, AbiOption<i8>, Counter, u8, [u8; 2], f32], constants: [LIMIT, MASK] } }
    abi! { BACKWARD { constants: [MASK, LIMIT], types: [f32, [u8; 2], u8, Counter, AbiOption<i8>, AbiOption<u8>], version: 1, name: "x" } }

    assert_eq!(FORWARD.manifest_text(), BACKWARD.manifest_text());
}

#[test]
fn c_char_is_marked_where_it_is_spelt() {
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Named {
        name: [std::ffi::c_char; 4],
        bytes: [i8; 4],
    }
    abi! { NAMED { name: "named", version: 1, types: [Named] } }

    let integer = std::any::type_name::<std::ffi::c_char>();
    assert!(
        NAMED
            .manifest_text()
            .contains(&format!("name at 0: [c_char({integer}); 4]\n  field bytes at 4: [i8; 4]\n"))
    );
}
