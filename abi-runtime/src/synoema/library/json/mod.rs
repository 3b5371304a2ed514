//! JSON as constructors. Nesting takes heap and no stack, which rules out the usual parsers.

mod scanner;

use super::{Text, bytes_of, enter, new_string};
use crate::synoema::Value;
use crate::synoema::data::Variant;
use crate::synoema::errors::to_result;
use crate::synoema::fault::Fault;
use crate::synoema::heap::Heap;
use crate::synoema::lists::{gather, prepend};
use crate::synoema::numbers::new_float;
use abi_core::export;
use scanner::{Failure, Scalar, Scanner};

const NULL: Variant = Variant(0, "JNull");
const BOOL: Variant = Variant(1, "JBool");
const NUMBER: Variant = Variant(2, "JNum");
const STRING: Variant = Variant(3, "JStr");
const ARRAY: Variant = Variant(4, "JArr");
const OBJECT: Variant = Variant(5, "JObj");
const PAIR: Variant = Variant(0, "MkPair");

/// A string with each backslash, quote, newline, return and tab escaped. It adds no quotes.
#[export]
pub extern "C" fn synoema_json_escape(string: Value) -> Value {
    enter("synoema_json_escape", |heap| {
        let mut escaped = Text::default();
        for byte in bytes_of(heap, string)? {
            match byte.get() {
                byte @ (b'\\' | b'"') => escaped.push([b'\\', byte]),
                b'\n' => escaped.push("\\n"),
                b'\r' => escaped.push("\\r"),
                b'\t' => escaped.push("\\t"),
                byte => escaped.push([byte]),
            }?;
        }
        new_string(heap, escaped.0)
    })
}

/// `Ok` of the JSON value in a string, or `Err` of a message that gives the position of the mistake.
///
/// Values are the constructors 0 to 5: `JNull`, `JBool`, `JNum`, `JStr`, `JArr` of a list, and
/// `JObj` of a list of `MkPair`, sorted by key. A number is an integer if it has no fraction or
/// exponent and fits, and is otherwise a float.
#[export]
pub extern "C" fn synoema_json_parse(string: Value) -> Value {
    enter("synoema_json_parse", |heap| {
        let mut source = Text::default();
        source.push_cells(bytes_of(heap, string)?)?;
        let outcome = match parse(heap, &source.0) {
            Ok(value) => Ok(value),
            Err(Failure::Expected(what, at)) => Err(format!("expected {what} at byte {at}").into()),
            Err(Failure::Fault(fault)) => return Err(fault),
        };
        to_result(heap, outcome)
    })
}

/// An array or an object whose end is still to come.
enum Open {
    Array(Vec<Value>),
    /// The members so far, and the key of the one being read.
    Object(Vec<(Text, Value)>, Text),
}

fn parse(heap: &mut Heap, source: &[u8]) -> Result<Value, Failure> {
    let mut scanner = Scanner::new(source)?;
    let mut open = Vec::new();
    loop {
        open.try_reserve(1).map_err(Fault::from)?;
        let mut value = if scanner.eat(b'[') {
            if !scanner.eat(b']') {
                open.push(Open::Array(Vec::new()));
                continue;
            }
            ARRAY.of(heap, &[Value::NIL])?
        } else if scanner.eat(b'{') {
            if !scanner.eat(b'}') {
                open.push(Open::Object(Vec::new(), scanner.key()?));
                continue;
            }
            OBJECT.of(heap, &[Value::NIL])?
        } else {
            scalar(heap, scanner.scalar()?)?
        };
        // The value may be the last of any number of arrays and objects.
        loop {
            let Some(mut innermost) = open.pop() else { return scanner.end().map(|()| value) };
            innermost.add(value)?;
            if scanner.eat(b',') {
                if let Open::Object(_, key) = &mut innermost {
                    *key = scanner.key()?;
                }
                open.push(innermost);
                break;
            }
            match innermost {
                Open::Array(_) => scanner.expect(b']', "',' or ']'")?,
                Open::Object(..) => scanner.expect(b'}', "',' or '}'")?,
            }
            value = innermost.close(heap)?;
        }
    }
}

impl Open {
    fn add(&mut self, value: Value) -> Result<(), Fault> {
        match self {
            Self::Array(items) => items.try_reserve(1).map(|()| items.push(value))?,
            Self::Object(members, key) => {
                members.try_reserve(1)?;
                members.push((std::mem::take(key), value));
            }
        }
        Ok(())
    }

    fn close(self, heap: &mut Heap) -> Result<Value, Fault> {
        let (variant, items) = match self {
            Self::Array(items) => (ARRAY, items),
            Self::Object(mut members, _) => {
                members.sort_by(|(a, _), (b, _)| a.0.cmp(&b.0));
                let pairs = members.into_iter().map(|(key, value)| {
                    let key = new_string(heap, key.0)?;
                    PAIR.of(heap, &[key, value])
                });
                (OBJECT, gather(pairs)?)
            }
        };
        let list = prepend(heap, &items, Value::NIL)?;
        variant.of(heap, &[list])
    }
}

fn scalar(heap: &mut Heap, scalar: Scalar) -> Result<Value, Fault> {
    let (variant, field) = match scalar {
        Scalar::Null => return NULL.of(heap, &[]),
        Scalar::Bool(truth) => (BOOL, truth.into()),
        Scalar::Integer(n) => (NUMBER, n.into()),
        Scalar::Float(x) => (NUMBER, new_float(heap, x)?),
        Scalar::String(text) => (STRING, new_string(heap, text.0)?),
    };
    variant.of(heap, &[field])
}
