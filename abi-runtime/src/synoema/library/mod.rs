//! The standard library: what compiled code calls for operators, syntax and built-in functions.
//!
//! Each function borrows its arguments. Its result has a reference for the caller, and one to each
//! node that it shares.

mod arithmetic;
mod channels;
mod console;
mod higher_order;
mod json;
mod sequences;
mod show;
mod text;

pub use arithmetic::*;
pub use channels::*;
pub use console::*;
pub use higher_order::*;
pub use json::*;
pub use sequences::*;
pub use show::*;
pub use text::*;

use super::Value;
use super::fault::Fault;
use super::heap::{self, Heap};
use super::index::MAX_WORDS;
use super::lists::prepend;
use super::node::{Kind, WORD};
use super::stop::entry;
use std::cell::Cell;

/// Runs `body` on the heap. What it makes may share any part of its arguments, so nothing is rewound.
fn with<T>(body: impl FnOnce(&mut Heap) -> Result<T, Fault>) -> Result<T, Fault> {
    heap::with(|heap| {
        heap.keep_all();
        body(heap)
    })
}

fn enter<T: Default>(name: &str, body: impl FnOnce(&mut Heap) -> Result<T, Fault>) -> T {
    entry(name, || with(body))
}

/// A new list, with a new reference to each of `items`.
fn list_sharing(heap: &mut Heap, items: &[Value]) -> Result<Value, Fault> {
    items.iter().for_each(|&item| heap.retain(item));
    prepend(heap, items, Value::NIL)
}

fn bytes_of(heap: &Heap, string: Value) -> Result<&[Cell<u8>], Fault> {
    Ok(heap.expect(Kind::Str, string)?.bytes())
}

/// Text that is being put together. It refuses to outgrow memory, or the largest string.
#[derive(Default)]
struct Text(Vec<u8>);

impl Text {
    fn push(&mut self, bytes: impl AsRef<[u8]>) -> Result<(), Fault> {
        self.make_room(bytes.as_ref().len())?;
        self.0.extend_from_slice(bytes.as_ref());
        Ok(())
    }

    fn push_cells(&mut self, bytes: &[Cell<u8>]) -> Result<(), Fault> {
        self.make_room(bytes.len())?;
        self.0.extend(bytes.iter().map(Cell::get));
        Ok(())
    }

    fn make_room(&mut self, len: usize) -> Result<(), Fault> {
        if self.0.len() + len > MAX_WORDS * WORD {
            return Err(Fault::TooLarge);
        }
        Ok(self.0.try_reserve(len)?)
    }
}

fn new_string(heap: &mut Heap, bytes: impl AsRef<[u8]>) -> Result<Value, Fault> {
    super::strings::copy(heap, Kind::Str, bytes.as_ref())
}
