//! What a string pointer from compiled code stands for.

use super::SfnString;
use super::types::length;
use abi_core::ffi::CChar;
use std::ffi::c_char;
use std::marker::PhantomData;
use std::ptr::NonNull;
use std::slice;

/// Where a process can have memory. AArch64 has one more bit of address than x86-64.
const ADDRESSES: std::ops::Range<usize> =
    0x1000..1 << if cfg!(target_arch = "x86_64") { 47 } else { 48 };

/// Bytes that can be read, and do not change, for `'a`. Only making one from a pointer is unsafe.
#[derive(Clone, Copy, Debug)]
pub(super) struct Text<'a>(Form, PhantomData<&'a [u8]>);

#[derive(Clone, Copy, Debug)]
enum Form {
    /// Null, or a value that is no address. It reads as empty.
    Absent,
    /// An immediate code point: its UTF-8, then NULs.
    Immediate { utf8: [u8; 5], len: u8 },
    /// No slice, so that an absurd length can still be refused before anything is read.
    Bytes { start: NonNull<u8>, len: usize },
}

impl Text<'_> {
    /// A string with its length.
    ///
    /// # Safety
    ///
    /// If `string.data` is an address, `string.len` bytes are there, unchanged while this is used.
    #[inline]
    pub(super) unsafe fn new(string: SfnString) -> Self {
        let form = match (immediate_code_point(string.data.addr()), NonNull::new(string.data)) {
            (Some(code_point), _) => {
                let character = char::from_u32(code_point).unwrap_or(char::REPLACEMENT_CHARACTER);
                let mut utf8 = [0; 5];
                let len = character.encode_utf8(&mut utf8).len() as u8;
                Form::Immediate { utf8, len }
            }
            (None, Some(start)) if ADDRESSES.contains(&start.addr().get()) => {
                Form::Bytes { start: start.cast(), len: length(string.len) }
            }
            _ => Form::Absent,
        };
        Self(form, PhantomData)
    }

    /// A string up to its NUL.
    ///
    /// # Safety
    ///
    /// If `data` is an address, a C string is there, unchanged while this is used.
    #[inline]
    pub(super) unsafe fn terminated(data: *const CChar) -> Self {
        // SAFETY: a C string is at `data` if that is an address, as this function requires.
        unsafe { Self::bounded(data, usize::MAX) }
    }

    /// A string up to its NUL, of which at most `limit` bytes are read.
    ///
    /// # Safety
    ///
    /// If `data` is an address, a C string or `limit` bytes are there, unchanged while this is used.
    #[inline]
    pub(super) unsafe fn bounded(data: *const CChar, limit: usize) -> Self {
        // SAFETY: any address has 0 bytes.
        let mut text = unsafe { Self::new(SfnString { data: data.cast_mut(), len: 0 }) };
        if let Form::Bytes { len, .. } = &mut text.0 {
            // SAFETY: `data` is an address, so a NUL or the limit ends the scan within the bytes
            // that this function requires. Some versions of `strnlen` wrap on a huge limit.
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
    pub(super) fn is_absent(&self) -> bool {
        matches!(self.0, Form::Absent)
    }

    /// Where the bytes are, unless the text is absent or an immediate.
    #[inline]
    pub(super) fn address(&self) -> Option<NonNull<u8>> {
        if let Form::Bytes { start, .. } = self.0 { Some(start) } else { None }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        match self.0 {
            Form::Absent => 0,
            Form::Immediate { len, .. } => len.into(),
            Form::Bytes { len, .. } => len,
        }
    }

    #[inline]
    pub(super) fn as_ptr(&self) -> *const c_char {
        match &self.0 {
            Form::Absent => c"".as_ptr(),
            Form::Immediate { utf8, .. } => utf8.as_ptr().cast(),
            Form::Bytes { start, .. } => start.as_ptr().cast(),
        }
    }

    #[inline]
    pub(super) fn bytes(&self) -> &[u8] {
        // SAFETY: the bytes are in `self`, or every constructor requires that they are readable and
        // unchanged while `self` is used.
        unsafe { slice::from_raw_parts(self.as_ptr().cast(), self.len()) }
    }
}

impl<'a> From<&'a [u8]> for Text<'a> {
    fn from(bytes: &'a [u8]) -> Self {
        Self(Form::Bytes { start: NonNull::from(bytes).cast(), len: bytes.len() }, PhantomData)
    }
}

/// The code point that a string pointer with this address stands for, if it is an immediate.
#[inline]
pub(super) fn immediate_code_point(address: usize) -> Option<u32> {
    match (address >> 32, address as u32) {
        (0, ascii @ 1..=0x7f) => Some(ascii),
        (shifted @ 1..=0x10_ffff, 0) => Some(shifted as u32),
        _ => None,
    }
}

/// Allocates a block for a string. One that happens to start on a multiple of 4 GiB would be read
/// as an immediate ever after, so it is left unused.
#[inline]
pub(super) fn addressable(mut alloc: impl FnMut() -> Option<NonNull<u8>>) -> Option<NonNull<u8>> {
    loop {
        let block = alloc()?;
        if immediate_code_point(block.addr().get()).is_none() {
            return Some(block);
        }
    }
}

/// Writes the parts and then a NUL. They may overlap the target, as when a string is appended to
/// itself.
///
/// # Safety
///
/// `target` is writable for the parts' lengths and one byte more.
#[inline]
pub(super) unsafe fn write_terminated(mut target: NonNull<u8>, parts: &[Text<'_>]) {
    // SAFETY: a `Text` is readable for its length, and this function requires room for all that is
    // written. `copy_from` allows overlap.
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
