//! The `abi` command.

fn main() {}
