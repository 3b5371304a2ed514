//! Refuses a signature to just the compilers that pass it differently from Rust.
//!
//! A macro stands around the type at fault. For such a compiler it gives another struct, whose name
//! is the message. A call then does not compile, whether direct or through a pointer, nor does a
//! definition or a callback. The rest of the header does, and a pointer can still be null.

use super::items::Scope;
use crate::manifest::docs::Spelling;
use crate::manifest::passing::Fault;
use crate::manifest::prelude::*;
use crate::manifest::put;
use crate::manifest::types::{Signature, Type};

/// How the name of each macro starts.
pub(super) const PREFIX: &str = "ABI_UNLESS_";

struct Refusal {
    /// The rest of the macro's name.
    name: &'static str,
    /// The preprocessor's test for the compilers that have the fault.
    compilers: &'static str,
    /// What they do, as part of an identifier.
    cause: &'static str,
}

const fn refusal(fault: Fault) -> Refusal {
    match fault {
        Fault::GccMissesMisalignment => Refusal {
            name: "GCC",
            compilers: "defined(__GNUC__) && !defined(__clang__)",
            cause: "gcc_misplaces_this_packed_value",
        },
        Fault::ClangDropsFloat => Refusal {
            name: "CLANG_FROM_14",
            compilers: "defined(__clang__) && __clang_major__ >= 14",
            cause: "clang_drops_a_float_of_this_value",
        },
        Fault::ClangMisplacesInt128 => Refusal {
            name: "CLANG_BEFORE_18",
            compilers: "defined(__clang__) && __clang_major__ < 18",
            cause: "clang_before_18_misplaces_this_int128",
        },
        Fault::ClangSkipsRegister => Refusal {
            name: "CLANG_BEFORE_20",
            compilers: "defined(__clang__) && __clang_major__ < 20",
            cause: "clang_before_20_misplaces_what_follows_this_int128",
        },
    }
}

/// Where the C convention is that of System V.
const X86_64: &str = "defined(__x86_64__) && !defined(_WIN32) && !defined(__CYGWIN__)";

const DIAGNOSTICS: &str = r#"/* A callback of another type must be an error, as it is from gcc 14 and clang 16. */
#ifdef __clang__
#pragma clang diagnostic error "-Wincompatible-function-pointer-types"
#pragma clang diagnostic ignored "-Wreturn-type-c-linkage"
#elif !defined(__cplusplus)
#pragma GCC diagnostic error "-Wincompatible-pointer-types"
#endif"#;

impl Scope<'_> {
    /// Declares the parameter at `position`, or the result if that is past the last one.
    pub(super) fn declare_passed(
        &self,
        signature: &Signature,
        spelling: &Spelling,
        faults: &[(Fault, usize)],
        position: usize,
        declarator: &str,
    ) -> Result<String, String> {
        let (ty, spelling, verb) = match (signature.parameters.get(position), signature.value()) {
            (Some(ty), _) => (ty, spelling.parameter(position), "pass"),
            (None, Some(ty)) => (ty, spelling.result(), "return"),
            (None, None) => return self.declare(&Type::Unit, false, declarator),
        };
        let mut faults = faults.iter().filter(|(_, at)| *at == position).peekable();
        if faults.peek().is_none() {
            return self.declare_as(ty, spelling, false, declarator);
        }
        // Only records and integers have faults, and they are spelt wholly before the declarator.
        let guarded = faults.fold(self.declare_as(ty, spelling, false, "")?, |ty, (fault, _)| {
            format!("{PREFIX}{}({verb}, {ty})", refusal(*fault).name)
        });
        Ok(format!("{guarded} {declarator}").trim_end().to_owned())
    }
}

/// Defines the macros that `body` uses, unless another header has.
pub(super) fn definitions(body: &str) -> String {
    let mut out = String::new();
    for Refusal { name, compilers, cause } in Fault::ALL.map(refusal) {
        if !body.contains(&format!("{PREFIX}{name}(")) {
            continue;
        }
        put!(
            out,
            "
#ifndef {PREFIX}{name}
#if {X86_64} && {compilers}
struct abi_{cause}_so_pass_a_pointer {{ char unused; }};
struct abi_{cause}_so_return_a_pointer; /* Never defined, so not even an unused result compiles. */
#define {PREFIX}{name}(verb, type) struct abi_{cause}_so_##verb##_a_pointer
{DIAGNOSTICS}
#else
#define {PREFIX}{name}(verb, type) type
#endif
#endif"
        );
    }
    out
}
