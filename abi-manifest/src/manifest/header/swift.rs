//! What Swift's importer needs spelt differently. No C compiler sees it.

use super::items::Scope;
use super::names::Name;
use crate::manifest::prelude::*;
use crate::manifest::types::{Int, Number};
use crate::manifest::{HeaderError, put};

impl Scope<'_> {
    pub(super) fn write_for_swift(&self, out: &mut String) -> Result<(), HeaderError> {
        put!(out, "\n#ifdef __swift__ /* Swift imports no macro that calls another. */");
        for (name, value) in self.plain_macros() {
            put!(out, "#undef {name}\n#define {name} {value}");
        }
        // Swift's library declares its runtime with other types, and two declarations of one name
        // abort the compiler. It takes a function with an assembler name for a separate one.
        for function in &self.manifest.functions {
            let symbol = &function.name;
            if symbol.starts_with("swift_") && self.export_name(symbol)?.is(symbol) {
                put!(out, "__typeof__({symbol}) {symbol} ABI_SYMBOL(\"{symbol}\");");
            }
        }
        put!(out, "#endif");
        Ok(())
    }

    /// The header's integer macros, as bare literals.
    fn plain_macros(&self) -> Vec<(String, String)> {
        let mut macros: Vec<_> =
            self.identity_macros(|bits, digits| digits + suffix(false, bits)).collect();
        let mut push = |name: String, number: Number, int: Int| {
            let value = plain_literal(number, int.signed, self.manifest.target.bits(int));
            macros.extend(value.map(|value| (name, value)));
        };
        for constant in &self.manifest.constants {
            if let Some((number, int)) = constant.integer() {
                push(Name::global(&constant.name).cxx, number, int);
            }
        }
        for item in &self.items {
            if let Some(tag) = item.definition.variant_type()
                && item.definition.docs.header().is_none()
                && !item.has_int_discriminants()
            {
                for variant in &item.definition.variants {
                    push(item.enumerator(variant), variant.discriminant, tag);
                }
            }
        }
        macros
    }
}

/// Gives a literal the width and the sign that `INT32_C` and its kin give it.
fn suffix(signed: bool, bits: u8) -> &'static str {
    match (signed, bits) {
        (false, 32) => "u",
        (false, 64) => "ull",
        (true, 64) => "ll",
        _ => "",
    }
}

/// At most one operator and one literal, which both Swift and `#if` can evaluate. C has no literal
/// of 128 bits.
fn plain_literal(number: Number, signed: bool, bits: u8) -> Option<String> {
    let suffix = suffix(signed, bits);
    (bits <= 64).then(|| match number {
        Number { negative: false, magnitude } => format!("{magnitude}{suffix}"),
        // The least value has no positive counterpart to negate.
        Number { magnitude, .. } if magnitude == 1 << (bits - 1) => {
            format!("(~{}{suffix})", magnitude - 1)
        }
        Number { magnitude, .. } => format!("(-{magnitude}{suffix})"),
    })
}
