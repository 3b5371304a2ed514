//! The command line.

use abi_core::manifest::{CallLowering, Language};
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::path::PathBuf;

/// Diff, lock and inspect the ABI of a built library.
///
/// Each input is a shared library, a static library, an executable or a lock file. It is only
/// read, never run.
#[derive(Debug, Parser)]
#[command(name = "abi", version)]
#[command(after_help = "Exit status: 0 for success, 1 for a breaking change, 2 for an error.")]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// List what changed, and fail if a client of OLD could break
    Diff {
        /// What clients were built against
        old: PathBuf,
        /// What they would run with
        new: PathBuf,
        #[command(flatten)]
        comparison: Comparison,
    },
    /// Print the C header
    Header {
        #[command(flatten)]
        library: Library,
        /// Add the manifest, for a plugin in C to embed
        #[arg(long)]
        plugin: bool,
    },
    /// Print bindings for another language
    Bindings {
        /// The language
        #[arg(long, value_name = "LANGUAGE")]
        lang: Lang,
        #[command(flatten)]
        library: Library,
    },
    /// Print LLVM type definitions and declarations
    Llvm {
        #[command(flatten)]
        library: Library,
        /// Lower structs that are passed by value as C does on this architecture
        #[arg(long)]
        arch: Option<Architecture>,
    },
    /// Draw layouts: offsets, padding and pointer slots
    Show {
        #[command(flatten)]
        library: Library,
        /// Only this type, or every instance of this generic type
        #[arg(value_name = "TYPE")]
        name: Option<String>,
    },
    /// Write the manifest to a file to commit
    Lock {
        #[command(flatten)]
        library: Library,
        /// The file to write
        #[arg(default_value = "abi.lock")]
        lock: PathBuf,
        #[command(flatten)]
        unlisted: Unlisted,
    },
    /// Compare a build with its lock file
    Check {
        /// The build
        library: PathBuf,
        /// The file that `abi lock` wrote
        #[arg(default_value = "abi.lock")]
        lock: PathBuf,
        #[command(flatten)]
        comparison: Comparison,
        #[command(flatten)]
        unlisted: Unlisted,
    },
    /// Print a script that completes this command in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Write the manual pages of this command
    Man {
        /// Where they go, such as ~/.local/share/man/man1
        folder: PathBuf,
    },
}

#[derive(Debug, Args)]
pub(crate) struct Library {
    /// A library, an executable or a lock file
    #[arg(value_name = "LIBRARY")]
    pub path: PathBuf,
    /// Take only this ABI, of several in the file
    #[arg(long, value_name = "NAME")]
    pub abi: Option<String>,
}

#[derive(Debug, Args)]
pub(crate) struct Comparison {
    /// Compare only this ABI, of several in the files
    #[arg(long, value_name = "NAME")]
    pub abi: Option<String>,
    /// Fail on compatible changes too
    #[arg(long)]
    pub exact: bool,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Args)]
pub(crate) struct Unlisted {
    /// Fail if the library exports a symbol that no manifest lists
    #[arg(long)]
    pub deny_unlisted: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Architecture {
    /// The System V convention: Linux, the BSDs and macOS
    #[value(name = "x86_64", alias = "x86-64")]
    X86_64,
    /// The standard convention, as on Linux
    #[value(alias = "arm64")]
    Aarch64,
}

impl From<Architecture> for CallLowering {
    fn from(architecture: Architecture) -> Self {
        match architecture {
            Architecture::X86_64 => Self::SysV64,
            Architecture::Aarch64 => Self::Aapcs64,
        }
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Lang {
    /// A module that needs only the standard library
    Python,
    /// A file for Mono, Unity and .NET
    Csharp,
    /// C declarations for cffi and LuaJIT
    Cdef,
}

impl From<Lang> for Language {
    fn from(lang: Lang) -> Self {
        match lang {
            Lang::Python => Self::Python,
            Lang::Csharp => Self::CSharp,
            Lang::Cdef => Self::Cdef,
        }
    }
}
