//! The writers of headers and bindings. With `ABI_FUZZ_CC=gcc`, that compiler must accept each
//! header for this target.

#![no_main]

use abi_manifest::manifest::{CHeader, Language, Manifest};
use libfuzzer_sys::{Corpus, fuzz_mutator, fuzz_target};
use std::ffi::OsStr;
use std::io::Write;
use std::process::{Command, Stdio};

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    abi_fuzz::mutate(data, size, max_size, seed)
});

fuzz_target!(|bytes: &[u8]| -> Corpus {
    // Syntax errors would soon fill the corpus.
    let Ok(all) = Manifest::parse_all(bytes) else { return Corpus::Reject };
    for manifest in all {
        for language in [Language::Python, Language::CSharp, Language::Cdef] {
            _ = manifest.bindings(language);
        }
        if let Ok(header) = CHeader::new(&manifest).for_plugins().render()
            && let Some(compiler) = std::env::var_os("ABI_FUZZ_CC")
            && is_for_this_target(&manifest)
        {
            assert!(compiles(&compiler, &header), "the compiler refuses the header of\n{manifest}");
        }
    }
    Corpus::Keep
});

/// A header refuses other targets on purpose.
fn is_for_this_target(manifest: &Manifest) -> bool {
    let order = if cfg!(target_endian = "big") { "big" } else { "little" };
    manifest.to_string().contains(&format!("\ntarget pointer {} endian {order}\n", usize::BITS))
}

fn compiles(compiler: &OsStr, header: &str) -> bool {
    let mut command = Command::new(compiler);
    command.args(["-std=gnu11", "-fsyntax-only", "-w", "-xc", "-"]).stdin(Stdio::piped());
    let mut child = command.spawn().expect("the compiler starts");
    child.stdin.take().unwrap().write_all(header.as_bytes()).expect("the compiler reads");
    child.wait().unwrap().success()
}
