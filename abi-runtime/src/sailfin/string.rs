//! Reading strings, and making new ones from the current allocator.

use super::arena::or_null;
use super::process::{abort, limit, warn};
use super::text::{Text, addressable, write_terminated};
use super::types::length;
use super::{SfnString, allocator};
use abi_core::export;
use abi_core::ffi::CChar;
use std::ptr::NonNull;
use std::sync::LazyLock;

link_constructors!();

/// The length of a concatenation, which aborts if it is over `SAILFIN_MAX_STRING_CONCAT`.
#[inline]
pub(super) fn joined_len(a: &Text<'_>, b: &Text<'_>) -> usize {
    static LIMIT: LazyLock<usize> = LazyLock::new(|| limit(c"SAILFIN_MAX_STRING_CONCAT"));
    // Each is at most `i64::MAX`, so there is room for the sum and a NUL.
    let len = a.len() + b.len();
    if len > *LIMIT {
        abort(format_args!("a string of {len} bytes exceeds SAILFIN_MAX_STRING_CONCAT={}", *LIMIT));
    }
    len
}

/// One or two parts as a new C string.
#[inline]
pub(super) fn join(parts: &[Text<'_>]) -> Option<NonNull<u8>> {
    let size = parts.iter().map(Text::len).sum::<usize>() + 1;
    let block = addressable(|| allocator::alloc(size))?;
    // SAFETY: the block is fresh, and has the size of the parts and a NUL.
    unsafe { write_terminated(block, parts) };
    Some(block)
}

/// A new string of the number in C's format `%.15g`. Null if memory runs out.
#[export]
pub extern "C" fn sfn_number_to_str(number: f64) -> *mut CChar {
    // The longest result has a sign, 15 digits, a decimal point and an exponent such as `e-308`.
    let mut digits = [0_u8; 32];
    // SAFETY: the format takes one `double`, and the call writes no more than the length it is given.
    let len = unsafe {
        libc::snprintf(digits.as_mut_ptr().cast(), digits.len(), c"%.15g".as_ptr(), number)
    };
    or_null(digits.get(..length(len.into())).and_then(|digits| join(&[digits.into()])))
}

/// The bytes before the NUL, and 0 for null. If `SAILFIN_MAX_STRLEN_SCAN` is set, a longer string
/// gives a warning and that number.
///
/// # Safety
///
/// `text` is null, an immediate or a C string.
#[export]
pub unsafe extern "C" fn sfn_str_len(text: *const CChar) -> i64 {
    static LIMIT: LazyLock<usize> = LazyLock::new(|| limit(c"SAILFIN_MAX_STRLEN_SCAN"));
    // SAFETY: `text` is null, an immediate or a C string, as this function requires.
    let text = unsafe { Text::bounded(text, *LIMIT) };
    if text.address().is_some() && text.len() == *LIMIT {
        warn(format_args!("a string has no end within SAILFIN_MAX_STRLEN_SCAN={}", *LIMIT));
    }
    text.len() as i64
}

/// Whether the bytes up to the NUL are the same. Null equals only null.
///
/// # Safety
///
/// Each is null, an immediate or a C string.
#[export]
pub unsafe extern "C" fn sfn_str_eq(a: *const CChar, b: *const CChar) -> bool {
    // SAFETY: any address has 0 bytes. `strcmp` finds the ends.
    let [left, right] =
        [a, b].map(|data| unsafe { Text::new(SfnString { data: data.cast_mut(), len: 0 }) });
    if left.is_absent() || right.is_absent() {
        return a == b;
    }
    // SAFETY: this function requires a C string at an address, and an immediate's bytes end in a NUL.
    unsafe { libc::strcmp(left.as_ptr(), right.as_ptr()) == 0 }
}

/// A copy of the bytes from `start` up to `end`. Both are truncated, and clamped to the string; NaN
/// is 0. Null only if memory runs out.
///
/// # Safety
///
/// `text` is null, an immediate or a C string.
#[export]
pub unsafe extern "C" fn sfn_str_slice(text: *const CChar, start: f64, end: f64) -> *mut CChar {
    // SAFETY: `text` is null, an immediate or a C string, as this function requires.
    let text = unsafe { Text::bounded(text, end as usize) };
    let part = text.bytes().get(start as usize..text.len().min(end as usize));
    or_null(join(&[part.unwrap_or_default().into()]))
}

/// A new string of `a` and then `b`, where null is empty. Null, with a message, if memory runs out.
///
/// # Safety
///
/// Each is null, an immediate or a C string.
#[export]
pub unsafe extern "C" fn sailfin_runtime_string_concat(
    a: *const CChar,
    b: *const CChar,
) -> *mut CChar {
    // SAFETY: each is null, an immediate or a C string, as this function requires.
    let parts = unsafe { [Text::terminated(a), Text::terminated(b)] };
    let len = joined_len(&parts[0], &parts[1]);
    let joined = join(&parts);
    if joined.is_none() {
        warn(format_args!("out of memory for a string of {len} bytes"));
    }
    or_null(joined)
}

/// A new string of `count` copies; empty if `count` is not positive. Null if the size overflows or
/// memory runs out.
///
/// # Safety
///
/// `text` has its length.
#[export]
pub unsafe extern "C" fn sfn_str_repeat(text: SfnString, count: i64) -> *mut CChar {
    // SAFETY: `text` has its length, as this function requires.
    let text = unsafe { Text::new(text) };
    let size = text.len().checked_mul(length(count)).and_then(|len| len.checked_add(1));
    or_null(size.and_then(|size| {
        let (block, len) = (addressable(|| allocator::alloc(size))?, size - 1);
        let mut filled = text.len().min(len);
        // SAFETY: a `Text` is readable for its length. The block is fresh, and no write goes past
        // its `len` bytes and a NUL.
        unsafe {
            block.as_ptr().copy_from_nonoverlapping(text.as_ptr().cast(), filled);
            while filled < len {
                let step = filled.min(len - filled);
                block.add(filled).copy_from_nonoverlapping(block, step);
                filled += step;
            }
            block.add(len).write(0);
        }
        Some(block)
    }))
}

/// Whether `text` begins with `prefix`.
///
/// # Safety
///
/// Each has its length.
#[export]
pub unsafe extern "C" fn sfn_str_starts_with(text: SfnString, prefix: SfnString) -> bool {
    // SAFETY: each string has its length, as this function requires.
    let (text, prefix) = unsafe { (Text::new(text), Text::new(prefix)) };
    text.bytes().starts_with(prefix.bytes())
}

/// Whether `text` ends with `suffix`.
///
/// # Safety
///
/// Each has its length.
#[export]
pub unsafe extern "C" fn sfn_str_ends_with(text: SfnString, suffix: SfnString) -> bool {
    // SAFETY: each string has its length, as this function requires.
    let (text, suffix) = unsafe { (Text::new(text), Text::new(suffix)) };
    text.bytes().ends_with(suffix.bytes())
}

/// Whether `part` occurs in `text`. An empty one always does.
///
/// # Safety
///
/// Each has its length.
#[export]
pub unsafe extern "C" fn sfn_str_contains(text: SfnString, part: SfnString) -> bool {
    // SAFETY: each string has its length, as this function requires.
    let (text, part) = unsafe { (Text::new(text), Text::new(part)) };
    // SAFETY: a `Text` is readable for its length, and `memmem` reads no further.
    !unsafe { libc::memmem(text.as_ptr().cast(), text.len(), part.as_ptr().cast(), part.len()) }
        .is_null()
}
