//! `abi_runtime::synoema`, as a crate of its own so that it shares no object file with another ABI.

#[cfg(target_pointer_width = "64")]
#[path = "mod.rs"]
pub mod synoema;
