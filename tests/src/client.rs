//! Compiles a client and runs it in a child process.

use crate::runner::{client_command, command_from, valgrind, without_valgrind_errors};
use crate::{Profile, repository, runtime_library, system};
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::sync::LazyLock;
use tempfile::TempDir;

/// Holds this process's clients. It is removed at exit, as a client in a static is never dropped.
static SCRATCH: LazyLock<PathBuf> = LazyLock::new(|| {
    unsafe extern "C" {
        safe fn atexit(function: extern "C" fn()) -> std::ffi::c_int;
    }
    extern "C" fn remove() {
        _ = fs::remove_dir_all(&*SCRATCH);
    }
    let folder = TempDir::new().unwrap().keep();
    atexit(remove);
    folder
});

/// A compiler invocation, with warnings as errors and the generated headers on the include path.
#[derive(Debug)]
pub struct Client {
    compiler: Command,
    folder: TempDir,
}

impl Client {
    /// A C11 program, compiled by `CC`.
    pub fn c() -> Self {
        Self::new("CC", "gcc").arg("-std=c11")
    }

    /// A C++17 program, compiled by `CXX`.
    pub fn cxx() -> Self {
        Self::new("CXX", "g++").arg("-std=c++17")
    }

    /// A C or LLVM IR program that only clang can compile.
    pub fn clang() -> Self {
        Self::new("CLANG", "clang").arg("-Wno-override-module")
    }

    /// A program for one particular compiler, such as `clang-19`.
    pub fn with(program: &str) -> Self {
        Self::of(Command::new(program))
    }

    fn new(variable: &str, default: &str) -> Self {
        Self::of(command_from(variable).unwrap_or_else(|| Command::new(default)))
    }

    fn of(mut compiler: Command) -> Self {
        let folder = TempDir::new_in(&*SCRATCH).unwrap();
        compiler.args(["-Wall", "-Wextra", "-Werror", "-g", "-gdwarf-4"]);
        compiler.arg("-I").arg(repository().join("abi-runtime/include"));
        compiler.arg("-I").arg(repository().join("tests/c"));
        compiler.arg("-I").arg(folder.path());
        Self { compiler, folder }
    }

    /// Adds a flag or an input. The order is kept, as it matters to the linker.
    #[must_use]
    pub fn arg(mut self, argument: impl AsRef<OsStr>) -> Self {
        self.compiler.arg(argument);
        self
    }

    /// Adds a source file, by its path under `tests/c`.
    #[must_use]
    pub fn file(self, path: &str) -> Self {
        self.arg(repository().join("tests/c").join(path))
    }

    /// Makes `text` available to `#include "name"`.
    #[must_use]
    pub fn header(self, name: &str, text: &str) -> Self {
        fs::write(self.folder.path().join(name), text).unwrap();
        self
    }

    /// Adds a source file with this name and text.
    #[must_use]
    pub fn source(self, name: &str, text: &str) -> Self {
        let path = self.folder.path().join(name);
        self.header(name, text).arg(path)
    }

    /// Links a library that was built from Rust.
    #[must_use]
    pub fn rust_library(mut self, path: &Path) -> Self {
        // Debian's rustc gives a shared library a soname, and the loader then searches for it.
        if path.extension().is_some_and(|extension| extension == "so") {
            self = self.arg(format!("-Wl,-rpath,{}", path.parent().unwrap().display()));
        }
        system::libraries().iter().fold(self.arg(path), Self::arg)
    }

    /// Links the static runtime library.
    #[must_use]
    pub fn runtime(self, profile: Profile) -> Self {
        self.rust_library(runtime_library(profile))
    }

    /// Runs the compiler, and returns its diagnostics if it fails.
    pub fn try_build(mut self) -> Result<Executable, String> {
        let path = self.folder.path().join(system::client_name());
        let outcome = Outcome::of(self.compiler.arg("-o").arg(&path));
        if !outcome.status.success() {
            return Err(outcome.stderr);
        }
        Ok(Executable { path, _folder: self.folder })
    }

    /// Runs the compiler, which must succeed.
    #[track_caller]
    pub fn build(self) -> Executable {
        self.try_build().unwrap_or_else(|diagnostics| panic!("{diagnostics}"))
    }
}

/// A built client. The file is removed on drop.
#[derive(Debug)]
pub struct Executable {
    path: PathBuf,
    _folder: TempDir,
}

impl Executable {
    /// Where the file is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The command that starts the client, under what the environment asks for.
    pub fn command(&self) -> Command {
        client_command(&self.path)
    }

    /// The command that starts the client under valgrind, whatever the environment says.
    pub fn under_valgrind(&self) -> Command {
        valgrind(&self.path)
    }

    /// Runs the client to its end.
    #[track_caller]
    pub fn run(&self, arguments: &[&str]) -> Outcome {
        Outcome::of(self.command().args(arguments))
    }
}

/// How a child process ended, and what it wrote.
#[derive(Debug)]
pub struct Outcome {
    /// The exit code or the signal.
    pub status: ExitStatus,
    /// Standard output.
    pub stdout: String,
    /// Standard error.
    pub stderr: String,
}

impl Outcome {
    /// Runs `command` to its end. Panics if valgrind finds an error, whatever end the caller expects.
    #[track_caller]
    pub fn of(command: &mut Command) -> Self {
        let program: OsString = command.get_program().into();
        let output =
            command.output().unwrap_or_else(|error| panic!("cannot run {program:?}: {error}"));
        let stderr = String::from_utf8_lossy(&output.stderr);
        Self {
            status: output.status,
            stdout: String::from_utf8_lossy(&output.stdout).into(),
            stderr: without_valgrind_errors(&stderr, output.status).into(),
        }
    }

    /// Asserts an exit code of 0, and returns standard output.
    #[track_caller]
    pub fn success(self) -> String {
        assert!(self.status.success(), "{}\n{}{}", self.status, self.stdout, self.stderr);
        self.stdout
    }

    /// Asserts that the process called `abort`, and returns standard error.
    #[track_caller]
    pub fn aborted(self) -> String {
        assert!(system::is_abort(self.status), "{}\n{}{}", self.status, self.stdout, self.stderr);
        self.stderr
    }
}
