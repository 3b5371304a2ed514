//! What a string pointer from compiled code stands for.

use super::SfnString;
use super::types::length;
use abi_core::ffi::CChar;
use std::ffi::c_char;
use std::ptr::NonNull;
use std::slice;

/// Where a process can have memory. AArch64 has one more bit of address than x86-64.
const ADDRESSES: std::ops::Range<usize> =
    0x1000..1 << if cfg!(target_arch = "x86_64") { 47 } else { 48 };

#[derive(Clone, Copy, Debug)]
pub(super) enum Text {
    /// Null, or a value that is no address. It reads as empty.
    Absent,
    /// An immediate code point: its UTF-8, then NULs.
    Immediate {
        utf8: [u8; 5],
        len: u8,
    },
    Bytes {
        start: NonNull<u8>,
        len: usize,
    },
}

impl Text {
    /// A string with its length. Nothing is read, so an absurd length can still be refused.
    #[inline]
    pub(super) fn new(string: SfnString) -> Self {
        match (immediate(string.data.addr()), NonNull::new(string.data)) {
            (Some(character), _) => {
                let mut utf8 = [0; 5];
                let len = character.encode_utf8(&mut utf8).len() as u8;
                Self::Immediate { utf8, len }
            }
            (None, Some(start)) if ADDRESSES.contains(&start.addr().get()) => {
                Self::Bytes { start: start.cast(), len: length(string.len) }
            }
            _ => Self::Absent,
        }
    }

    /// A string up to its NUL.
    ///
    /// # Safety
    ///
    /// If `data` is an address, a C string is there.
    #[inline]
    pub(super) unsafe fn terminated(data: *const CChar) -> Self {
        // SAFETY: the caller's promise.
        unsafe { Self::bounded(data, usize::MAX) }
    }

    /// A string up to its NUL, of which at most `limit` bytes are read.
    ///
    /// # Safety
    ///
    /// If `data` is an address, a C string or `limit` bytes are there.
    #[inline]
    pub(super) unsafe fn bounded(data: *const CChar, limit: usize) -> Self {
        let mut text = Self::new(SfnString { data: data.cast_mut(), len: 0 });
        if let Self::Bytes { len, .. } = &mut text {
            // SAFETY: the caller's promise. Some versions of `strnlen` wrap on a huge limit.
            *len = unsafe {
                if limit < ADDRESSES.end {
                    libc::strnlen(data.cast(), limit)
                } else {
                    libc::strlen(data.cast())
                }
            };
        }
        text
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        match *self {
            Self::Absent => 0,
            Self::Immediate { len, .. } => len.into(),
            Self::Bytes { len, .. } => len,
        }
    }

    #[inline]
    pub(super) fn as_ptr(&self) -> *const c_char {
        match self {
            Self::Absent => c"".as_ptr(),
            Self::Immediate { utf8, .. } => utf8.as_ptr().cast(),
            Self::Bytes { start, .. } => start.as_ptr().cast(),
        }
    }

    /// # Safety
    ///
    /// The string really has its length, and does not change while it is borrowed.
    #[inline]
    pub(super) unsafe fn bytes(&self) -> &[u8] {
        // SAFETY: the caller's promise.
        unsafe { slice::from_raw_parts(self.as_ptr().cast(), self.len()) }
    }
}

impl From<&[u8]> for Text {
    fn from(bytes: &[u8]) -> Self {
        Self::Bytes { start: NonNull::from(bytes).cast(), len: bytes.len() }
    }
}

#[inline]
fn immediate(word: usize) -> Option<char> {
    let code_point = match (word >> 32, word as u32) {
        (0, ascii @ 1..=0x7f) => ascii,
        (shifted @ 1..=0x10_ffff, 0) => shifted as u32,
        _ => return None,
    };
    Some(char::from_u32(code_point).unwrap_or(char::REPLACEMENT_CHARACTER))
}

/// Allocates a block for a string. One that happens to start on a multiple of 4 GiB would be read
/// as an immediate ever after, so it is left unused.
#[inline]
pub(super) fn addressable(mut alloc: impl FnMut() -> Option<NonNull<u8>>) -> Option<NonNull<u8>> {
    loop {
        let block = alloc()?;
        if immediate(block.addr().get()).is_none() {
            return Some(block);
        }
    }
}

/// Writes the parts and then a NUL. They may overlap the target, as when a string is appended to
/// itself.
///
/// # Safety
///
/// Each part really has its length, and `target` has room.
#[inline]
pub(super) unsafe fn write_terminated(mut target: NonNull<u8>, parts: &[Text]) {
    // SAFETY: the caller's promise.
    unsafe {
        for part in parts {
            target.as_ptr().copy_from(part.as_ptr().cast(), part.len());
            target = target.add(part.len());
        }
        target.write(0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_that_looks_like_a_code_point_is_passed_over() {
        let mut addresses = [0x7f12_0000_0000, 0x7f12_0000_0008].into_iter();
        let block =
            addressable(|| NonNull::new(std::ptr::without_provenance_mut(addresses.next()?)));
        assert_eq!(block.unwrap().addr().get(), 0x7f12_0000_0008);
    }
}
