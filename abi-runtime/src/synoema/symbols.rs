//! The symbol table, for a JIT that is not written in Rust.

use super::ABI;
use abi_core::ffi::CChar;
use abi_core::layout::{Kind, TypeLayout};
use abi_core::{AbiLayout, export};
use std::ffi::{CString, c_void};
use std::ptr;
use std::sync::LazyLock;

/// One function of the runtime.
#[derive(AbiLayout, Debug)]
#[repr(C)]
pub struct SynoemaSymbol {
    /// The name that the linker knows it by. Null ends the table.
    pub name: *const CChar,
    /// Its address in this process.
    pub address: *const c_void,
    /// A letter for each parameter, a colon, and one for the result if there is any: `i` for a
    /// 64-bit integer, `d` for a double and `p` for a pointer. So `synoema_cons` has `ii:i`.
    pub signature: *const CChar,
}

struct Table(Vec<SynoemaSymbol>);

// SAFETY: the table points only at code, and at strings that are never changed or freed.
unsafe impl Send for Table {}
// SAFETY: nothing is written through its pointers, so threads may share them.
unsafe impl Sync for Table {}

/// Every function of the runtime, sorted by name and ended by an entry of nulls.
#[export]
pub extern "C" fn synoema_symbols() -> *const SynoemaSymbol {
    static TABLE: LazyLock<Table> = LazyLock::new(|| {
        let mut symbols = Vec::from_iter(ABI.symbols());
        #[cfg(feature = "net")]
        symbols.extend(super::net::ABI.symbols());
        symbols.sort_by_key(|symbol| symbol.name());
        let entries = symbols.iter().map(|symbol| {
            let parameters: String = symbol.parameters().map(letter).collect();
            SynoemaSymbol {
                name: leak(symbol.name()),
                address: symbol.address().cast(),
                signature: leak(&format!("{parameters}:{}", letter(symbol.result()))),
            }
        });
        let end = SynoemaSymbol { name: ptr::null(), address: ptr::null(), signature: ptr::null() };
        Table(entries.chain([end]).collect())
    });
    TABLE.0.as_ptr()
}

fn letter(ty: &TypeLayout) -> &'static str {
    match ty.kind() {
        Kind::Unit => "",
        Kind::Float => "d",
        Kind::Pointer | Kind::Function => "p",
        _ => "i",
    }
}

fn leak(text: &str) -> *const CChar {
    CString::new(text).expect("names and letters hold no NUL").into_raw().cast()
}
