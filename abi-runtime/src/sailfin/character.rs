//! Single characters of a string. Despite their names, these functions count bytes.

use super::arena::or_null;
use super::string::join;
use super::text::{Text, immediate_code_point};
use abi_core::export;
use abi_core::ffi::CChar;
use std::ptr;

link_constructors!();

/// The byte at `index`: an immediate if it is below `0x80`, and otherwise a new string, or null if
/// memory runs out. An immediate is itself at 0. Null text, and an index that is negative,
/// fractional or past the end, give a static empty string.
///
/// # Safety
///
/// `text` is null, an immediate or a C string.
#[export]
pub unsafe extern "C" fn sfn_str_grapheme_at(text: *const CChar, index: f64) -> *mut CChar {
    let empty = c"".as_ptr().cast_mut().cast();
    if immediate_code_point(text.addr()).is_some() {
        return if index == 0.0 { text.cast_mut() } else { empty };
    }
    let offset = index as usize;
    if offset as f64 != index {
        return empty;
    }
    // SAFETY: `text` is null or a C string, as this function requires.
    match unsafe { Text::bounded(text, offset.saturating_add(1)) }.bytes().get(offset) {
        None => empty,
        Some(&ascii @ ..0x80) => ptr::without_provenance_mut(usize::from(ascii) << 32),
        Some(&byte) => or_null(join(&[Text::from(&[byte][..])])),
    }
}

/// The bytes before the NUL, and 0 for null.
///
/// # Safety
///
/// `text` is null, an immediate or a C string.
#[export]
pub unsafe extern "C" fn sfn_str_grapheme_count(text: *const CChar) -> f64 {
    // SAFETY: `text` is null, an immediate or a C string, which both functions require.
    unsafe { super::sfn_str_len(text) as f64 }
}

/// An immediate's code point, or else the first byte, from 1 to 255. Null and an empty string give -1.
///
/// # Safety
///
/// `text` is null, an immediate or a C string.
#[export]
pub unsafe extern "C" fn sfn_str_codepoint(text: *const CChar) -> f64 {
    // SAFETY: `text` is null, an immediate or a C string, as this function requires.
    let first_byte = unsafe { Text::bounded(text, 1) }.bytes().first().copied();
    immediate_code_point(text.addr()).or(first_byte.map(u32::from)).map_or(-1.0, f64::from)
}
