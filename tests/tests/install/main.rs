//! `scripts/install`, and C programs that know nothing but what pkg-config tells them.

#![cfg(all(
    target_os = "linux",
    target_env = "gnu",
    any(target_arch = "x86_64", target_arch = "aarch64")
))]

use abi_tests::{Outcome, repository, target_command};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};
use tempfile::TempDir;

const PRINTED: &str = "1 2 3 4 5";
const SHARED: &str = "$(pkg-config --cflags --libs abi-runtime)";
const STATIC: &str = "$(pkg-config --static --cflags --libs abi-runtime)";

/// A folder to work in, whose path has no symbolic link.
struct Site {
    path: PathBuf,
    _folder: TempDir,
}

impl Site {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        Self { path: folder.path().canonicalize().unwrap(), _folder: folder }
    }

    fn installer(&self, arguments: &[&str]) -> Command {
        let mut script = Command::new(repository().join("scripts/install"));
        script.current_dir(&self.path).env_remove("DESTDIR");
        script.env("CARGO", env!("CARGO")).env("CARGO_TARGET_DIR", env!("CARGO_TARGET_TMPDIR"));
        script.args(env::var("ABI_TEST_TARGET").map(|triple| format!("--target={triple}")));
        script.args(arguments);
        script
    }

    /// Runs a line of shell, in which pkg-config sees only what is in `libdir`.
    #[track_caller]
    fn shell(&self, libdir: &Path, line: &str) -> String {
        let mut shell = Command::new("sh");
        shell.current_dir(&self.path).args(["-ec", line]).env_remove("PKG_CONFIG_PATH");
        shell.env("PKG_CONFIG_LIBDIR", libdir.join("pkgconfig"));
        Outcome::of(shell.env("CLIENT", repository().join("tests/c/install/client.c"))).success()
    }

    /// `eval` reads the backslashes that pkg-config puts before spaces.
    #[track_caller]
    fn link(&self, libdir: &Path, name: &str, flags: &str) -> Command {
        let compile = r#"${CC:-gcc} -Wall -Wextra -Werror '"$CLIENT"'"#;
        self.shell(libdir, &format!(r#"eval {compile} -o {name} "{flags}""#));
        let mut program = target_command(self.path.join(name));
        program.env_remove("LD_LIBRARY_PATH");
        program
    }

    fn files(&self) -> Vec<String> {
        let listing = self.shell(&self.path, "find . ! -type d | LC_ALL=C sort");
        listing.lines().map(|line| line[2..].to_owned()).collect()
    }
}

#[test]
#[ignore = "needs pkg-config"]
fn a_client_links_each_way_from_a_relative_prefix_with_spaces() {
    let site = Site::new();
    // The second time, nothing is built and every file is there already.
    for _ in 0..2 {
        Outcome::of(&mut site.installer(&["--prefix", "./my tools/abi/"])).success();
    }
    let libdir = site.path.join("my tools/abi/lib");
    let version = site.shell(&libdir, "pkg-config --modversion abi-runtime");
    assert_eq!(version.trim(), env!("CARGO_PKG_VERSION"));

    let mut shared = site.link(&libdir, "shared", SHARED);
    let with_archive = format!("-Wl,--as-needed -l:libabi_runtime.a {STATIC}");
    let mut with_archive = site.link(&libdir, "with-archive", &with_archive);
    let mut all_static = site.link(&libdir, "all-static", &format!("-static {STATIC}"));

    // A program needs the library by its soname, and not the link that is for linkers.
    fs::remove_file(libdir.join("libabi_runtime.so")).unwrap();
    assert_eq!(Outcome::of(shared.env("LD_LIBRARY_PATH", &libdir)).success(), PRINTED);

    fs::remove_dir_all(&libdir).unwrap();
    let missing = Outcome::of(&mut shared).stderr;
    assert!(missing.contains("libabi_runtime.so.0: cannot open"), "{missing}");
    assert_eq!(Outcome::of(&mut with_archive).success(), PRINTED);
    assert_eq!(Outcome::of(&mut all_static).success(), PRINTED);
}

#[test]
#[ignore = "needs pkg-config"]
fn a_staged_tree_works_once_it_is_moved_into_place() {
    let site = Site::new();
    let prefix = site.path.join("final");
    let mut installer = site.installer(&["--libdir=lib64", "--prefix"]);
    Outcome::of(installer.arg(&prefix).env("DESTDIR", "stage")).success();

    let staged = format!("stage{}", prefix.display());
    let expected = [
        "include/abi-runtime/niflheim.h",
        "include/abi-runtime/sailfin.h",
        "include/abi-runtime/swift.h",
        "include/abi-runtime/synoema.h",
        "include/abi-runtime/x07_abi_v2.h",
        "lib64/libabi_runtime.a",
        "lib64/libabi_runtime.so",
        "lib64/libabi_runtime.so.0",
        concat!("lib64/libabi_runtime.so.", env!("CARGO_PKG_VERSION")),
        "lib64/pkgconfig/abi-runtime.pc",
    ];
    assert_eq!(site.files(), expected.map(|file| format!("{staged}/{file}")));

    fs::rename(site.path.join(staged), &prefix).unwrap();
    let libdir = prefix.join("lib64");
    let mut client = site.link(&libdir, "client", SHARED);
    assert_eq!(Outcome::of(client.env("LD_LIBRARY_PATH", &libdir)).success(), PRINTED);
}

#[test]
fn bad_input_is_named_and_nothing_is_written() {
    let site = Site::new();
    fs::write(site.path.join("file"), "").unwrap();
    let refused = |installer: &mut Command, cause: &str| {
        let Outcome { status, stdout, stderr } = Outcome::of(installer);
        assert_eq!((status.code(), &*stdout), (Some(1), ""), "{stderr}");
        assert!(stderr.starts_with("install: ") && stderr.contains(cause), "{stderr}");
    };
    let installer = |arguments: &[&str]| site.installer(&[&["--prefix=here"], arguments].concat());
    for (arguments, cause) in [
        (&["--prefix"][..], "--prefix needs a value"),
        (&["--prefix="], "--prefix needs a value"),
        (&["--prefix", "--sudo"], "--prefix needs a value"),
        (&["--perfix=here"], "unknown argument '--perfix=here'"),
        (&["--prefix=file/below"], "file' is not a folder"),
        (&["--libdir=../file"], "file' is not a folder"),
        (&["--prefix=c#"], "pkg-config cannot use"),
        (&["--libdir=two\nlines"], "pkg-config cannot use"),
        (&["--features=x07,x08"], "there is no ABI 'x08'"),
        (&["--features= "], "names no ABI"),
        (&["--target=i686-unknown-linux-gnu"], "cannot install for i686-unknown-linux-gnu"),
    ] {
        refused(&mut installer(arguments), cause);
    }
    refused(installer(&[]).env("CARGO", site.path.join("absent")), "cargo is not on the PATH");
    assert_eq!(site.files(), ["file"]);
}
