//! The build script of the peers. It copies the workloads, and changes only the attributes and
//! lifetimes that differ for that peer. Each peer's `main.rs` supplies the rest of our API.

use std::path::Path;
use std::{env, fs, io};

const WORKLOADS: &str = "../collector/src/workloads";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={WORKLOADS}");
    let adapt = match env!("CARGO_PKG_NAME") {
        "collector-gc-arena" => for_gc_arena,
        _ => for_dumpster,
    };
    let folder = Path::new(&env::var_os("OUT_DIR").unwrap()).join("workloads");
    fs::create_dir_all(&folder)?;
    for entry in fs::read_dir(WORKLOADS)? {
        let entry = entry?;
        let source = fs::read_to_string(entry.path())?;
        fs::write(folder.join(entry.file_name()), adapt(&source))?;
    }
    let module = format!("#[path = {:?}] mod workloads;", folder.join("mod.rs"));
    fs::write(folder.with_file_name("declaration.rs"), module)
}

/// The names of the types with a brand.
fn branded_types(source: &str) -> impl Iterator<Item = &str> {
    source.lines().filter_map(|line| {
        let line = line.trim_start_matches("pub ");
        let rest = line.strip_prefix("struct ").or(line.strip_prefix("enum "))?;
        Some(rest.split_once("<'gc>")?.0)
    })
}

fn for_gc_arena(source: &str) -> String {
    let derived = source.replace("Trace)]", "Trace)] #[collect(no_drop)]");
    let derived = derived.replace("#[trace(skip)]", "#[collect(require_static)]");
    branded_types(source).fold(derived, |source, name| {
        source
            + &format!(
                "impl<'a> gc_arena::Rootable<'a> for {name}<'_> {{ type Root = {name}<'a>; }}"
            )
    })
}

/// dumpster has no brand. It cannot skip a field, so that field's type derives the trait too.
fn for_dumpster(source: &str) -> String {
    let removed = ["<'gc>", "<'_>", "<'static>", "'gc, ", "'_, ", "#[trace(skip)]"];
    let source = removed.iter().fold(source.to_owned(), |source, text| source.replace(text, ""));
    source.replace("struct Buffer", "#[derive(Trace)] struct Buffer")
}
