//! The `abi` command: diff, lock and inspect the ABI of a built library.

mod arguments;
mod report;
mod show;
mod style;
mod unlisted;

use abi_core::manifest::{CHeader, CallLowering, Diff, Manifest, write_lock};
use arguments::{Arguments, Command, Comparison, Library};
use clap::{CommandFactory, Parser};
use std::error::Error;
use std::fs;
use std::io::{self, Write};
use std::process::ExitCode;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// What a command has to say.
struct Output {
    text: String,
    /// Whether a comparison found what it was asked to refuse.
    has_failed: bool,
}

impl From<String> for Output {
    fn from(text: String) -> Self {
        Self { text, has_failed: false }
    }
}

fn main() -> ExitCode {
    let outcome = run(Arguments::parse().command).and_then(|output| {
        let mut stdout = io::stdout().lock();
        match stdout.write_all(output.text.as_bytes()).and_then(|()| stdout.flush()) {
            // A reader that has seen enough does not change the verdict.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(format!("cannot write the output: {error}").into())
            }
            _ => Ok(ExitCode::from(u8::from(output.has_failed))),
        }
    });
    outcome.unwrap_or_else(|error| {
        // There is nowhere left to report a failure to write this.
        let _ = writeln!(io::stderr(), "abi: {error}");
        ExitCode::from(2)
    })
}

fn run(command: Command) -> Result<Output> {
    match command {
        Command::Diff { old, new, comparison } => {
            let old = read(&Library { path: old, abi: comparison.abi.clone() })?;
            compare(old, Manifest::read(new)?, &comparison)
        }
        Command::Check { library, lock, comparison, unlisted } => {
            let locked = read(&Library { path: lock.clone(), abi: comparison.abi.clone() })?;
            let built = Manifest::read(&library)?;
            let is_denied = unlisted::report(&library, &built, &unlisted)?;
            let mut output = compare(locked, built, &comparison)?;
            if output.has_failed && !comparison.json {
                let (library, lock) = (library.display(), lock.display());
                output.text += &format!("To accept this, run: abi lock {library} {lock}\n");
            }
            output.has_failed |= is_denied;
            Ok(output)
        }
        Command::Lock { library, lock, unlisted } => {
            let built = Manifest::read(&library.path)?;
            if unlisted::report(&library.path, &built, &unlisted)? {
                return Ok(Output { text: String::new(), has_failed: true });
            }
            write_lock(&lock, &chosen(built, &library)?)
                .map_err(|error| format!("cannot write {}: {error}", lock.display()))?;
            Ok(String::new().into())
        }
        Command::Header { library, plugin } => {
            let manifests = read(&library)?;
            let headers = manifests.iter().map(CHeader::new);
            let headers = headers.map(|it| if plugin { it.for_plugins() } else { it }.render());
            Ok(headers.collect::<std::result::Result<Vec<_>, _>>()?.join("\n").into())
        }
        Command::Bindings { lang, library } => {
            let bindings = only(&read(&library)?)?.bindings(lang.into())?;
            for warning in bindings.warnings() {
                // The source has each as a comment too.
                let _ = writeln!(io::stderr(), "abi: warning: {warning}");
            }
            Ok(bindings.source().to_owned().into())
        }
        Command::Llvm { library, arch } => {
            let lowering = arch.map_or(CallLowering::Scalars, CallLowering::from);
            llvm(&read(&library)?, lowering).map(Output::from)
        }
        Command::Show { library, name } => {
            show::layouts(&read(&library)?, name.as_deref()).map(Output::from)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "abi", &mut script);
            Ok(String::from_utf8(script)?.into())
        }
        Command::Man { folder } => {
            fs::create_dir_all(&folder)
                .and_then(|()| clap_mangen::generate_to(Arguments::command(), &folder))
                .map_err(|error| format!("cannot write to {}: {error}", folder.display()))?;
            Ok(String::new().into())
        }
    }
}

fn read(library: &Library) -> Result<Vec<Manifest>> {
    chosen(Manifest::read(&library.path)?, library)
}

fn chosen(mut manifests: Vec<Manifest>, library: &Library) -> Result<Vec<Manifest>> {
    if let Some(wanted) = &library.abi {
        let all = names(&manifests);
        manifests.retain(|manifest| manifest.name() == wanted);
        if manifests.is_empty() {
            let path = library.path.display();
            return Err(format!("{path} has no ABI `{wanted}`; it has {all}").into());
        }
    }
    Ok(manifests)
}

fn names(manifests: &[Manifest]) -> String {
    manifests.iter().map(Manifest::name).collect::<Vec<_>>().join(", ")
}

fn compare(old: Vec<Manifest>, mut new: Vec<Manifest>, comparison: &Comparison) -> Result<Output> {
    new.retain(|manifest| comparison.abi.as_ref().is_none_or(|abi| manifest.name() == abi));
    let diff = Diff::of_libraries(&old, &new)?;
    let text = match comparison.json {
        true => report::json(&diff),
        false => report::text(&diff, old.len() > 1 || new.len() > 1),
    };
    // The process is about to end, and freeing large manifests piece by piece is slow.
    std::mem::forget((old, new));
    Ok(Output { text, has_failed: diff.is_breaking() || (comparison.exact && !diff.is_empty()) })
}

/// Two ABIs may define one type, which a module must not.
fn only(manifests: &[Manifest]) -> Result<&Manifest> {
    match manifests {
        [only] => Ok(only),
        _ => Err(format!("choose one ABI with --abi: {}", names(manifests)).into()),
    }
}

fn llvm(manifests: &[Manifest], lowering: CallLowering) -> Result<String> {
    let manifest = only(manifests)?;
    manifest.llvm_ir(lowering).map_err(|error| match lowering {
        CallLowering::Scalars if manifest.llvm_ir(CallLowering::SysV64).is_ok() => {
            format!("{error}; choose one with --arch").into()
        }
        _ => error.into(),
    })
}
