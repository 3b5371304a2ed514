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
pub(super) fn joined_len(a: &Text, b: &Text) -> usize {
    static LIMIT: LazyLock<usize> = LazyLock::new(|| limit(c"SAILFIN_MAX_STRING_CONCAT"));
    // Each is at most `i64::MAX`, so there is room for the sum and a NUL.
    let len = a.len() + b.len();
    if len > *LIMIT {
        abort(format_args!("a string of {len} bytes exceeds SAILFIN_MAX_STRING_CONCAT={}", *LIMIT));
    }
    len
}

/// One or two parts as a new C string.
///
/// # Safety
///
/// Each part really has its length.
#[inline]
pub(super) unsafe fn join(parts: &[Text]) -> Option<NonNull<u8>> {
    let size = parts.iter().map(Text::len).sum::<usize>() + 1;
    // SAFETY: the caller's promise, and the block has room.
    addressable(|| allocator::alloc(size))
        .inspect(|&block| unsafe { write_terminated(block, parts) })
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
    // SAFETY: the caller's promise.
    let text = unsafe { Text::bounded(text, *LIMIT) };
    if matches!(text, Text::Bytes { len, .. } if len == *LIMIT) {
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
    match [a, b].map(|data| Text::new(SfnString { data: data.cast_mut(), len: 0 })) {
        [Text::Absent, _] | [_, Text::Absent] => a == b,
        // SAFETY: the caller's promise, and an immediate's bytes end in a NUL too.
        [a, b] => unsafe { libc::strcmp(a.as_ptr(), b.as_ptr()) == 0 },
    }
}

/// A copy of the bytes from `start` up to `end`. Both are truncated, and clamped to the string; NaN
/// is 0. Null only if memory runs out.
///
/// # Safety
///
/// `text` is null, an immediate or a C string.
#[export]
pub unsafe extern "C" fn sfn_str_slice(text: *const CChar, start: f64, end: f64) -> *mut CChar {
    // SAFETY: the caller's promise, by which the measured length is real.
    unsafe {
        let text = Text::bounded(text, end as usize);
        let part = text.bytes().get(start as usize..text.len().min(end as usize));
        or_null(join(&[part.unwrap_or_default().into()]))
    }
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
    // SAFETY: the caller's promise.
    let parts = unsafe { [Text::terminated(a), Text::terminated(b)] };
    let len = joined_len(&parts[0], &parts[1]);
    // SAFETY: the lengths were measured.
    let joined = unsafe { join(&parts) };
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
    let text = Text::new(text);
    let size = text.len().checked_mul(length(count)).and_then(|len| len.checked_add(1));
    or_null(size.and_then(|size| {
        let (block, len) = (addressable(|| allocator::alloc(size))?, size - 1);
        let mut filled = text.len().min(len);
        // SAFETY: the caller's promise, and no write goes past `len` bytes and a NUL.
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
    // SAFETY: the caller's promise.
    unsafe { Text::new(text).bytes().starts_with(Text::new(prefix).bytes()) }
}

/// Whether `text` ends with `suffix`.
///
/// # Safety
///
/// Each has its length.
#[export]
pub unsafe extern "C" fn sfn_str_ends_with(text: SfnString, suffix: SfnString) -> bool {
    // SAFETY: the caller's promise.
    unsafe { Text::new(text).bytes().ends_with(Text::new(suffix).bytes()) }
}

/// Whether `part` occurs in `text`. An empty one always does.
///
/// # Safety
///
/// Each has its length.
#[export]
pub unsafe extern "C" fn sfn_str_contains(text: SfnString, part: SfnString) -> bool {
    let (text, part) = (Text::new(text), Text::new(part));
    // SAFETY: the caller's promise.
    !unsafe { libc::memmem(text.as_ptr().cast(), text.len(), part.as_ptr().cast(), part.len()) }
        .is_null()
}
