//! Bindings for other languages. Each has a folder, which reads the manifest through [`Api`].

mod api;
mod by_value;
mod cdef;
mod csharp;
mod names;
mod python;
mod roles;
mod slots;

use super::docs::Hint;
use super::prelude::*;
use super::{HeaderError, Manifest, checks};
use alloc::borrow::Cow;
use api::Api;
use std::path::Path;

/// What [`Manifest::bindings`] writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// A module that needs only the standard library.
    Python,
    /// A file for Mono, Unity and .NET, to be compiled with `unsafe` allowed.
    CSharp,
    /// C declarations that cffi and LuaJIT take as they are.
    Cdef,
}

/// One source file that binds an ABI.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bindings {
    source: String,
    warnings: Vec<String>,
}

impl Manifest {
    /// Writes bindings. What the language cannot pass correctly is left out, with a warning.
    ///
    /// ```
    /// use abi_core::manifest::{Language, Manifest};
    ///
    /// let manifest: Manifest = "
    ///     abi-manifest 1
    ///     abi clock
    ///     version 1
    ///     target pointer 64 endian little
    ///     hash 0123456789abcdef
    ///     fn seconds() -> u64
    ///     fn nanoseconds() -> u128
    ///     end"
    /// .parse()?;
    /// let bindings = manifest.bindings(Language::Python)?;
    /// assert!(bindings.source().contains("def seconds(self) -> int:"));
    /// assert!(bindings.warnings()[0].starts_with("`nanoseconds` is left out"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If two things have one C name, or a type refers to itself in a way that C cannot declare.
    pub fn bindings(&self, language: Language) -> Result<Bindings, HeaderError> {
        let manifest = self.without_system_headers();
        let api = Api::new(&manifest)?;
        Ok(match language {
            Language::Python => python::write(&api),
            Language::CSharp => csharp::write(&api),
            Language::Cdef => cdef::write(&api),
        })
    }

    /// Other languages cannot include a header, so they declare its types like any others.
    fn without_system_headers(&self) -> Cow<'_, Self> {
        if self.definitions.iter().all(|definition| definition.docs.header().is_none()) {
            return Cow::Borrowed(self);
        }
        let mut definitions = self.definitions.to_vec();
        for definition in &mut definitions {
            definition.docs.hints.retain(|hint| !matches!(hint, Hint::Header(_)));
        }
        Cow::Owned(Self { definitions: super::Definitions::new(definitions), ..self.clone() })
    }
}

impl Bindings {
    /// The text of the file.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// What is left out or limited, each with its cause and the alternative. The source has each
    /// as a comment.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Checks, in a test, that the file at `path` holds these bindings.
    ///
    /// Line ends, blank lines and trailing spaces do not count. With `ABI_UPDATE=1` in the
    /// environment, it writes the file instead.
    ///
    /// # Panics
    ///
    /// With the first line that differs.
    #[track_caller]
    pub fn assert_file(&self, path: impl AsRef<Path>) {
        checks::assert_generated(path.as_ref(), "binding", &self.source);
    }

    /// Records a warning, and gives its text for a comment.
    fn warn(&mut self, item: &str, problem: &str) -> String {
        let warning = format!("`{item}` {problem}");
        self.warnings.push(warning.clone());
        warning
    }

    fn leave_out(&mut self, item: &str, reason: &str) -> String {
        self.warn(item, &format!("is left out: {reason}"))
    }
}
