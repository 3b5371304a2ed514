//! What both hosts run.

use std::hint::black_box;
use std::path::Path;

const CALLS: u64 = 1 << 28;

/// Calls a method that only adds, on an object whose type the optimiser cannot know.
#[inline(never)]
pub fn call<T>(mut object: T, add: impl Fn(&mut T, u64) -> u64) -> u64 {
    let object = black_box(&mut object);
    (0..CALLS).fold(0, |all, amount| all ^ add(object, amount))
}

/// Opens each library in the folder, and sums what `open` gets from it. Each is a file of its own,
/// since the loader answers a second request for one at once.
pub fn open_each(folder: &str, open: impl Fn(&Path) -> u64) -> u64 {
    let files = std::fs::read_dir(folder).expect("a folder of plugins");
    files.map(|file| open(&file.expect("a plugin").path())).sum()
}
