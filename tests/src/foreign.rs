//! Runs clients in Python, C# and Lua.

use crate::Outcome;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

/// A folder of sources, in which interpreters run. It is removed on drop.
#[derive(Debug)]
pub struct Workspace(TempDir);

impl Workspace {
    /// A folder that has these files, each a name and a text.
    pub fn new(files: &[(&str, &str)]) -> Self {
        let workspace = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| fs::write(workspace.path(name), text).unwrap());
        workspace
    }

    /// Where the file `name` is, or would be.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Runs a program in the folder.
    #[track_caller]
    pub fn run(&self, program: &str, arguments: &[&dyn AsRef<OsStr>]) -> Outcome {
        Outcome::of(Command::new(program).args(arguments).current_dir(&self.0))
    }

    /// Runs a script with the path of a library, and gives its output.
    ///
    /// Warnings are errors, and memory that Python frees is overwritten.
    #[track_caller]
    pub fn python(&self, script: &str, library: &Path) -> String {
        self.run("python3", &[&"-Xdev", &"-Werror", &script, &library]).success()
    }

    /// Asserts that `mypy --strict` and ruff have nothing to say of a file.
    #[track_caller]
    pub fn lint_python(&self, file: &str) {
        // Most of mypy's time goes to the standard library, so tests share what it learns of that.
        let cache = crate::cargo::target_folder().join("mypy");
        self.run("python3", &[&"-m", &"mypy", &"--strict", &"--cache-dir", &cache, &file])
            .success();
        self.run("python3", &[&"-m", &"ruff", &"check", &"--isolated", &file]).success();
    }

    /// Compiles every C# file into `client.exe`, with warnings as errors.
    #[track_caller]
    pub fn compile_csharp(&self) {
        let flags: [&dyn AsRef<OsStr>; 6] = [
            &"-unsafe",
            &"-langversion:6",
            &"-warnaserror",
            &"-doc:client.xml",
            &"-out:client.exe",
            &"*.cs",
        ];
        self.run("mcs", &flags).success();
    }

    /// Compiles every C# file, and runs the program with the path of a library. Gives its output.
    #[track_caller]
    pub fn csharp(&self, library: &Path) -> String {
        self.compile_csharp();
        self.run("mono", &[&"client.exe", &library]).success()
    }

    /// Runs a script with the path of a library. Gives its output.
    #[track_caller]
    pub fn luajit(&self, script: &str, library: &Path) -> String {
        self.run("luajit", &[&script, &library]).success()
    }
}
