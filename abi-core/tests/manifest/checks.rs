//! The one-line checks, and the files that they write.

use crate::{ROUTES, edited, parse, text};
use abi_core::manifest::{CHeader, write_lock};
use std::panic::{UnwindSafe, catch_unwind};
use std::{env, fs};
use tempfile::tempdir;

fn failure(check: impl FnOnce() + UnwindSafe) -> String {
    *catch_unwind(check).expect_err("the check passed").downcast().unwrap()
}

/// Someone who accepts a change may run every test with the variable set.
fn is_updating() -> bool {
    env::var_os("ABI_UPDATE").is_some()
}

#[test]
fn a_lock_refuses_breaking_changes_only() {
    if is_updating() {
        return;
    }
    let folder = tempdir().unwrap();
    let lock = folder.path().join("routes.abi");
    let message = failure(|| parse(ROUTES).assert_lock(&lock));
    assert!(message.contains("routes.abi") && message.contains("ABI_UPDATE=1"), "{message}");

    let saved = text("") + ROUTES;
    fs::write(&lock, &saved).unwrap();
    parse(ROUTES).assert_lock(&lock);
    parse(&edited("\nend", "fn more()\nend")).assert_lock(&lock);
    let message = failure(|| parse(&edited("= 64", "= 32")).assert_lock(&lock));
    assert!(message.contains("breaking: MAX_STOPS: value 64 became 32"), "{message}");
    let message = failure(|| parse(&edited("abi routes", "abi ways")).assert_lock(&lock));
    assert!(message.contains("has no ABI `ways`"), "{message}");
    assert_eq!(fs::read_to_string(&lock).unwrap(), saved);
}

#[test]
fn a_stale_header_is_named_with_its_line() {
    if is_updating() {
        return;
    }
    let (folder, manifest) = (tempdir().unwrap(), parse(ROUTES));
    let (path, header) = (folder.path().join("routes.h"), manifest.c_header().unwrap());
    fs::write(&path, format!("\u{feff}{}", header.replace('\n', " \r\n"))).unwrap();
    CHeader::new(&manifest).assert_file(&path);

    fs::write(&path, header.replace("uint32_t weight", "float weight")).unwrap();
    let line = 1 + header.lines().position(|line| line.contains("uint32_t weight")).unwrap();
    let message = failure(|| CHeader::new(&manifest).assert_file(&path));
    assert!(message.contains(&format!("line {line} on\n  file:     float weight;")), "{message}");
}

#[test]
fn only_a_lock_file_is_replaced() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("file");
    for precious in
        [b"\x7fELF\x02\x01\xff".as_slice(), b"fn main() {}", b"Starts with `abi-manifest`."]
    {
        fs::write(&path, precious).unwrap();
        let error = write_lock(&path, &[parse(ROUTES)]).unwrap_err();
        assert!(error.to_string().contains("not a lock file"), "{error}");
        assert_eq!(fs::read(&path).unwrap(), precious);
    }
    for damaged in [format!("<<<<<<< HEAD\n{ROUTES}"), ROUTES[..40].into(), "\n".into()] {
        fs::write(&path, damaged).unwrap();
        write_lock(&path, &[parse(ROUTES)]).unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), ROUTES);
    }
}

#[test]
#[cfg(unix)]
fn a_file_is_replaced_whole_and_keeps_its_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempdir().unwrap();
    let (real, link) = (folder.path().join("real"), folder.path().join("link"));
    fs::write(&real, text("")).unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&real, &link).unwrap();
    let reader = fs::File::open(&real).unwrap();

    write_lock(&link, &[parse(ROUTES)]).unwrap();
    assert_eq!(std::io::read_to_string(reader).unwrap(), text(""));
    assert_eq!(fs::read_to_string(&real).unwrap(), ROUTES);
    assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o640);
    assert!(link.is_symlink());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}
