//! The programs that rows measure, and how each is built.

use crate::Result;
use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::rc::Rc;
use std::{env, fs, io};

/// The commit of the first release.
pub const RELEASE: &str = "f3c020e";

/// A path within the checkout.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap().join(path)
}

/// A path within the folder for whatever the benchmarks build.
pub fn output(path: &str) -> PathBuf {
    repository("benches/target").join(path)
}

/// The cargo that started the runner, or else the one on the path.
pub fn cargo() -> OsString {
    env::var_os("CARGO").unwrap_or("cargo".into())
}

/// A recipe for an executable, with its arguments.
///
/// The executable prints a checksum of its work. Any line `figure NAME VALUE` is not part of the
/// checksum, but a measurement to report.
#[derive(Clone)]
pub struct Program {
    recipe: Rc<Recipe>,
    arguments: Vec<OsString>,
}

type Recipe = dyn Fn(&mut Builder) -> Result<Executable>;

impl Program {
    /// For whatever the other constructors do not cover. Only the executable is timed.
    pub fn new(recipe: impl Fn(&mut Builder) -> Result<Executable> + 'static) -> Self {
        Self { recipe: Rc::new(recipe), arguments: Vec::new() }
    }

    /// The binary `name` of a package in `benches/programs`.
    pub fn rust(package: &'static str, name: &'static str) -> Self {
        Self::new(move |builder| {
            let folder = builder.release(&["--package", package, "--bin", name])?;
            Ok(Executable::new(folder.join(name)))
        })
    }

    /// The binary `name` of the package `collector`, as it is today, on the library of the first release.
    pub fn released(name: &'static str) -> Self {
        Self::new(move |builder| {
            let (folder, source) =
                (builder.release_checkout()?.join("benches"), "programs/collector/src");
            let today = repository("benches").join(source).join(".");
            builder.step(Command::new("cp").arg("-pR").arg(today).arg(folder.join(source)))?;
            builder
                .cargo_build(&folder, &["--release", "--package", "collector", "--bin", name])?;
            Ok(Executable::new(folder.join("target/release").join(name)))
        })
    }

    /// A C source in `benches/c` as the first release had it, with that release's header and library.
    pub fn released_c(source: &str) -> Self {
        let source = source.to_owned();
        Self::new(move |builder| {
            let checkout = builder.release_checkout()?;
            builder.cargo_build(&checkout, &["--release", "--package", "abi-runtime"])?;
            let library = checkout.join("target/release/libabi_runtime.a");
            builder.compile_c_in(&checkout, &source, Some(&library), &[])
        })
    }

    /// A C source in `benches/c`. The flags come last, so they may name libraries.
    pub fn c(source: &str, flags: &'static [&'static str]) -> Self {
        let source = source.to_owned();
        Self::new(move |builder| builder.compile_c(&source, None, flags))
    }

    /// A C source in `benches/c`, linked with the static library exactly as users build it.
    pub fn c_with_runtime(source: &str, flags: &'static [&'static str]) -> Self {
        let source = source.to_owned();
        Self::new(move |builder| {
            let library = builder.runtime_library()?;
            builder.compile_c(&source, Some(&library), flags)
        })
    }

    pub fn args(mut self, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Self {
        self.arguments.extend(arguments.into_iter().map(|argument| argument.as_ref().into()));
        self
    }
}

/// A command that is ready to be timed.
pub struct Executable {
    path: PathBuf,
    arguments: Vec<OsString>,
    variables: Vec<(&'static str, OsString)>,
    scratch: Option<PathBuf>,
}

impl Executable {
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), arguments: Vec::new(), variables: Vec::new(), scratch: None }
    }

    pub fn arg(mut self, argument: impl Into<OsString>) -> Self {
        self.arguments.push(argument.into());
        self
    }

    pub fn env(mut self, name: &'static str, value: impl Into<OsString>) -> Self {
        self.variables.push((name, value.into()));
        self
    }

    /// Passes a folder under [`output`], which is removed before each run.
    pub fn scratch_arg(mut self, folder: &str) -> Self {
        self.scratch = Some(output(folder));
        self.arg(output(folder))
    }

    pub fn reset(&self) -> io::Result<()> {
        self.scratch.iter().filter(|folder| folder.exists()).try_for_each(fs::remove_dir_all)
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.path);
        command.args(&self.arguments).envs(self.variables.iter().cloned());
        command
    }
}

