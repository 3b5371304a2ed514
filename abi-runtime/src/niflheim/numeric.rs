//! Casts between integers and `double`, and the check of a shift.

use super::panic::fail;
use super::stack::realign;
use abi_core::export;
use std::ops::Range;

const TWO_TO_63: f64 = (1_u64 << 63) as f64;

/// Returns `value` if it lies in the range of the type `target`. NaN lies in none.
#[inline(always)]
fn within(range: Range<f64>, target: &str, value: f64) -> f64 {
    if !range.contains(&value) {
        fail(format_args!("numeric cast out of range (double -> {target})"));
    }
    value
}

/// The nearest `double`.
#[export]
pub extern "C" fn rt_cast_u64_to_double(value: u64) -> f64 {
    let _stack = realign();
    value as f64
}

/// Truncates towards zero. Panics unless -2^63 <= `value` < 2^63.
#[export]
pub extern "C" fn rt_cast_double_to_i64(value: f64) -> i64 {
    let _stack = realign();
    within(-TWO_TO_63..TWO_TO_63, "i64", value) as i64
}

/// Truncates towards zero. Panics unless 0 <= `value` < 2^64.
#[export]
pub extern "C" fn rt_cast_double_to_u64(value: f64) -> u64 {
    let _stack = realign();
    within(0.0..2.0 * TWO_TO_63, "u64", value) as u64
}

/// Truncates towards zero. Panics unless 0 <= `value` < 256.
#[export]
pub extern "C" fn rt_cast_double_to_u8(value: f64) -> u64 {
    let _stack = realign();
    within(0.0..256.0, "u8", value) as u64
}

/// Panics with `invalid shift count`.
#[export]
pub extern "C" fn rt_panic_invalid_shift_count() -> ! {
    let _stack = realign();
    fail("invalid shift count")
}
