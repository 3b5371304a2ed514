//! Loads a plugin after checking its ABI.
//!
//! Host and plugin share a trait marked [`#[interface]`](macro@crate::interface). The plugin
//! [implements](macro@crate::implement) it, and the host opens a [`Plugin`].

mod check;
mod error;
mod pinned;

pub use error::{LoadError, LoadErrorKind};

use crate::Interface;
use crate::exports::private::Address;
use crate::manifest::Diff;
use alloc::vec::Vec;
use core::ops::Deref;
use core::{fmt, ptr};
use error::Cause;
use pinned::{Loaded, PinnedFile};
use std::path::{Path, PathBuf};

/// A loaded library that has the ABI of the interface `I`. It dereferences to `I`.
///
/// ```no_run
/// use abi_core::load::Plugin;
///
/// #[abi_core::interface(name = "clock", version = 1)]
/// pub trait Clock {
///     fn now(&self) -> u64;
/// }
///
/// // SAFETY: the file is our own build of a `Clock`.
/// let clock = unsafe { Plugin::<dyn Clock>::open("plugins/libclock.so") }?;
/// println!("{}", clock.now());
/// # Ok::<(), abi_core::load::LoadError>(())
/// ```
///
/// Dropping it leaves the library loaded, since the plugin may have started a thread or handed out
/// a callback. [`close`](Self::close) unloads it.
pub struct Plugin<I: Interface + ?Sized> {
    table: I::__Table,
    library: Loaded,
    path: PathBuf,
    changes: Option<Diff>,
    /// The symbols of the optional methods that it lacks.
    absent: Vec<&'static str>,
}

impl<I: Interface + ?Sized> Plugin<I> {
    /// Reads the manifest in the file at `path`, and loads the file if a client of `I` can use it.
    ///
    /// The path is an ordinary one: a bare name is in the current directory, and nothing is searched.
    ///
    /// # Errors
    ///
    /// Names the file and the cause. Unless the kind is [`LoadErrorKind::Link`], none of the
    /// plugin's code has run.
    ///
    /// # Safety
    ///
    /// The check finds drift. It takes the manifest at its word, and does not make code trustworthy.
    ///
    /// - The library's initialisers must be sound to run, and its functions must keep the trait's
    ///   contract in what a manifest does not record: lifetimes, `unsafe`, the contents of opaque
    ///   types, which allocator owns a `Box`, and wrappers such as `MaybeUninit` and `AbiOut`.
    /// - Plugins that are passed each other's objects, `Ext`s or `Open`s must come from one line of
    ///   releases: each is compared only with the host.
    /// - The library has its own copy of every Rust static. A value that depends on one, such as a
    ///   `Gc` or a handle into a table, may be used only by the side that made it.
    /// - Nobody may write into the file while it is being opened or is loaded.
    /// - On systems other than Linux, `path` must not be given to another file during the call, or
    ///   while a library that was loaded from it is still loaded.
    /// - Where libraries are not ELF, the library must itself export what its manifest lists.
    pub unsafe fn open(path: impl AsRef<Path>) -> Result<Self, LoadError> {
        let path = path.as_ref();
        // SAFETY: `load` has the conditions of this function, for the same path.
        unsafe { Self::load(path) }.map_err(|cause| LoadError::new(path, I::ABI.name(), cause))
    }

    /// # Safety
    ///
    /// As for [`Self::open`].
    unsafe fn load(path: &Path) -> Result<Self, Cause> {
        // SAFETY: `open` requires that nobody writes into the file while it is being opened.
        let (file, contents) = unsafe { PinnedFile::map(path) }.map_err(Cause::Io)?;
        let changes = check::compare(I::ABI, &contents)?;
        let mut absent =
            check::absent_symbols(I::ABI, Self::symbols(), changes.as_ref(), &contents)?;
        drop(contents);
        // SAFETY: `open` requires the initialisers of this file to be sound to run. It does not
        // require that of unloading, so the library stays even if a symbol is missing.
        let library = unsafe { file.load() }?;
        let mut find = |symbol| {
            let address = (!absent.contains(&symbol)).then(|| library.address(symbol)).flatten();
            Address(address.unwrap_or_else(|| {
                absent.push(symbol);
                ptr::null()
            }))
        };
        // SAFETY: each address must implement its method. `compare` found the method's signature in
        // the manifest, and `open` requires the rest of its contract. A table with a gap is not used.
        let table = unsafe { I::__bind(&mut find) };
        match absent.iter().find(|symbol| !I::ABI.is_optional(symbol)) {
            Some(symbol) => Err(Cause::MissingSymbol(symbol)),
            None => Ok(Self { table, library, path: path.into(), changes, absent }),
        }
    }

    /// The symbol of each method.
    fn symbols() -> Vec<&'static str> {
        let mut symbols = Vec::new();
        let mut note = |symbol| {
            symbols.push(symbol);
            Address(ptr::null())
        };
        // SAFETY: the table is not used.
        unsafe { I::__bind(&mut note) };
        symbols
    }

    /// How the plugin's ABI differs from the host's. Every change is compatible.
    ///
    /// It is `None` if the hashes are equal, in which case nothing else was compared. This is not a
    /// method, so that it hides none of the interface's.
    pub fn changes(this: &Self) -> Option<&Diff> {
        this.changes.as_ref()
    }

    /// Whether the plugin exports `method`. If not, the host's own body serves for it.
    ///
    /// # Panics
    ///
    /// If the interface has no such method.
    #[must_use]
    #[track_caller]
    pub fn has(this: &Self, method: &str) -> bool {
        let is_method = |symbol: &&str| symbol.strip_prefix(I::__PREFIX) == Some(method);
        assert!(
            Self::symbols().iter().any(is_method),
            "`{}` has no method `{method}`",
            I::ABI.name()
        );
        !this.absent.iter().any(is_method)
    }

    /// Gives the library back to the system, which unloads it if nothing else holds it.
    ///
    /// # Errors
    ///
    /// If the system's loader reports one.
    ///
    /// # Safety
    ///
    /// The library's finalisers must be sound to run. Nothing of the library may be used afterwards:
    /// no thread that it started, and no function pointer, raw pointer or `'static` reference that it
    /// handed out. An object, or a counted or owned value, that it made is freed by its code, so drop those
    /// first. What borrows from `&self`, the compiler checks.
    pub unsafe fn close(this: Self) -> Result<(), LoadError> {
        this.library.close().map_err(|cause| LoadError::new(&this.path, I::ABI.name(), cause))
    }
}

impl<I: Interface + ?Sized> Deref for Plugin<I> {
    type Target = I;

    #[inline]
    fn deref(&self) -> &I {
        I::__as_dyn(&self.table)
    }
}

impl<I: Interface + ?Sized> fmt::Debug for Plugin<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("Plugin");
        out.field("path", &self.path).field("abi", I::ABI).finish_non_exhaustive()
    }
}
