//! C prints each constant, and Rust's own value is what it must print.

use crate::{header, run, with_each_compiler};
use abi_core::manifest::{Diff, Manifest};
use abi_tests::Client;

#[abi_core::library(name = "meter", version = 1)]
pub mod meter {
    use abi_core::AbiLayout;
    use abi_core::ffi::{AbiStr, CChar};
    use core::ffi::{CStr, c_char};

    #[derive(AbiLayout)]
    #[repr(transparent)]
    pub struct Slot(pub u32);

    #[derive(AbiLayout)]
    #[repr(u8)]
    pub enum Unit {
        Volt = 3,
        Amp,
    }

    #[derive(AbiLayout)]
    #[repr(C)]
    pub struct Range {
        pub unit: Unit,
        pub ends: [f32; 2],
        pub label: *const c_char,
        pub on_change: Option<extern "C" fn()>,
    }

    bitflags::bitflags! {
        #[derive(AbiLayout)]
        #[repr(transparent)]
        pub struct Access: u32 {
            const LOOK = 1;
            const TOUCH = 1 << 31;
            const BOTH = Self::LOOK.bits() | Self::TOUCH.bits();
        }
    }

    #[derive(AbiLayout)]
    #[repr(transparent)]
    #[abi(flags, c_prefix = "MODE_")]
    pub struct Mode(i8);

    bitflags::bitflags! {
        impl Mode: i8 {
            const SLOW = 2;
            const LAST = i8::MIN;
        }
    }

    pub const TITLE: &CStr = c"meter";
    pub const AWKWARD: &CStr = c"\"*/ ??/ \\\n\x01a\xffb\u{e9}%s\\";
    pub const WITH_NUL: &str = "a\0 1";
    pub const VIEW: AbiStr<'static> = AbiStr::new("view");
    pub const POINTER: *const CChar = c"pointer".as_ptr().cast();
    pub const NO_SLOT: Slot = Slot(u32::MAX);
    pub const SIGNATURE: [u8; 2] = [7, 9];
    pub const PRIMES: &[i16] = &[2, -3, 5];
    pub const ENABLED: bool = true;
    pub const USUAL: Unit = Unit::Amp;
    pub const FULL: Range =
        Range { unit: Unit::Volt, ends: [-0.1, 230.0], label: c"mains".as_ptr(), on_change: None };
    pub const GUEST: Access = Access::LOOK;
    pub const GAIN: f64 = 0.1;
    pub const DOUBLES: [f64; 8] =
        [-0.0, 5e-324, f64::MAX, f64::MIN_POSITIVE, 1.0 / 3.0, 1e23, f64::NEG_INFINITY, f64::NAN];
    pub const FLOATS: [f32; 6] = [1e-45, f32::MAX, 16_777_216.0, 0.3, f32::INFINITY, -f32::NAN];
}

fn values(compiler: fn() -> Client) {
    let source = r#"
        #include <stdio.h>
        #include <string.h>
        static void dump(const void *at, size_t size) {
            for (size_t i = 0; i < size; i++) printf("%02x", ((const unsigned char *)at)[i]);
            puts("");
        }
        IS(GAIN, double);
        IS(NO_SLOT, Slot);
        static_assert(NO_SLOT == 4294967295u && ENABLED && USUAL == 4 && GUEST == 1, "");
        static_assert(Access_LOOK == 1 && Access_TOUCH == 0x80000000u && Access_BOTH == 0x80000001u, "");
        static_assert(MODE_SLOW == 2 && MODE_LAST == -128, "");
        int main(void) {
            assert(!strcmp("a " TITLE, "a meter") && !strcmp(POINTER, "pointer"));
            assert(VIEW.len == 4 && !memcmp(VIEW.ptr, "view", 4));
            assert(sizeof SIGNATURE == 2 && SIGNATURE[1] == 9 && sizeof PRIMES == 6 && PRIMES[1] == -3);
            /* With an x87, a literal has more precision than its type until it is cast. */
            assert(FULL.unit == Unit_Volt && FULL.ends[0] == (float)-0.1f && FULL.ends[1] == 230);
            assert(!strcmp(FULL.label, "mains") && !FULL.on_change);
            double gain = GAIN;
            dump(AWKWARD, sizeof AWKWARD - 1);
            dump(WITH_NUL, sizeof WITH_NUL - 1);
            dump(&gain, sizeof gain);
            dump(DOUBLES, sizeof DOUBLES);
            dump(FLOATS, sizeof FLOATS);
        }"#;
    let expected = [
        meter::AWKWARD.to_bytes(),
        meter::WITH_NUL.as_bytes(),
        &meter::GAIN.to_ne_bytes(),
        meter::DOUBLES.map(f64::to_ne_bytes).as_flattened(),
        meter::FLOATS.map(f32::to_ne_bytes).as_flattened(),
    ]
    .map(|bytes| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>() + "\n");
    assert_eq!(run(compiler(), &meter::ABI, source), expected.concat());
}

