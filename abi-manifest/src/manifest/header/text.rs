//! Comments and literals.

use crate::manifest::docs::Docs;
use crate::manifest::prelude::*;
use crate::manifest::put;
use crate::manifest::types::Number;
use core::fmt::Debug;

pub(super) fn docs(indent: &str, docs: &Docs) -> String {
    let note = docs.deprecated().map(|note| format!("Deprecated. {note}").trim_end().to_owned());
    comment(indent, "/**", &docs.iter().cloned().chain(note).collect::<Vec<_>>())
}

/// A block comment that its text can neither end nor nest, by a trigraph or otherwise.
pub(in crate::manifest) fn comment(indent: &str, opener: &str, lines: &[String]) -> String {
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

/// A string literal of exactly these bytes, in any source encoding, with trigraphs on or off.
pub(super) fn string(bytes: &[u8]) -> String {
    let mut out = String::from('"');
    for &byte in bytes {
        match byte {
            b'"' | b'\\' | b'?' => out.extend(['\\', byte.into()]),
            b' '..=b'~' => out.push(byte.into()),
            // Unlike a hexadecimal escape, this one does not take in a digit that follows.
            _ => out += &format!("\\{byte:03o}"),
        }
    }
    out + "\""
}

/// A constant expression with exactly these bits. `value` prints the shortest digits that read back.
pub(super) fn float(bits: u64, width: u32, value: &dyn Debug) -> String {
    let (suffix, fraction_width) = if width == 32 { ("f", 23) } else { ("", 52) };
    let quiet = 1 << (fraction_width - 1);
    let magnitude = match format!("{value:?}").trim_start_matches('-') {
        "inf" => format!("__builtin_huge_val{suffix}()"),
        "NaN" => {
            let kind = if bits & quiet == 0 { "nans" } else { "nan" };
            format!("__builtin_{kind}{suffix}(\"{:#x}\")", bits & (quiet - 1))
        }
        digits => format!("{digits}{suffix}"),
    };
    if bits >> (width - 1) == 0 { magnitude } else { format!("(-{magnitude})") }
}