/// Runs build steps, each only once however many rows ask for it.
#[derive(Default)]
pub struct Builder {
    done: HashSet<String>,
}

impl Builder {
    pub fn build(&mut self, program: &Program) -> Result<Executable> {
        let mut executable = (program.recipe)(self)?;
        executable.arguments.extend_from_slice(&program.arguments);
        Ok(executable)
    }

    pub fn step(&mut self, command: &mut Command) -> Result<()> {
        let text = format!("{command:?}");
        if !self.done.contains(&text) {
            let status =
                command.status().map_err(|error| format!("cannot start {text}: {error}"))?;
            if !status.success() {
                return Err(format!("{text} ended with {status}").into());
            }
            self.done.insert(text);
        }
        Ok(())
    }

    /// `cargo build` in the workspace at `folder`, into that workspace's own `target`.
    pub fn cargo_build(&mut self, folder: &Path, arguments: &[&str]) -> Result<()> {
        let mut command = Command::new(cargo());
        command.current_dir(folder).args(["build", "--quiet", "--target-dir", "target"]);
        self.step(command.args(arguments))
    }

    /// Builds part of this workspace, and returns the folder that holds the result.
    pub fn release(&mut self, selection: &[&str]) -> Result<PathBuf> {
        self.cargo_build(&repository("benches"), &[&["--release"], selection].concat())?;
        Ok(output("release"))
    }

    /// The files of [`RELEASE`], from the repository's history.
    fn release_checkout(&mut self) -> Result<PathBuf> {
        let (folder, archive) = (output(RELEASE), output("release.tar"));
        fs::create_dir_all(&folder)?;
        let mut git = Command::new("git");
        self.step(git.current_dir(repository("")).args(["archive", RELEASE, "-o"]).arg(&archive))?;
        self.step(Command::new("tar").arg("-xf").arg(archive).arg("-C").arg(&folder))?;
        Ok(folder)
    }

    pub fn runtime_library(&mut self) -> Result<PathBuf> {
        self.cargo_build(&repository(""), &["--release", "--package", "abi-runtime"])?;
        Ok(repository("target/release/libabi_runtime.a"))
    }

    /// Compiles with `$CC` or `cc`, against the runtime's headers.
    pub fn compile_c(
        &mut self,
        source: &str,
        rust_library: Option<&Path>,
        flags: &[&str],
    ) -> Result<Executable> {
        self.compile_c_in(&repository(""), source, rust_library, flags)
    }

    fn compile_c_in(
        &mut self,
        checkout: &Path,
        source: &str,
        rust_library: Option<&Path>,
        flags: &[&str],
    ) -> Result<Executable> {
        let source = checkout.join("benches/c").join(source);
        let variant =
            BuildHasherDefault::<DefaultHasher>::new().hash_one((&source, rust_library, flags));
        let stem = source.file_stem().unwrap_or_default().display();
        let executable = output(&format!("c/{stem}-{:08x}", variant as u32));
        fs::create_dir_all(output("c"))?;

        let mut command = Command::new(env::var_os("CC").unwrap_or("cc".into()));
        command
            .args(["-O2", "-g", "-Wall", "-Wextra", "-I"])
            .arg(checkout.join("abi-runtime/include"));
        command.arg(&source).arg("-o").arg(&executable);
        if let Some(library) = rust_library {
            command.arg(library).args(["-Wl,--gc-sections", "-lpthread", "-ldl", "-lm"]);
        }
        self.step(command.args(flags))?;
        Ok(Executable::new(executable))
    }
}
