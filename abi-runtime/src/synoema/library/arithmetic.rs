//! Arithmetic that compiled code does not do inline.

use super::enter;
use crate::synoema::Value;
use crate::synoema::fault::Fault;
use crate::synoema::heap::Heap;
use crate::synoema::node::Kind;
use crate::synoema::numbers::{float_in, new_float};
use abi_core::export;

/// A new float: `a + b`.
#[export]
pub extern "C" fn synoema_float_add(a: Value, b: Value) -> Value {
    binary("synoema_float_add", a, b, |a, b| a + b)
}

/// A new float: `a - b`.
#[export]
pub extern "C" fn synoema_float_sub(a: Value, b: Value) -> Value {
    binary("synoema_float_sub", a, b, |a, b| a - b)
}

/// A new float: `a * b`.
#[export]
pub extern "C" fn synoema_float_mul(a: Value, b: Value) -> Value {
    binary("synoema_float_mul", a, b, |a, b| a * b)
}

/// A new float: `a / b`.
#[export]
pub extern "C" fn synoema_float_div(a: Value, b: Value) -> Value {
    binary("synoema_float_div", a, b, |a, b| a / b)
}

/// A new float: `a` to the power `b`.
#[export]
pub extern "C" fn synoema_float_pow(a: Value, b: Value) -> Value {
    binary("synoema_float_pow", a, b, f64::powf)
}

/// Whether `a < b` for two floats. It is false if either is NaN.
#[export]
pub extern "C" fn synoema_float_lt(a: Value, b: Value) -> i64 {
    compare("synoema_float_lt", a, b, f64::lt)
}

/// Whether `a > b` for two floats. It is false if either is NaN.
#[export]
pub extern "C" fn synoema_float_gt(a: Value, b: Value) -> i64 {
    compare("synoema_float_gt", a, b, f64::gt)
}

/// Whether `a <= b` for two floats. It is false if either is NaN.
#[export]
pub extern "C" fn synoema_float_lte(a: Value, b: Value) -> i64 {
    compare("synoema_float_lte", a, b, f64::le)
}

/// Whether `a >= b` for two floats. It is false if either is NaN.
#[export]
pub extern "C" fn synoema_float_gte(a: Value, b: Value) -> i64 {
    compare("synoema_float_gte", a, b, f64::ge)
}

/// A new float: the square root.
#[export]
pub extern "C" fn synoema_float_sqrt(x: Value) -> Value {
    unary("synoema_float_sqrt", x, f64::sqrt)
}

/// A new float: the absolute value.
#[export]
pub extern "C" fn synoema_float_abs(x: Value) -> Value {
    unary("synoema_float_abs", x, f64::abs)
}

/// A new float: the nearest whole number that is not greater.
#[export]
pub extern "C" fn synoema_float_floor(x: Value) -> Value {
    unary("synoema_float_floor", x, f64::floor)
}

/// A new float: the nearest whole number that is not less.
#[export]
pub extern "C" fn synoema_float_ceil(x: Value) -> Value {
    unary("synoema_float_ceil", x, f64::ceil)
}

/// A new float: the nearest whole number, with halves away from zero.
#[export]
pub extern "C" fn synoema_float_round(x: Value) -> Value {
    unary("synoema_float_round", x, f64::round)
}

/// An integer power, which wraps; or 0 if the exponent is negative.
#[export]
pub extern "C" fn synoema_int_pow(base: i64, exponent: i64) -> i64 {
    if exponent < 0 {
        return 0;
    }
    // `wrapping_pow` takes only 32 bits of exponent.
    let (high, low) = ((exponent >> 32) as u32, exponent as u32);
    let high_base = base.wrapping_pow(1 << 16).wrapping_pow(1 << 16);
    high_base.wrapping_pow(high).wrapping_mul(base.wrapping_pow(low))
}

/// The absolute value of an integer. The least integer wraps to itself.
#[export]
pub extern "C" fn synoema_abs_int(n: i64) -> i64 {
    n.wrapping_abs()
}

fn number(heap: &Heap, float: Value) -> Result<f64, Fault> {
    heap.expect(Kind::Float, float).map(float_in)
}

fn unary(name: &str, x: Value, operation: impl FnOnce(f64) -> f64) -> Value {
    enter(name, |heap| new_float(heap, operation(number(heap, x)?)))
}

fn binary(name: &str, a: Value, b: Value, operation: impl FnOnce(f64, f64) -> f64) -> Value {
    enter(name, |heap| new_float(heap, operation(number(heap, a)?, number(heap, b)?)))
}

fn compare(name: &str, a: Value, b: Value, holds: impl FnOnce(&f64, &f64) -> bool) -> i64 {
    enter(name, |heap| Ok(holds(&number(heap, a)?, &number(heap, b)?).into()))
}
