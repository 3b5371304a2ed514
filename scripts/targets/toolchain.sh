# shellcheck shell=bash
# Finds or builds the standard libraries of other targets.

# Makes cargo use a rustc that has these targets: yours if it does, and otherwise Debian's, with
# libraries that are built once.
use_rust_for() {
    local target
    for target in "$@"; do
        compgen -G "$("${RUSTC:-rustc}" --print target-libdir --target "$target" 2>/dev/null)/libcore-*" >/dev/null ||
            { use_debian_rust_for "$@"; return; }
    done
}

use_debian_rust_for() {
    local target sysroot host
    install_packages rustc-web cargo-web rust-web-src lld-19
    sysroot=$CARGO_TARGET_DIR/sysroot-$(/usr/bin/rustc --version | cut -d' ' -f2)
    host=$(/usr/bin/rustc --print host-tuple)
    if [[ ! -x $sysroot/bin/rustc ]]; then
        mkdir -p "$sysroot/bin" "$sysroot/lib/rustlib/$host/bin"
        ln -sfn "/usr/lib/rustlib/$host/lib" "$sysroot/lib/rustlib/$host/lib"
        ln -sf /usr/bin/lld-19 "$sysroot/lib/rustlib/$host/bin/rust-lld"
        # A flag would not reach the build scripts and tests that run rustc themselves.
        printf '#!/bin/sh\nexec /usr/bin/rustc --sysroot=%q "$@"\n' "$sysroot" >"$sysroot/bin/rustc"
        chmod +x "$sysroot/bin/rustc"
    fi
    for target in "$@"; do
        [[ -d $sysroot/lib/rustlib/$target ]] || step build_standard_library "$target" "$sysroot"
    done
    export RUSTC=$sysroot/bin/rustc
}

build_standard_library() {
    local target=$1 sysroot=$2 crates=std,panic_abort,test name
    local work=$sysroot/work-$target
    local -x RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 RUSTFLAGS='-Zforce-unstable-if-unmarked -Cembed-bitcode=yes'
    [[ $target != *-none* ]] || crates=core,alloc
    mkdir -p "$work/src" "$work/done/lib"
    echo '#![no_std]' >"$work/src/lib.rs"
    printf '[workspace]\n[package]\nname = "empty"\nedition = "2024"\n[profile.release]\nopt-level = 0\n' >"$work/Cargo.toml"
    /usr/bin/cargo build --quiet --release -Zbuild-std="$crates" --target "$target" \
        --manifest-path "$work/Cargo.toml" --target-dir "$work/target"
    find "$work/target/$target/release/deps" -name 'lib*' ! -name 'libempty-*' -exec mv -t "$work/done/lib" {} +
    if [[ $target == *-windows-gnu ]]; then
        for name in rsbegin rsend; do
            "$RUSTC" --target "$target" --emit=obj -o "$work/done/lib/$name.o" "/usr/lib/rustlib/src/rust/library/rtstartup/$name.rs"
        done
    fi
    [[ $target != *-wasip1 ]] || add_wasi_libc "$work/done/lib/self-contained"
    mv "$work/done" "$sysroot/lib/rustlib/$target"
    rm -r "$work"
}

# Rust's std needs the functions with which a later wasi-libc refuses to start a thread.
add_wasi_libc() {
    install_packages wasi-libc clang llvm
    cp -r /usr/lib/wasm32-wasi "$1"
    clang --target=wasm32-wasi -w -c -xc - -o "$1/threads.o" <<'C'
enum { ENOTSUP = 58 };
int pthread_attr_init(void *attributes) { return 0; }
int pthread_attr_destroy(void *attributes) { return 0; }
int pthread_attr_setstacksize(void *attributes, unsigned long size) { return 0; }
int pthread_create(void *thread, void *attributes, void *start, void *argument) { return ENOTSUP; }
int pthread_detach(void *thread) { return ENOTSUP; }
int pthread_join(void *thread, void *result) { return ENOTSUP; }
C
    llvm-ar rs "$1/libc.a" "$1/threads.o"
}
