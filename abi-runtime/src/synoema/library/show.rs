//! Values as text, in bounded stack.

use super::{Text, enter, new_string};
use crate::synoema::Value;
use crate::synoema::fault::Fault;
use crate::synoema::heap::Heap;
use crate::synoema::layouts::{ConNode, word};
use crate::synoema::lists::{HEAD, TAIL, first_cell, heads};
use crate::synoema::node::{Kind, Node};
use crate::synoema::numbers::float_in;
use abi_core::export;
use std::collections::HashSet;

/// Any value as a string.
///
/// A string is itself. A whole float below 1e15 in size has one decimal, and another the shortest
/// form that reads back. A list is `[1 2]`. A constructor is `Pair 1 (Just 2)`, with parentheses
/// round a field whose text has a space; one with no name shows its index, as in `#3`. A record is
/// `{..}` unless it is nested. All else is its word in decimal, so nil is `0`.
///
/// # Safety
///
/// The name given to `synoema_make_con` for each constructor in `value` is still readable.
#[export]
pub unsafe extern "C" fn synoema_show_any(value: Value) -> Value {
    enter("synoema_show_any", |heap| match heap.node(value).map(|node| node.kind) {
        Some(Kind::Str) => {
            heap.retain(value);
            Ok(value)
        }
        Some(Kind::Record) => new_string(heap, "{..}"),
        // SAFETY: the names in `value` are readable, as this function requires.
        _ => unsafe { show(heap, value) },
    })
}

/// A list as `synoema_show_any` gives it, except that nil is `[]`.
///
/// # Safety
///
/// As for `synoema_show_any`.
#[export]
pub unsafe extern "C" fn synoema_show_list(list: Value) -> Value {
    enter("synoema_show_list", |heap| match first_cell(heap, list)? {
        // SAFETY: the names in `list` are readable, as this function requires.
        Some(_) => unsafe { show(heap, list) },
        None => new_string(heap, "[]"),
    })
}

/// A constructor as `synoema_show_any` gives it.
///
/// # Safety
///
/// As for `synoema_show_any`.
#[export]
pub unsafe extern "C" fn synoema_show_con(con: Value) -> Value {
    enter("synoema_show_con", |heap| {
        heap.expect(Kind::Con, con)?;
        // SAFETY: the names in `con` are readable, as this function requires.
        unsafe { show(heap, con) }
    })
}

/// An integer in decimal.
#[export]
pub extern "C" fn synoema_show_int(n: i64) -> Value {
    enter("synoema_show_int", |heap| new_string(heap, n.to_string()))
}

/// `false` for 0, and `true` for any other word.
#[export]
pub extern "C" fn synoema_show_bool(truth: i64) -> Value {
    enter("synoema_show_bool", |heap| new_string(heap, (truth != 0).to_string()))
}

/// # Safety
///
/// As for `synoema_show_any`.
unsafe fn show(heap: &mut Heap, value: Value) -> Result<Value, Fault> {
    // SAFETY: the writer asks only about constructors in `value`, whose names are required to be
    // readable, and it copies each name before this call returns.
    let name_of = |con| unsafe { heap.name(con).bytes() };
    let text = Writer::new(heap, Some(&name_of)).write(value)?;
    new_string(heap, text.0)
}

/// `value` with its lists opened, and all else as a word in decimal.
pub(super) fn lists_and_words(heap: &Heap, value: Value) -> Result<Text, Fault> {
    Writer::new(heap, None).write(value)
}

type NameOf<'a> = &'a dyn Fn(Node<'a>) -> &'a [u8];

enum Step {
    Value(Value),
    /// The same, but in parentheses if its text has a space.
    Field(Value),
    Literal(&'static str),
    /// All within this list or constructor has been written.
    Leave(Value),
}

struct Writer<'a> {
    heap: &'a Heap,
    /// Without it, only lists are looked into.
    name_of: Option<NameOf<'a>>,
    text: Text,
    /// What is still to do, last first.
    steps: Vec<Step>,
    /// The lists and constructors around the current place.
    open: HashSet<Value>,
}

impl<'a> Writer<'a> {
    fn new(heap: &'a Heap, name_of: Option<NameOf<'a>>) -> Self {
        Self { heap, name_of, text: Text::default(), steps: Vec::new(), open: HashSet::new() }
    }

    fn write(mut self, value: Value) -> Result<Text, Fault> {
        self.value(value)?;
        while let Some(step) = self.steps.pop() {
            match step {
                Step::Field(field) if self.has_space(field)? => {
                    self.text.push("(")?;
                    self.plan([Step::Literal(")"), Step::Value(field)])?;
                }
                Step::Value(value) | Step::Field(value) => self.value(value)?,
                Step::Literal(literal) => self.text.push(literal)?,
                Step::Leave(value) => _ = self.open.remove(&value),
            }
        }
        Ok(self.text)
    }

    fn value(&mut self, value: Value) -> Result<(), Fault> {
        let node = self.heap.node(value);
        match (node.map(|node| (node.kind, node)), self.name_of) {
            (Some((Kind::List, _)), _) => self.list(value),
            (Some((Kind::Con, con)), Some(name_of)) => self.constructor(con, name_of(con)),
            (Some((Kind::Str, string)), Some(_)) => self.text.push_cells(string.bytes()),
            (Some((Kind::Float, float)), Some(_)) => match float_in(float) {
                x if x.fract() == 0.0 && x.abs() < 1e15 => self.text.push(format!("{x:.1}")),
                x => self.text.push(x.to_string()),
            },
            _ => self.text.push(value.0.to_string()),
        }
    }

    fn list(&mut self, list: Value) -> Result<(), Fault> {
        self.descend(list)?;
        self.plan([Step::Literal("]")])?;
        let start = self.steps.len();
        for head in heads(self.heap, list) {
            self.plan([Step::Value(head?), Step::Literal(" ")])?;
        }
        self.steps.pop();
        self.steps[start..].reverse();
        self.text.push("[")
    }

    fn constructor(&mut self, con: Node<'_>, name: &[u8]) -> Result<(), Fault> {
        self.descend(con.reference())?;
        for field in con.fields().iter().rev() {
            self.plan([Step::Field(Value(field.get())), Step::Literal(" ")])?;
        }
        match name {
            [] => self.text.push(format!("#{}", con.get(word!(ConNode.tag)))),
            name => self.text.push(name),
        }
    }

    fn descend(&mut self, value: Value) -> Result<(), Fault> {
        self.open.try_reserve(1)?;
        if !self.open.insert(value) {
            return Err(Fault::CyclicValue);
        }
        self.plan([Step::Leave(value)])
    }

    fn plan<const N: usize>(&mut self, steps: [Step; N]) -> Result<(), Fault> {
        self.steps.try_reserve(N)?;
        self.steps.extend(steps);
        Ok(())
    }

    /// Whether the text of `value` will have a space. Only a list of one element needs a look inside.
    fn has_space(&self, mut value: Value) -> Result<bool, Fault> {
        for _ in 0..=self.heap.word_count() {
            let Some(node) = self.heap.node(value) else { return Ok(false) };
            match node.kind {
                Kind::List if node.value(TAIL) == Value::NIL => value = node.value(HEAD),
                Kind::List => return Ok(true),
                Kind::Con => {
                    let name = self.name_of.map_or(&[][..], |name_of| name_of(node));
                    return Ok(!node.fields().is_empty() || name.contains(&b' '));
                }
                Kind::Str => return Ok(node.bytes().iter().any(|byte| byte.get() == b' ')),
                _ => return Ok(false),
            }
        }
        Err(Fault::CyclicValue)
    }
}
