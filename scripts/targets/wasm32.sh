# shellcheck shell=bash
# Runs tests and the Lox example under Node, with and without WASI.

# Node 20 can crash in its fast calls into WASI.
node=(node --no-warnings --no-turbo-fast-api-calls "$PWD/scripts/targets/node.mjs")

# The module is stripped, and its manifest must still give a header that clang agrees with.
portable_checks() {
    local module=$CARGO_TARGET_DIR/$1/debug/abi_portable_tests.wasm
    cargo rustc --locked --target "$1" --package abi-portable-tests --features std --crate-type cdylib -- -Cstrip=symbols
    "${node[@]}" "$module"
    abi header "$module" >"$module.h"
    grep 'portable_riders(' "$module.h"
    compile_header "$module.h" clang --target=wasm32 -ffreestanding
}

# Many tests of the other suites start threads or catch panics, and WASI can do neither.
wasi_tests() {
    local -x CARGO_TARGET_WASM32_WASIP1_RUNNER=${node[*]}
    cargo test --locked --no-fail-fast --target wasm32-wasip1 --package abi-core --test={layout,trace}
}

# Each line that a script must print stands in a comment that starts with an arrow.
lox_scripts() {
    local script
    cargo build --locked --target wasm32-wasip1 --package abi-examples --example lox
    for script in examples/lox/tests/*.lox; do
        "${node[@]}" "$CARGO_TARGET_DIR/wasm32-wasip1/debug/examples/lox.wasm" "$script" |
            diff - <(sed -n 's|.*// => ||p' "$script")
        echo "$script ... ok"
    done
}

command -v node >/dev/null || install_packages nodejs
install_packages clang
use_rust_for wasm32-unknown-unknown wasm32-wasip1
for target in wasm32-unknown-unknown wasm32-wasip1; do
    step cargo check --locked --target "$target" --package abi-core --all-features
    step portable_checks "$target"
done
step lox_scripts
step wasi_tests
