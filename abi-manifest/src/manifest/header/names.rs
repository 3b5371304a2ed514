//! Identifiers that are legal in C and in C++, and as close to Rust's as each allows.

use super::support;
use crate::manifest::prelude::*;
use alloc::collections::BTreeSet;
use core::fmt::{self, Display};
use std::collections::HashSet;
use std::sync::LazyLock;

/// Keywords up to C23, and what compilers and common standard headers define as macros.
const RESERVED: &str = "
    alignas alignof asm auto bool break case char const constexpr continue default do double else
    enum extern false float for goto if inline int long nullptr register restrict return short
    signed sizeof static static_assert struct switch thread_local true typedef typeof typeof_unqual
    union unsigned void volatile while _Alignas _Alignof _Atomic _BitInt _Bool _Complex _Generic
    _Imaginary _Noreturn _Pragma _Static_assert _Thread_local __asm__ __attribute__ __cplusplus
    __int128 __int128_t __uint128_t NULL defined errno i386 linux offsetof unix max_align_t
    ptrdiff_t size_t wchar_t SIZE_MAX PTRDIFF_MAX PTRDIFF_MIN SIG_ATOMIC_MAX SIG_ATOMIC_MIN
    WCHAR_MAX WCHAR_MIN WINT_MAX WINT_MIN _Accum _Fract _Sat __alignof __asm __attribute __auto_type
    __bf16 __complex __const __declspec __float128 __float80 __fp16 __imag __inline __linux __real
    __restrict __signed __thread __typeof __unix __volatile __amd64 __i386 __k8 __x86_64 __WORDSIZE";

/// Keywords up to C++26 that C leaves free.
const RESERVED_IN_CXX: &str = "
    and and_eq bitand bitor catch char8_t char16_t char32_t class co_await co_return co_yield compl
    concept const_cast consteval constinit contract_assert decltype delete dynamic_cast explicit
    export friend mutable namespace new noexcept not not_eq nullptr_t operator or or_eq private
    protected public reinterpret_cast requires static_cast std template this throw try typeid
    typename using virtual xor xor_eq";

fn is_reserved(name: &str) -> bool {
    // Valgrind takes a hash set in a static for a leak.
    static WORDS: LazyLock<BTreeSet<&str>> =
        LazyLock::new(|| RESERVED.split_whitespace().collect());
    WORDS.contains(name)
        || is_in_stdint(name)
        || is_of_the_compiler(name)
        || support::is_macro(name)
}

fn is_reserved_in_cxx(name: &str) -> bool {
    static WORDS: LazyLock<BTreeSet<&str>> =
        LazyLock::new(|| RESERVED_IN_CXX.split_whitespace().collect());
    WORDS.contains(name)
}

/// Matches `__FILE__`, `__uint8_t`, `__builtin_trap`, `_Float32`, `_STDINT_H` and their kin. C
/// reserves all names that start so, but compilers and libraries leave the likes of `__pad` free.
fn is_of_the_compiler(name: &str) -> bool {
    let numbered = |stem| {
        name.strip_prefix(stem).is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
    };
    match name.as_bytes() {
        [b'_', b'_', .., last, b'_', b'_'] => *last != b'_',
        // An underscore at the end must free any name.
        [.., b'_'] => false,
        [b'_', b'_', .., b'_', b't'] | [b'_', b'A'..=b'Z', .., b'_', b'H'] => true,
        _ => name.starts_with("__builtin_") || numbered("_Float") || numbered("_Decimal"),
    }
}

/// Matches `uint8_t`, `int_fast16_t`, `INTPTR_MAX`, `UINT64_C` and their kin.
fn is_in_stdint(name: &str) -> bool {
    let stem = name.strip_suffix("_t").map(str::to_owned).or_else(|| {
        let stem = ["_MAX", "_MIN", "_WIDTH", "_C"].iter().find_map(|end| name.strip_suffix(end));
        stem.map(str::to_ascii_lowercase)
    });
    stem.as_deref().and_then(|stem| stem.trim_start_matches('u').strip_prefix("int")).is_some_and(
        |width| {
            let width = width.trim_start_matches("_least").trim_start_matches("_fast");
            matches!(width, "8" | "16" | "32" | "64" | "ptr" | "max")
        },
    )
}

/// One thing's name in each language.
#[derive(Clone, Debug, Default)]
pub(in crate::manifest) struct Name {
    pub c: String,
    pub cxx: String,
}

impl Name {
    /// Adds underscores to `wanted` in each language that reserves it.
    pub(in crate::manifest) fn global(wanted: &str) -> Self {
        Self::avoiding(wanted, |_| false, |_| false)
    }

    /// The same, but also avoids names that are `taken` in both languages, or only in C++.
    pub(super) fn avoiding(
        wanted: &str,
        taken: impl Fn(&str) -> bool,
        taken_in_cxx: impl Fn(&str) -> bool,
    ) -> Self {
        let mut c = wanted.replace(['$', '.'], "_");
        if c.starts_with(|first: char| first.is_ascii_digit()) {
            c.insert(0, '_');
        }
        while is_reserved(&c) || taken(&c) {
            lengthen(&mut c);
        }
        let mut cxx = c.clone();
        while is_reserved_in_cxx(&cxx) || is_reserved(&cxx) || taken_in_cxx(&cxx) || taken(&cxx) {
            lengthen(&mut cxx);
        }
        Self { c, cxx }
    }

    pub(super) fn is(&self, name: &str) -> bool {
        self.c == name && self.cxx == name
    }
}

fn lengthen(name: &mut String) {
    // No suffix leads out of a reserved prefix.
    if support::has_macro_prefix(name) { name.insert(0, '_') } else { name.push('_') }
}

impl Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { c, cxx } = self;
        if c == cxx { f.write_str(c) } else { write!(f, "ABI_C_OR_CXX({c}, {cxx})") }
    }
}

/// Names the members of one record, or the parameters of one function, all differently.
pub(super) fn locals(
    wanted: &[String],
    taken: impl Fn(&str) -> bool,
    taken_in_cxx: impl Fn(&str) -> bool,
) -> Vec<Name> {
    let asked_for: HashSet<&str> = wanted.iter().map(String::as_str).collect();
    let mut given = HashSet::new();
    let mut name_of = |wanted: &String| {
        // A name that has to change must not displace one that need not.
        let is_taken = |name: &str| {
            taken(name) || given.contains(name) || (name != wanted && asked_for.contains(name))
        };
        let name = Name::avoiding(wanted, is_taken, &taken_in_cxx);
        given.extend([name.c.clone(), name.cxx.clone()]);
        name
    };
    wanted.iter().map(&mut name_of).collect()
}

/// `ROUTES_ABI_HASH`, from `routes` and `HASH`.
pub(super) fn abi_macro(abi: &str, suffix: &str) -> String {
    let prefix =
        if abi.starts_with(|first: char| first.is_ascii_alphabetic()) { "" } else { "ABI_" };
    format!("{prefix}{}_ABI_{suffix}", abi.replace(['-', '.'], "_").to_ascii_uppercase())
}

/// `http_error`, from `HttpError` or `HTTPError`.
pub(super) fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut out = String::new();
    for (index, letter) in letters.iter().enumerate() {
        let starts_word = letter.is_ascii_uppercase()
            && index.checked_sub(1).map(|before| letters[before]).is_some_and(|before| {
                let ends_acronym = letters.get(index + 1).is_some_and(char::is_ascii_lowercase);
                before != '_' && (!before.is_ascii_uppercase() || ends_acronym)
            });
        if starts_word {
            out.push('_');
        }
        out.push(letter.to_ascii_lowercase());
    }
    out
}
