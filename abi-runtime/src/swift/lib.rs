//! `abi_runtime::swift`, as a crate of its own so that it shares no object file with another ABI.

#[path = "mod.rs"]
pub mod swift;
