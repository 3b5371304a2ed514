//! The files in `format-1` are frozen: every version reads them whole, and writes them again byte
//! for byte. They are compiled in, so nothing here can change them, with `ABI_UPDATE=1` or without.
//!
//! | File | Holds |
//! |---|---|
//! | `sample.abi`, `x86-64.abi` | What `abi!` embeds for the declarations |
//! | `provided.abi` | The same for the library's own types, whose docs alone may change |
//! | `big-endian.abi` | What only another target or another producer gives |
//! | `abi.lock` | All four, as a lock file |
//! | `hashes.txt` | `layout_hash` of types in the sample |

#[cfg(all(target_pointer_width = "64", target_endian = "little"))]
mod declarations;
mod definition;
mod format_2;
#[cfg(all(target_pointer_width = "64", target_endian = "little"))]
mod producing;
mod reading;

const BIG_ENDIAN: &str = include_str!("format-1/big-endian.abi");
const SAMPLE: &str = include_str!("format-1/sample.abi");
const PROVIDED: &str = include_str!("format-1/provided.abi");
const X86_64: &str = include_str!("format-1/x86-64.abi");
const LOCK: &str = include_str!("format-1/abi.lock");

/// In the order of the lock file.
const MANIFESTS: [&str; 4] = [BIG_ENDIAN, SAMPLE, PROVIDED, X86_64];

/// Each hash, and its type as a manifest spells it.
fn golden_hashes() -> Vec<(u64, &'static str)> {
    let lines = include_str!("format-1/hashes.txt").lines();
    let pairs = lines.map(|line| line.split_once(' ').unwrap());
    pairs.map(|(hash, ty)| (u64::from_str_radix(hash, 16).unwrap(), ty)).collect()
}
