//! The functions behind the standard library's maths. None panics.

use super::stack::realign;
use abi_core::export;
use std::cmp;

macro_rules! functions {
    ($($(#[$doc:meta])* $name:ident($($argument:ident),*) -> $result:ty = $body:expr;)*) => {$(
        $(#[$doc])*
        #[export]
        pub extern "C" fn $name($($argument: f64),*) -> $result {
            let _stack = realign();
            $body
        }
    )*};
}

functions! {
    /// C's `sin`.
    rt_math_sin(x) -> f64 = x.sin();
    /// C's `cos`.
    rt_math_cos(x) -> f64 = x.cos();
    /// C's `tan`.
    rt_math_tan(x) -> f64 = x.tan();
    /// C's `asin`.
    rt_math_asin(x) -> f64 = x.asin();
    /// C's `acos`.
    rt_math_acos(x) -> f64 = x.acos();
    /// C's `atan`.
    rt_math_atan(x) -> f64 = x.atan();
    /// C's `exp`.
    rt_math_exp(x) -> f64 = x.exp();
    /// C's `log`.
    rt_math_log(x) -> f64 = x.ln();
    /// C's `log10`.
    rt_math_log10(x) -> f64 = x.log10();
    /// C's `sqrt`.
    rt_math_sqrt(x) -> f64 = x.sqrt();
    /// C's `cbrt`.
    rt_math_cbrt(x) -> f64 = x.cbrt();
    /// C's `floor`.
    rt_math_floor(x) -> f64 = x.floor();
    /// C's `ceil`.
    rt_math_ceil(x) -> f64 = x.ceil();
    /// C's `round`.
    rt_math_round(x) -> f64 = x.round();
    /// C's `trunc`.
    rt_math_trunc(x) -> f64 = x.trunc();
    /// C's `fabs`.
    rt_math_abs(x) -> f64 = x.abs();
    /// C's `atan2`.
    rt_math_atan2(y, x) -> f64 = y.atan2(x);
    /// C's `pow`.
    rt_math_pow(x, y) -> f64 = x.powf(y);
    /// C's `hypot`.
    rt_math_hypot(x, y) -> f64 = x.hypot(y);
    /// The lesser, where -0.0 is less than 0.0. NaN if either is NaN.
    rt_math_min(x, y) -> f64 = unless_nan(x, y, cmp::min_by(x, y, f64::total_cmp));
    /// The greater, where -0.0 is less than 0.0. NaN if either is NaN.
    rt_math_max(x, y) -> f64 = unless_nan(x, y, cmp::max_by(x, y, f64::total_cmp));
    /// 1 for a NaN, or else 0.
    rt_math_is_nan(x) -> u64 = x.is_nan().into();
    /// 1 for either infinity, or else 0.
    rt_math_is_infinite(x) -> u64 = x.is_infinite().into();
}

fn unless_nan(x: f64, y: f64, result: f64) -> f64 {
    if x.is_nan() || y.is_nan() { f64::NAN } else { result }
}
