//! Standard input and output. Each line is flushed as it is written.

use super::show::lists_and_words;
use super::{Text, new_string, with};
use crate::synoema::Value;
use crate::synoema::fault::Fault;
use crate::synoema::heap::Heap;
use crate::synoema::lists::first_cell;
use crate::synoema::node::Kind;
use crate::synoema::numbers::float_in;
use crate::synoema::stop::entry;
use abi_core::export;
use std::error::Error;
use std::io::{BufRead, Write, stdin, stdout};

/// Writes a value and a newline to standard output. Returns 0.
///
/// A string is its bytes, and a whole float has no decimal. Lists nest, as in `[1 [2 3]]`. All
/// else, and any element that is not a list, is its word in decimal.
#[export]
pub extern "C" fn synoema_print_val(value: Value) -> i64 {
    print("synoema_print_val", value, any);
    0
}

/// As `synoema_print_val`, but returns `value`, with its count unchanged.
#[export]
pub extern "C" fn synoema_println_val(value: Value) -> Value {
    print("synoema_println_val", value, any)
}

/// Writes an integer and a newline to standard output, and returns it.
#[export]
pub extern "C" fn synoema_print_int(n: i64) -> i64 {
    print("synoema_print_int", Value(n), |_, n| Ok(Text(n.0.to_string().into()))).0
}

/// As `synoema_println_val` for a list, except that nil is `[]`.
#[export]
pub extern "C" fn synoema_print_list(list: Value) -> Value {
    print("synoema_print_list", list, |heap, list| match first_cell(heap, list)? {
        Some(_) => lists_and_words(heap, list),
        None => Ok(Text("[]".into())),
    })
}

/// A line of standard input without its `\n` or `\r\n`; or an empty string at the end of input.
#[export]
pub extern "C" fn synoema_readline() -> Value {
    entry("synoema_readline", || -> Result<Value, Box<dyn Error>> {
        let mut line = Vec::new();
        stdin().lock().read_until(b'\n', &mut line)?;
        let line = line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(&line);
        Ok(with(|heap| new_string(heap, line))?)
    })
}

fn any(heap: &Heap, value: Value) -> Result<Text, Fault> {
    let mut text = Text::default();
    match heap.node(value) {
        Some(node) if node.kind == Kind::Str => text.push_cells(node.bytes())?,
        Some(node) if node.kind == Kind::Float => text.push(float_in(node).to_string())?,
        _ => return lists_and_words(heap, value),
    }
    Ok(text)
}

fn print(name: &str, value: Value, render: fn(&Heap, Value) -> Result<Text, Fault>) -> Value {
    entry(name, || -> Result<Value, Box<dyn Error>> {
        let mut line = with(|heap| render(heap, value))?;
        line.push("\n")?;
        let mut out = stdout().lock();
        out.write_all(&line.0).and_then(|()| out.flush())?;
        Ok(value)
    })
}
