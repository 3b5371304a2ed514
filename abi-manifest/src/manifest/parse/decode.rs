//! From the bytes of a file, however an editor saved it, to text.

use super::{MAX_TEXT_BYTES, not_a_manifest, starts_as_manifest, too_large};
use crate::manifest::ReadError;
use crate::manifest::prelude::*;
use alloc::borrow::Cow;

pub(in crate::manifest) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
    if bytes.len() > MAX_TEXT_BYTES {
        return Err(too_large(format_args!("the text is over {} MiB", MAX_TEXT_BYTES >> 20)));
    }
    // A manifest starts with ASCII, so UTF-16 shows even without a byte-order mark.
    let text: Cow<'_, str> = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0x7f, 0, ..] => {
            utf16(bytes, u16::from_le_bytes)?.into()
        }
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..] => {
            utf16(bytes, u16::from_be_bytes)?.into()
        }
        _ => str::from_utf8(bytes)
            .map_err(|error| invalid("UTF-8", &bytes[..error.valid_up_to()]))?
            .into(),
    };
    Ok(if text.contains('\n') { text } else { text.replace('\r', "\n").into() })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, ReadError> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(character.map_err(|_| invalid("UTF-16", text.as_bytes()))?);
    }
    if odd.is_empty() { Ok(text) } else { Err(invalid("UTF-16", text.as_bytes())) }
}

fn invalid(encoding: &str, before: &[u8]) -> ReadError {
    if !str::from_utf8(before).is_ok_and(starts_as_manifest) {
        return not_a_manifest();
    }
    ReadError::malformed(format!("the text is not valid {encoding}; save the file as UTF-8"))
        .at(before.split(|&byte| byte == b'\n').count())
}

/// Replaces what could drive a terminal, or make source code display in a misleading order.
pub(in crate::manifest) fn printable(text: &str) -> String {
    let is_unsafe = |character: char| {
        (character.is_control() && character != '\t')
            || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    text.replace(is_unsafe, "\u{fffd}")
}
