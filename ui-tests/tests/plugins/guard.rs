abi_core::abi! { WORDY { name: "wordy", version: 1, guard: "yes" } }

fn main() {}
