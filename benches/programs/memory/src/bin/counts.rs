//! The counts' workloads on our pointers.

#[path = "../counts.rs"]
mod workloads;

use abi_core::rc::{Arc, Rc};

fn main() {
    workloads::main();
}
