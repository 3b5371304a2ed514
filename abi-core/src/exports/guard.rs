//! The library's half of the start-up guard. The other half is a constructor in the C header.

use super::Abi;
use crate::system::stop;

/// Ends the process unless a client's header has this ABI's version and hash.
pub fn check_header(abi: &Abi, version: u32, hash: u64) {
    if (version, hash) != (abi.version(), abi.hash()) {
        stop(format_args!(
            "[{}] ABI mismatch: the library has version {}, hash {:#018x}, but a client was \
             compiled for version {version}, hash {hash:#018x}; rebuild it with the library's header",
            abi.name(),
            abi.version(),
            abi.hash(),
        ));
    }
}
