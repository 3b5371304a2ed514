# shellcheck shell=bash
# Type-checks for targets whose programs cannot run here, and has clang check their layouts.

declare -a targets=("${@:2}")
((${#targets[@]})) ||
    targets=(x86_64-pc-windows-msvc aarch64-apple-darwin x86_64-unknown-linux-musl powerpc64-unknown-linux-gnu)

# Nothing is linked, so the C that build scripts compile is not needed, nor the target's headers.
skip_c_for() {
    export "CC_${1//-/_}=$PWD/scripts/targets/no-compiler" "AR_${1//-/_}=$PWD/scripts/targets/no-compiler"
    # The `cc` crate would run the stand-in through a wrapper such as sccache, which refuses it.
    unset RUSTC_WRAPPER
}

install_packages clang
use_rust_for "${targets[@]}"
for target in "${targets[@]}"; do
    skip_c_for "$target"
    # The package that is left out is a test that links a Swift program.
    declare -a choice=(--workspace --exclude swift-both-ways --all-features)
    [[ $target != *-windows-* ]] || choice+=(--all-targets)
    step cargo check --locked --keep-going --target "$target" "${choice[@]}"
    # Those that are checked in are for 64 bits and little-endian.
    if [[ $target == x86_64-* || $target == aarch64-* ]]; then
        for header in abi-runtime/include/*.h examples/*/*.h; do
            [[ $target:$header != *-windows-*/swift.h ]] || continue # It refuses Windows.
            compile_header "$header" clang --target="$target" -ffreestanding
        done
    fi
done
for target in "${targets[@]}"; do
    [[ $target == *-musl ]] || step check_random_types "$target" clang --target="$target" -ffreestanding
done
