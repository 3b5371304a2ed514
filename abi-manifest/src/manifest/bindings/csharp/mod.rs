//! One file of C# 6. Every type is blittable, so the runtime's marshaller changes nothing.

mod calls;
mod constants;
mod crossings;
mod library;
mod methods;
mod text;
mod types;

use super::Bindings;
use super::api::Api;
use super::by_value::Interface;
use super::names::{Namer, words};
use crate::manifest::prelude::*;
use crate::manifest::put;
use crate::manifest::types::Type;
use crossings::Crossing;
use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

const CLR: Interface = Interface {
    name: "C#",
    has_carriers: true,
    sees_nested_records: false,
    passes_unions: true,
    uses_libffi: false,
};

const RUNTIME: [&str; 3] = [
    include_str!("runtime/Drift.cs"),
    include_str!("runtime/Native.cs"),
    include_str!("runtime/Values.cs"),
];

/// Keywords, the members of every object, and what generated code starts a name with.
const RESERVED: &str = "
    abstract as base bool break byte case catch char checked class const continue decimal default
    delegate do double else enum event explicit extern false finally fixed float for foreach goto if
    implicit in int interface internal is lock long namespace new null object operator out override
    params private protected public readonly ref return sbyte sealed short sizeof stackalloc static
    string struct switch this throw true try typeof uint ulong unchecked unsafe ushort using virtual
    void volatile while value__ Equals Finalize GetHashCode GetType MemberwiseClone ReferenceEquals
    ToString Dispose Runtime System";

const RESERVED_FOR_TYPES: &str = "
    dynamic extension file global nameof nint nuint partial record required scoped var AbiMismatch
    CallingConvention FieldOffset FieldOffsetAttribute LayoutKind StructLayout StructLayoutAttribute
    UnmanagedFunctionPointer UnmanagedFunctionPointerAttribute Address Callback From Invoke Length Of
    Item Wire";

fn is_reserved(name: &str) -> bool {
    static WORDS: LazyLock<HashSet<&str>> = LazyLock::new(|| words(RESERVED));
    WORDS.contains(name)
}

fn is_reserved_for_types(name: &str) -> bool {
    static WORDS: LazyLock<HashSet<&str>> = LazyLock::new(|| words(RESERVED_FOR_TYPES));
    is_reserved(name) || WORDS.contains(name)
}

/// The members of the type `owner`, which none may be called like.
fn member_names(owner: &str, wanted: &[String]) -> Vec<String> {
    Namer::all(&|name| is_reserved(name) || name == owner, wanted)
}

struct File<'a> {
    api: &'a Api<'a>,
    /// Its source has the inside of the namespace.
    out: Bindings,
    namespace: String,
    names: Namer<'a>,
    /// The name of each item.
    item_names: Vec<String>,
    /// Of each item whose name is usable.
    items: Vec<Option<Crossing>>,
    /// Of every other type.
    crossings: HashMap<Type, Crossing>,
    /// The carrier of each item that has needed one.
    carriers: HashMap<usize, String>,
    /// The names of each record's members.
    members: HashMap<usize, Vec<String>>,
    /// Statements that compare each layout with Rust's.
    checks: String,
}

pub(super) fn write(api: &Api<'_>) -> Bindings {
    let mut names = Namer::new(&is_reserved_for_types, api.global_names());
    let item_names = api.items().iter().map(|item| names.name(&item.name.c)).collect();
    let mut file = File {
        api,
        out: Bindings::default(),
        namespace: namespace(&api.manifest.name),
        names,
        item_names,
        items: vec![None; api.items().len()],
        crossings: HashMap::new(),
        carriers: HashMap::new(),
        members: HashMap::new(),
        checks: String::new(),
    };
    file.types();
    file.constants();
    file.library();

    let mut source = String::new();
    for line in api.banner() {
        put!(source, "{}", format!("// {}", text::one_line(&line)).trim_end());
    }
    put!(
        source,
        "//\n// Compile it with `unsafe` allowed. `Library.Load(path)` checks a library and opens it."
    );
    put!(
        source,
        "\n#pragma warning disable 169, 649, 1591, 8981\n\nusing System.Runtime.InteropServices;"
    );
    put!(source, "\nnamespace {}\n{{", file.namespace);
    source += &text::indented(file.out.source.trim_start());
    for part in RUNTIME {
        source += &format!("\n{}", text::indented(part));
    }
    Bindings { source: source + "}\n", ..file.out }
}

/// `RouteStopsAbi`, from `route-stops`.
fn namespace(abi: &str) -> String {
    let capitalized = |word: &str| {
        let mut letters = word.chars();
        letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
    };
    let stem: String =
        abi.split(['-', '.', '_']).map(|word| -> String { capitalized(word) }).collect();
    let prefix = if stem.starts_with(|first: char| first.is_ascii_digit()) { "_" } else { "" };
    format!("{prefix}{stem}Abi")
}

impl File<'_> {
    /// A type's name for an expression, where a member or a parameter might hide the short one.
    fn qualified(&self, name: &str) -> String {
        format!("global::{}.{name}", self.namespace)
    }

    /// Adds a type. `body` is not indented.
    fn declare(&mut self, head: &str, body: &str) {
        put!(self.out.source, "\n{head}\n{{\n{}}}", text::indented(body.trim_start_matches('\n')));
    }
}
