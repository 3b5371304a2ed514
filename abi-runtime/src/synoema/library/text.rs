//! Slicing, searching, trimming and joining strings. Positions count bytes.

use super::{Text, bytes_of, enter, new_string};
use crate::synoema::Value;
use crate::synoema::lists::heads;
use abi_core::export;

/// The bytes from `from` up to `to`, which is excluded; none if `to` comes first. Both are taken
/// as unsigned, and clamped to the length.
#[export]
pub extern "C" fn synoema_str_slice(string: Value, from: i64, to: i64) -> Value {
    enter("synoema_str_slice", |heap| {
        let bytes = bytes_of(heap, string)?;
        let [from, to] = [from, to].map(|position| bytes.len().min(position as usize));
        let mut slice = Text::default();
        slice.push_cells(bytes.get(from..to).unwrap_or_default())?;
        new_string(heap, slice.0)
    })
}

/// The first position of `part` at or after `from`, which is taken as unsigned; or -1.
#[export]
pub extern "C" fn synoema_str_find(string: Value, part: Value, from: i64) -> i64 {
    enter("synoema_str_find", |heap| {
        let (bytes, part) = (bytes_of(heap, string)?, bytes_of(heap, part)?);
        let found = (from as usize..=bytes.len()).find(|&at| bytes[at..].starts_with(part));
        Ok(found.map_or(-1, |at| at as i64))
    })
}

/// Whether a string starts with `prefix`.
#[export]
pub extern "C" fn synoema_str_starts_with(string: Value, prefix: Value) -> i64 {
    enter("synoema_str_starts_with", |heap| {
        Ok(bytes_of(heap, string)?.starts_with(bytes_of(heap, prefix)?).into())
    })
}

/// A string without Unicode white space at either end. Bytes that are not UTF-8 stay.
#[export]
pub extern "C" fn synoema_str_trim(string: Value) -> Value {
    enter("synoema_str_trim", |heap| {
        let mut text = Text::default();
        text.push_cells(bytes_of(heap, string)?)?;
        new_string(heap, trim(&text.0))
    })
}

fn trim(bytes: &[u8]) -> &[u8] {
    let start = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let bytes = &bytes[start.len() - start.trim_start().len()..];
    let last = bytes.utf8_chunks().last().filter(|chunk| chunk.invalid().is_empty());
    let end = last.map_or("", |chunk| chunk.valid());
    &bytes[..bytes.len() - (end.len() - end.trim_end().len())]
}

/// The strings of a list, with `separator` between them.
#[export]
pub extern "C" fn synoema_str_join(separator: Value, list: Value) -> Value {
    enter("synoema_str_join", |heap| {
        let separator = bytes_of(heap, separator)?;
        let mut joined = Text::default();
        for (place, part) in heads(heap, list).enumerate() {
            if place > 0 {
                joined.push_cells(separator)?;
            }
            joined.push_cells(bytes_of(heap, part?)?)?;
        }
        new_string(heap, joined.0)
    })
}
