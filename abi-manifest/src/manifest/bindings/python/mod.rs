//! A Python module. It copies the files of `runtime`, and describes the ABI to them.

mod constants;
mod kinds;
mod library;
mod text;
mod types;

use super::Bindings;
use super::api::Api;
use super::by_value::Interface;
use super::names::{Namer, words};
use crate::manifest::prelude::*;
use crate::manifest::put;
use crate::manifest::types::Type;
use alloc::collections::BTreeSet;
use kinds::Crossing;
use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

const CTYPES: Interface = Interface {
    name: "ctypes",
    has_carriers: true,
    sees_nested_records: true,
    passes_unions: false,
    uses_libffi: true,
};

const RUNTIME_FILES: [&str; 6] = [
    include_str!("runtime/drift.py"),
    include_str!("runtime/kinds.py"),
    include_str!("runtime/pointers.py"),
    include_str!("runtime/calls.py"),
    include_str!("runtime/records.py"),
    include_str!("runtime/standard.py"),
];

const IMPORTS: &str = "collections.abc copy ctypes enum functools itertools operator os re struct sys traceback types typing";

const KEYWORDS: &str = "
    False None True and as assert async await break class continue def del elif else except finally
    for from global if import in is lambda nonlocal not or pass raise return try while with yield";

/// Those of Python 3.14, but for the ones that end in `Error` or `Warning`.
const BUILTINS: &str = "
    BaseException BaseExceptionGroup Ellipsis Exception ExceptionGroup GeneratorExit
    KeyboardInterrupt NotImplemented StopAsyncIteration StopIteration SystemExit Warning abs aiter all
    anext any ascii bin bool breakpoint bytearray bytes callable chr classmethod compile complex
    copyright credits delattr dict dir divmod enumerate eval exec exit filter float format frozenset
    getattr globals hasattr hash help hex id input int isinstance issubclass iter len license list
    locals map max memoryview min next object oct open ord pow print property quit range repr reversed
    round set setattr slice sorted staticmethod str sum super tuple type vars zip";

const BUILTIN_ERRORS: &str = "
    Arithmetic Assertion Attribute BlockingIO BrokenPipe Buffer ChildProcess Connection
    ConnectionAborted ConnectionRefused ConnectionReset EOF Environment FileExists FileNotFound
    FloatingPoint IO Import Indentation Index Interrupted IsADirectory Key Lookup Memory ModuleNotFound
    Name NotADirectory NotImplemented OS Overflow Permission ProcessLookup PythonFinalization Recursion
    Reference Runtime Syntax System Tab Timeout Type UnboundLocal Unicode UnicodeDecode UnicodeEncode
    UnicodeTranslate Value Windows ZeroDivision";

const BUILTIN_WARNINGS: &str = "
    Bytes Deprecation Encoding Future Import PendingDeprecation Resource Runtime Syntax Unicode User";

/// What a file has after its own imports.
fn runtime() -> impl Iterator<Item = &'static str> {
    let body = |file: &'static str| file.split_once("# Each module holds what follows.");
    RUNTIME_FILES.into_iter().map(move |file| body(file).expect("it has the mark").1.trim())
}

/// The names that the runtime defines or imports.
static OWN_NAMES: LazyLock<HashSet<&str>> = LazyLock::new(|| {
    let defined = runtime().flat_map(str::lines).filter_map(|line| {
        let line =
            line.strip_prefix("class ").or_else(|| line.strip_prefix("def ")).unwrap_or(line);
        line.split(['(', ':', ' ']).next()
    });
    let imported = IMPORTS.split([' ', '.']).filter(|&name| name != "abc");
    defined.chain(imported).chain(["annotations", "load", "_CType", "_Ref"]).collect()
});

fn is_keyword(name: &str) -> bool {
    static WORDS: LazyLock<HashSet<&str>> = LazyLock::new(|| words(KEYWORDS));
    WORDS.contains(name)
}

fn is_reserved_in_module(name: &str) -> bool {
    static WORDS: LazyLock<[HashSet<&str>; 3]> =
        LazyLock::new(|| [BUILTINS, BUILTIN_ERRORS, BUILTIN_WARNINGS].map(words));
    let mut builtins = WORDS.iter().zip(["", "Error", "Warning"]);
    is_keyword(name)
        || OWN_NAMES.contains(name)
        || builtins.any(|(stems, end)| name.strip_suffix(end).is_some_and(|it| stems.contains(it)))
}

/// A member may be called like a builtin, but not like what its class is written with.
fn is_reserved_in_class(name: &str) -> bool {
    is_keyword(name)
        || matches!(name, "self" | "collections" | "ctypes" | "typing" | "property" | "mro")
        || (name.starts_with('_') && OWN_NAMES.contains(name))
}

struct Module<'a> {
    api: &'a Api<'a>,
    /// Its source has the classes.
    out: Bindings,
    /// What comes after every class: kinds, layouts and aliases.
    tables: String,
    names: Namer<'a>,
    /// The name of each item.
    item_names: Vec<String>,
    /// Of each item whose name is usable.
    items: Vec<Option<Crossing>>,
    /// Of every other type.
    crossings: HashMap<Type, Crossing>,
    kind_names: HashSet<String>,
    /// The items that have been given a carrier.
    carried: HashSet<usize>,
    /// The module's name for each variant, by item and variant.
    enumerators: HashMap<(usize, String), String>,
    /// Names that an annotation needs, in a class that has a member of that name.
    shadowed: BTreeSet<String>,
}

pub(super) fn write(api: &Api<'_>) -> Bindings {
    let mut names = Namer::new(&is_reserved_in_module, api.global_names());
    let item_names = api.items().iter().map(|item| names.name(&item.name.c)).collect();
    let mut module = Module {
        api,
        out: Bindings::default(),
        tables: String::new(),
        names,
        item_names,
        items: vec![None; api.items().len()],
        crossings: HashMap::new(),
        kind_names: HashSet::new(),
        carried: HashSet::new(),
        enumerators: HashMap::new(),
        shadowed: BTreeSet::new(),
    };
    module.preamble();
    module.types();
    let (constants, library) = (module.constants(), module.library());
    let Module { mut out, mut tables, shadowed, .. } = module;
    for name in shadowed {
        put!(tables, "{} = {name}", text::unshadowed(&name));
    }
    out.source += &format!("\n\n{tables}{constants}{library}");
    out
}

impl Module<'_> {
    fn preamble(&mut self) {
        let out = &mut self.out.source;
        let mut banner = self.api.banner();
        banner.extend([
            String::new(),
            "`load(path)` checks a library, and gives its functions.".into(),
        ]);
        put!(out, "{}\nfrom __future__ import annotations\n", text::docstring("", &banner));
        IMPORTS.split(' ').for_each(|module| put!(out, "import {module}"));
        runtime().for_each(|part| put!(out, "\n\n{part}"));
        let target = self.api.manifest.target;
        let order = if target.big_endian { "big" } else { "little" };
        put!(out, "\n\n_check_target({}, \"{order}\")", target.pointer_bits);
    }
}
