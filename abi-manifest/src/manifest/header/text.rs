//! Comments and integer literals.

use crate::manifest::prelude::*;
use crate::manifest::put;
use crate::manifest::types::Number;

pub(super) fn docs(indent: &str, lines: &[String]) -> String {
    comment(indent, "/**", lines)
}

/// A block comment that its text can neither end nor nest, by a trigraph or otherwise.
pub(super) fn comment(indent: &str, opener: &str, lines: &[String]) -> String {
    let inert = |line: &str| line.replace("*/", "* /").replace("/*", "/ *").replace("??/", "?? /");
    let mut out = String::new();
    match lines {
        [] => {}
        [only] => put!(out, "{indent}{opener} {} */", inert(only)),
        _ => {
            put!(out, "{indent}{opener}");
            for line in lines {
                put!(out, "{indent}{}", format!(" * {}", inert(line)).trim_end());
            }
            put!(out, "{indent} */");
        }
    }
    out
}

/// A constant expression of an integer type. Up to 64 bits, `#if` can evaluate it.
pub(super) fn literal(number: Number, signed: bool, bits: u8) -> String {
    let positive = |magnitude: u128| match (bits, signed) {
        (128, _) => format!(
            "(({})UINT64_C({:#x}) << 64 | UINT64_C({:#x}))",
            if signed { "__int128_t" } else { "__uint128_t" },
            magnitude >> 64,
            magnitude & u128::from(u64::MAX),
        ),
        (_, true) => format!("INT{bits}_C({magnitude})"),
        (_, false) => format!("UINT{bits}_C({magnitude})"),
    };
    match number {
        Number { negative: false, magnitude } => positive(magnitude),
        // The least value has no positive counterpart to negate.
        Number { magnitude, .. } if magnitude == 1 << (bits - 1) => {
            format!("(-{} - 1)", positive(magnitude - 1))
        }
        Number { magnitude, .. } => format!("(-{})", positive(magnitude)),
    }
}