with_each_compiler!(values);

#[abi_core::library(name = "plain", version = 1, prefix = "plain_")]
pub mod plain {
    pub const LIMIT: i64 = -1;
    pub type Count = u32;

    #[deprecated]
    pub extern "C" fn count() -> Count {
        0
    }
}

#[test]
fn format_2_is_written_only_where_it_is_needed() {
    assert!(meter::ABI.manifest_text().starts_with("abi-manifest 2\n"));
    assert!(plain::ABI.manifest_text().starts_with("abi-manifest 1\n"));
    assert!(header(&plain::ABI).contains("#define PLAIN_LIMIT "));
}

#[test]
fn a_new_value_is_breaking_and_a_new_flag_is_not() {
    let text = meter::ABI.manifest_text();
    let changed = |from: &str, to: &str| {
        assert!(text.contains(from), "{text}");
        let manifests = |text: &str| [text.parse::<Manifest>().unwrap()];
        let other =
            text.replace(from, to).replace(&format!("{:016x}", meter::ABI.hash()), &"1".repeat(16));
        Diff::of_libraries(&manifests(text), &manifests(&other)).unwrap()
    };
    let paths = |diff: Diff| {
        diff.changes().iter().map(|it| (it.path().to_owned(), it.is_breaking())).collect::<Vec<_>>()
    };
    assert_eq!(paths(changed("\"meter\"", "\"metre\"")), [("TITLE".into(), true)]);
    // 0.1, and the next double.
    let diff = changed("0x3fb999999999999a", "0x3fb999999999999b");
    assert_eq!(paths(diff), [("GAIN".into(), true)]);
    assert!(changed("variant SLOW = 2", "variant SLOW = 4").is_breaking());
    let diff = changed("variant SLOW = 2", "variant SLOW = 2\nvariant FAST = 4");
    assert!(!diff.is_empty() && !diff.is_breaking());
}

#[test]
fn a_stored_value_must_be_of_its_type() {
    let parse = |format: u8, body: &str| {
        let head = "abi a\nversion 1\ntarget pointer 64 endian little\nhash 0000000000000001";
        format!("abi-manifest {format}\n{head}\n{body}\nend").parse::<Manifest>()
    };
    parse(2, "const A: [u8; 2] = [1, 2]").unwrap();
    let deep = format!("const A: u8 = {}", "[".repeat(30_000));
    for body in [
        "const A: [u8; 2] = [1]",
        "const A: [u8; 2] = [1, 256]",
        "const A: bool = 2",
        "const A: f32 = 0x100000000",
        "const A: f64 = 1",
        "const A: u8 = \"a\"",
        "const A: *const u32 = \"a\"",
        "const A: *const c_char = \"\\xg0\"",
        "const A: *const c_char = \"open",
        &deep,
    ] {
        let error = parse(2, body).unwrap_err().to_string();
        assert!(error.contains("line 6") || error.contains("`A`"), "{error}");
    }
}
