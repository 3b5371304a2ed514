//! Floats, rationals and characters.

use super::Value;
use super::fault::Fault;
use super::heap::{Heap, enter};
use super::layouts::{FloatNode, RationalNode, word};
use super::node::{Kind, Node};
use abi_core::export;

/// A float with this bit pattern.
#[export]
pub extern "C" fn synoema_float_new(bits: i64) -> Value {
    enter("synoema_float_new", |heap| new_float(heap, f64::from_bits(bits as u64)))
}

/// The number in a float.
#[export]
pub extern "C" fn synoema_float_get(value: Value) -> f64 {
    enter("synoema_float_get", |heap| heap.expect(Kind::Float, value).map(float_in))
}

impl Value {
    /// A new float, or nil and a soft error if there is no room for it.
    pub fn float(number: f64) -> Self {
        synoema_float_new(number.to_bits() as i64)
    }
}

pub(super) fn new_float(heap: &mut Heap, number: f64) -> Result<Value, Fault> {
    Ok(heap.allocate(Kind::Float, &[number.to_bits() as i64], 0)?.reference())
}

pub(super) fn float_in(node: Node<'_>) -> f64 {
    f64::from_bits(node.get(word!(FloatNode.bits)) as u64)
}

/// The rational `num / den`, in lowest terms and with a positive denominator.
#[export]
pub extern "C" fn synoema_rational_new(num: i64, den: i64) -> Value {
    enter("synoema_rational_new", |heap| {
        if den == 0 {
            return Err(Fault::ZeroDenominator);
        }
        let divisor = i128::from(gcd(num.unsigned_abs(), den.unsigned_abs()));
        let reduce = |term: i64| {
            let reduced = i128::from(term) * i128::from(den.signum()) / divisor;
            i64::try_from(reduced).map_err(|_| Fault::RationalOverflow)
        };
        Ok(heap.allocate(Kind::Rational, &[reduce(num)?, reduce(den)?], 0)?.reference())
    })
}

fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// The numerator of a rational.
#[export]
pub extern "C" fn synoema_rational_num(value: Value) -> i64 {
    enter("synoema_rational_num", |heap| {
        Ok(heap.expect(Kind::Rational, value)?.get(word!(RationalNode.num)))
    })
}

/// The denominator of a rational.
#[export]
pub extern "C" fn synoema_rational_den(value: Value) -> i64 {
    enter("synoema_rational_den", |heap| {
        Ok(heap.expect(Kind::Rational, value)?.get(word!(RationalNode.den)))
    })
}

/// The character with this code point, which is a Unicode scalar value.
#[export]
pub extern "C" fn synoema_char_new(code_point: i64) -> Value {
    let character = u32::try_from(code_point).ok().and_then(char::from_u32);
    enter("synoema_char_new", |_| {
        character.map(Value::from).ok_or(Fault::NotACharacter(code_point))
    })
}

/// The code point of a character.
#[export]
pub extern "C" fn synoema_char_get(value: Value) -> i64 {
    enter("synoema_char_get", |_| Ok(value.to_char().ok_or(Fault::NotACharacter(value.0))? as i64))
}
