//! What `#[library]` and an exported impl take, and under which names.

use crate::{header, run, with_each_compiler};
use abi_core::{AbiLayout, abi, export};
use abi_tests::Client;

#[derive(AbiLayout)]
#[repr(C)]
struct Dial(u32);

#[export]
impl Dial {
    #[export]
    const STEPS: u32 = 12;

    #[export(name = "dial_make")]
    extern "C" fn dial_new() -> Self {
        Self(Self::STEPS)
    }

    #[export]
    extern "C" fn dial_position(&self) -> u32 {
        self.0
    }
}

abi! { DIAL { name: "dial", version: 1, constants: [STEPS], functions: [dial_new, dial_position] } }

/// Keeps pages.
#[abi_core::library(name = "shelf", version = 3, prefix = "shelf_", include = [super::DIAL])]
#[forbid(unsafe_code)]
pub mod shelf {
    use abi_core::{AbiLayout, export};

    pub const LIMIT: u32 = 100;
    pub static OPENED: u32 = 7;
    const HIDDEN: u32 = 1;
    #[export(skip)]
    pub const SKIPPED: Option<String> = None;

    #[derive(Default)]
    pub struct Book<'a> {
        pages: Vec<&'a str>,
    }

    #[derive(AbiLayout)]
    #[repr(C)]
    pub enum Side {
        Left,
    }

    #[derive(AbiLayout)]
    #[repr(C)]
    pub struct Pair<T>(pub T, pub T);

    impl<'a> Book<'a> {
        pub const MARGIN: u8 = 2;

        pub extern "C" fn book_new() -> Box<Self> {
            Box::default()
        }

        pub extern "C" fn book_len(&self) -> usize {
            self.rust_only()
        }

        #[export(on_panic = -1)]
        pub extern "C" fn book_page_len(&mut self, index: usize) -> isize {
            self.pages[index].len() as isize
        }

        pub extern "C" fn book_free(self: Box<Self>) {}

        pub fn rust_only(&self) -> usize {
            self.pages.len()
        }
    }

    impl Drop for Book<'_> {
        fn drop(&mut self) {}
    }

    /// A module may share its name with a function.
    pub mod checksum {
        pub const SEED: u32 = 5;

        #[cfg(any())]
        pub extern "C" fn absent() {}

        pub extern "C" fn reseed(_: super::Pair<u8>) {}
    }

    mod private {
        pub(super) extern "C" fn unseen() {}
    }

    pub extern "C" fn checksum() -> u32 {
        private::unseen();
        checksum::SEED + HIDDEN
    }

    #[export(name = "exactly_this", on_panic = 0)]
    pub extern "C" fn divide(top: u32, bottom: u32) -> u32 {
        if top == 0 {
            return 9;
        }
        top / bottom
    }
}

fn declarations(compiler: fn() -> Client) {
    let source = "
        static_assert(SHELF_LIMIT == 100 && SHELF_MARGIN == 2 && SHELF_SEED == 5 && STEPS == 12, \"\");
        static_assert(SHELF_ABI_VERSION == 3 && shelf_Side_Left == 0, \"\");
        IS(&shelf_OPENED, const uint32_t *);
        IS(&shelf_book_new, shelf_Book *(*)(void));
        IS(&shelf_book_len, size_t (*)(const shelf_Book *));
        IS(&shelf_book_free, void (*)(shelf_Book *));
        IS(&exactly_this, uint32_t (*)(uint32_t, uint32_t));
        IS(&dial_make, Dial (*)(void));
        IS(&dial_position, uint32_t (*)(const Dial *));";
    run(compiler(), &shelf::ABI, source);
}

with_each_compiler!(declarations);

#[test]
fn nothing_else_is_exported() {
    let symbols: Vec<_> = shelf::ABI.symbols().map(|symbol| symbol.name()).collect();
    let expected = "dial_make dial_position exactly_this shelf_book_free shelf_book_len \
        shelf_book_new shelf_book_page_len shelf_checksum shelf_reseed shelf_OPENED";
    assert_eq!(symbols.join(" "), expected);
    let header = header(&shelf::ABI);
    assert!(
        header.contains("Keeps pages.")
            && !header.contains("HIDDEN")
            && !header.contains("SKIPPED")
    );
}

#[test]
fn the_symbols_link_and_a_panic_gives_its_value() {
    use std::ffi::c_void;
    unsafe extern "C" {
        safe fn shelf_book_new() -> *mut c_void;
        fn shelf_book_page_len(book: *mut c_void, index: usize) -> isize;
        fn shelf_book_free(book: *mut c_void);
        safe fn shelf_checksum() -> u32;
        safe fn exactly_this(top: u32, bottom: u32) -> u32;
    }
    let book = shelf_book_new();
    // SAFETY: both take the live book that `shelf_book_new` gave, and the second is its last use.
    unsafe {
        assert_eq!(shelf_book_page_len(book, 0), -1);
        shelf_book_free(book);
    }
    assert_eq!(shelf_checksum(), 6);
    assert_eq!([exactly_this(6, 3), exactly_this(0, 0), exactly_this(1, 0)], [2, 9, 0]);
}
