# shellcheck shell=bash
# Runs tests/portable on an emulated Cortex-M3, and builds abi-core for a core that has no atomics.

command -v qemu-system-arm >/dev/null || install_packages qemu-system-arm
use_rust_for thumbv7m-none-eabi thumbv6m-none-eabi
for features in '' alloc; do
    step cargo check --locked --target thumbv6m-none-eabi --package abi-core --no-default-features --features "$features"
done
cd tests/portable/board || exit
step cargo build --locked --release
# A fault leaves the processor in a loop.
step timeout 300 cargo run --locked --release
