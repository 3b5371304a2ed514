//! The C header of a manifest.

mod by_value;
mod clashes;
mod constants;
mod declarator;
mod exports;
mod growth;
mod items;
mod names;
mod owned;
mod plugin;
mod record;
mod startup;
mod support;
mod swift;
mod text;
mod typedefs;

use super::parse::is_identifier;
use super::prelude::*;
use super::{HeaderError, Manifest, put};
use alloc::collections::BTreeSet;
pub(super) use items::Scope;
#[cfg(feature = "bindings")]
pub(super) use {
    items::Item,
    names::Name,
    record::{Member, Shape, keyword},
    text::comment,
    typedefs::Form,
};

/// A C header with more in it than [`Manifest::c_header`] gives.
///
/// ```
/// use abi_core::manifest::{CHeader, Manifest};
///
/// fn header(release: &Manifest, checked: &Manifest) -> String {
///     CHeader::new(release)
///         .guard("VIEWS_H")
///         .when_defined("VIEWS_CHECKED", checked)
///         .append("static inline bool view_is_empty(View view) { return view.len == 0; }")
///         .render()
///         .unwrap()
/// }
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct CHeader<'a> {
    manifest: &'a Manifest,
    guard: Option<String>,
    alternatives: Vec<(String, &'a Manifest)>,
    prefixes: Vec<(String, String)>,
    appendix: String,
    is_for_plugins: bool,
}

impl<'a> CHeader<'a> {
    /// Starts the header of `manifest`.
    pub fn new(manifest: &'a Manifest) -> Self {
        let (alternatives, prefixes) = (Vec::new(), Vec::new());
        Self {
            manifest,
            guard: None,
            alternatives,
            prefixes,
            appendix: String::new(),
            is_for_plugins: false,
        }
    }

    /// Names the include guard. For the ABI `routes`, the default is `ROUTES_ABI_H`.
    pub fn guard(mut self, name: impl Into<String>) -> Self {
        self.guard = Some(name.into());
        self
    }

    /// Declares `manifest` instead, for a client that defines the macro `name`.
    ///
    /// The two may use the same C names. Of several alternatives, the first that applies is taken.
    pub fn when_defined(mut self, name: impl Into<String>, manifest: &'a Manifest) -> Self {
        self.alternatives.push((name.into(), manifest));
        self
    }

    /// Declares each function or static whose symbol starts with `in_symbol` under a name that
    /// starts with `in_source` instead. The first prefix that matches is taken.
    ///
    /// With [`when_defined`](Self::when_defined), one client source then links with other symbols
    /// in each mode. The binding is an `asm` label, which GCC and clang have.
    pub fn rename_prefix(
        mut self,
        in_symbol: impl Into<String>,
        in_source: impl Into<String>,
    ) -> Self {
        self.prefixes.push((in_symbol.into(), in_source.into()));
        self
    }

    /// Lets a library in C be a plugin: for the ABI `synth`, a file that defines
    /// `SYNTH_ABI_IMPLEMENT` before it includes the header embeds the manifest.
    pub fn for_plugins(mut self) -> Self {
        self.is_for_plugins = true;
        self
    }

    /// Adds C source, as it is, after the declarations and inside the include guard.
    pub fn append(mut self, source: &str) -> Self {
        put!(self.appendix, "\n{}", source.trim_matches('\n'));
        self
    }

    /// Writes the header.
    ///
    /// # Errors
    ///
    /// Names a type or a function that C cannot express, or a macro name that is no identifier.
    pub fn render(&self) -> Result<String, HeaderError> {
        let Manifest { name, version, docs, .. } = self.manifest;
        let guard = self.guard.clone().unwrap_or_else(|| names::abi_macro(name, "H"));
        let mut macros = self.alternatives.iter().map(|(name, _)| name).chain([&guard]);
        if let Some(name) = macros.find(|name| !is_identifier(name)) {
            return Err(HeaderError::new(name, "a macro's name must be an identifier"));
        }
        let body = self.body(&guard)?;
        let hashes = self.alternatives.iter().map(|(_, manifest)| manifest.hash);
        let identity =
            hashes.fold(self.manifest.hash, |all, hash| all.wrapping_mul(31).wrapping_add(hash));

        let mut banner =
            vec![format!("The {name} ABI, version {version}. Generated: do not edit.")];
        if !docs.is_empty() {
            banner.push(String::new());
            banner.extend_from_slice(docs);
        }
        let mut out = text::comment("", "/*", &banner);
        put!(out, "\n#ifndef {guard}\n#define {guard} {identity:#018x}u\n");
        put!(out, "#include <stdbool.h>\n#include <stddef.h>\n#include <stdint.h>");
        for header in self.system_headers() {
            put!(out, "#include <{header}>");
        }
        out += &support::definitions(&body);
        out += &by_value::definitions(&body);
        put!(out, "\n#ifdef __cplusplus\nextern \"C\" {{\n#endif");
        out += &body;
        put!(out, "\n#ifdef __cplusplus\n}}\n#endif");
        out += &self.appendix;
        // A guard that was chosen may be that of a header written by hand, which defines it as empty.
        let or_zero = if self.guard.is_some() { " + 0" } else { "" };
        put!(out, "\n#elif {guard}{or_zero} != {identity:#018x}u");
        put!(out, "#error \"a different header with the guard {guard} is already included\"");
        put!(out, "#endif /* {guard} */");
        Ok(out)
    }

    fn system_headers(&self) -> BTreeSet<&str> {
        let all = self.alternatives.iter().map(|(_, manifest)| *manifest).chain([self.manifest]);
        let definitions = all.flat_map(|manifest| manifest.definitions.iter());
        definitions.filter_map(|definition| definition.docs.header()).collect()
    }

    fn body(&self, guard: &str) -> Result<String, HeaderError> {
        let mut out = String::new();
        for (index, (name, manifest)) in self.alternatives.iter().enumerate() {
            put!(out, "\n#{} defined({name})", if index == 0 { "if" } else { "elif" });
            out += &self.declarations(manifest, guard)?;
        }
        let default = self.declarations(self.manifest, guard)?;
        let Some((name, _)) = self.alternatives.last() else { return Ok(default) };
        put!(out, "\n#else /* !{name} */\n{default}\n#endif /* {name} */");
        Ok(out)
    }

    fn declarations(&self, manifest: &Manifest, guard: &str) -> Result<String, HeaderError> {
        let scope = Scope::new(manifest, guard, &self.prefixes)?;
        let mut out = String::new();
        scope.write_identity(&mut out);
        scope.write_macros(&mut out)?;
        scope.write_types(&mut out)?;
        scope.write_free_functions(&mut out);
        scope.write_growth_helpers(&mut out);
        scope.write_aggregates(&mut out)?;
        scope.write_statics(&mut out)?;
        scope.write_functions(&mut out)?;
        scope.write_for_swift(&mut out)?;
        scope.write_startup_guard(&mut out)?;
        if self.is_for_plugins {
            scope.write_manifest(&mut out);
        }
        Ok(out)
    }
}
