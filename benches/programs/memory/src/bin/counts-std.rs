//! The counts' workloads on the standard library's pointers.

#[path = "../counts.rs"]
mod workloads;

use std::{rc::Rc, sync::Arc};

fn main() {
    workloads::main();
}
