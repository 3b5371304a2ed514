//! What runs before `main`: priming the default arena, and checking the linked modules' ABI.
//!
//! Any program that links the library may run this, so it reads two environment variables and
//! allocates nothing.

use super::process::{warn, with_variable};
use super::{ABI_HASH, ABI_VERSION, SfnArena, sfn_arena_enabled, sfn_arena_global};
use abi_core::export;
use std::arch::global_asm;
use std::{fmt, ptr};

/// The slot whose address modules pass to the string functions. It holds the global arena from the
/// start, or with the arena off from the first concatenation.
#[export]
#[allow(non_upper_case_globals)]
pub static mut sfn_default_arena: *mut SfnArena = ptr::null_mut();

#[used]
#[unsafe(link_section = ".init_array.00101")]
static PRIME: extern "C" fn() = prime;

#[used]
#[unsafe(link_section = ".init_array")]
static CHECK: extern "C" fn() = check;

/// The addresses of weak symbols, each null if nothing defines it.
#[repr(C)]
struct WeakSymbols {
    version: *const i32,
    hash: *const u64,
    fallback: *mut Fallback,
}

/// The definitions from `build.rs`. They are linked only for a program that reads the two symbols
/// and has no module to define them.
#[repr(C)]
struct Fallback {
    hash: u64,
    version: i32,
}

// Stable Rust cannot spell a weak reference. A weak definition here would not do: it would hide
// that of any module which comes later on the linker's command line.
global_asm!(
    ".weak sfn_abi_version, sfn_abi_hash, sfn_abi_fallback",
    ".pushsection .data.rel.ro.sfn_abi_linked, \"aw\"",
    ".globl sfn_abi_linked",
    ".hidden sfn_abi_linked",
    ".balign 8",
    "sfn_abi_linked: .quad sfn_abi_version, sfn_abi_hash, sfn_abi_fallback",
    ".popsection",
);

unsafe extern "C" {
    #[link_name = "sfn_abi_linked"]
    static LINKED: WeakSymbols;
}

extern "C" fn prime() {
    // SAFETY: the table is as declared, and no code that reads these symbols has run yet.
    unsafe {
        if let Some(fallback) = LINKED.fallback.as_mut() {
            *fallback = Fallback { hash: ABI_HASH, version: ABI_VERSION };
        }
        if sfn_arena_enabled() {
            sfn_default_arena = sfn_arena_global();
        }
    }
}

extern "C" fn check() {
    // SAFETY: the table is as declared, and whatever defines these symbols gives them these types.
    let (version, hash) = unsafe { (LINKED.version.as_ref(), LINKED.hash.as_ref()) };
    let (version, hash) = (*version.unwrap_or(&ABI_VERSION), *hash.unwrap_or(&ABI_HASH));
    let (version, hash) = with_variable(c"SAILFIN_ABI_FORCE_MISMATCH", |force| match force {
        None | Some([] | [b'0', ..]) => (version, hash),
        Some(b"hash") => (version, ABI_HASH ^ 0xDEAD_BEEF_CAFE_BABE),
        Some(_) => (ABI_VERSION + 1, hash),
    });
    if version != ABI_VERSION {
        refuse("version", format_args!("{ABI_VERSION}"), format_args!("{version}"));
    }
    if hash != ABI_HASH {
        refuse("hash", format_args!("{ABI_HASH:#018x}"), format_args!("{hash:#018x}"));
    }
}

#[cold]
fn refuse(what: &str, expected: fmt::Arguments<'_>, linked: fmt::Arguments<'_>) -> ! {
    const EX_SOFTWARE: i32 = 70;
    warn(format_args!(
        "ABI {what} mismatch: the runtime expects {expected}, but the linked module has {linked}; \
         rebuild the compiler against this runtime, and then the module"
    ));
    // SAFETY: `_exit` has no preconditions.
    unsafe { libc::_exit(EX_SOFTWARE) }
}
