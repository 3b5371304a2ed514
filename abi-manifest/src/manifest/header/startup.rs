//! The constructor that hands the header's version and hash to the library's start-up guard.

use super::items::Scope;
use super::names::{Name, abi_macro};
use crate::manifest::prelude::*;
use crate::manifest::{HeaderError, put};

impl Scope<'_> {
    pub(super) fn write_startup_guard(&self, out: &mut String) -> Result<(), HeaderError> {
        let abi = &self.manifest.name;
        let guard = format!("abi_guard_{}", abi.replace(['-', '.'], "_"));
        let is_guarded = self.manifest.functions.iter().any(|function| {
            let parameters = function.signature.parameters.iter().map(ToString::to_string);
            function.name == guard && parameters.eq(["u32", "u64"])
        });
        if !is_guarded {
            return Ok(());
        }
        let opt_out = abi_macro(abi, "NO_GUARD");
        // The macros for these two give way to exported constants of the same names.
        let (version, hash) = (self.manifest.version, self.manifest.hash);
        let name = self.export_name(&guard)?;
        let call = format!("{name}(UINT32_C({version}), UINT64_C({hash:#018x}))");
        let run = Name::avoiding(&format!("run_{guard}"), |name| self.is_taken(name), |_| false).c;
        // Each file gets a constructor of its own, so that one stale object among many is caught.
        // Priority 101 is the earliest that a program may take.
        put!(
            out,
            "
/* Stops the program before main if the library has another ABI than this header.
   To use the types without the library, define {opt_out}. */
#ifndef {opt_out}
#if defined(__GNUC__) || defined(__clang__)
__attribute__((__constructor__(101))) static void {run}(void) {{
    {call};
}}
#elif defined(__cplusplus)
static const int {run} = ({call}, 0);
#else
#error \"no constructors here: define {opt_out}, and call {guard} from main\"
#endif
#endif"
        );
        Ok(())
    }
}
