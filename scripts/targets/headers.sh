# shellcheck shell=bash
# A header asserts each size, alignment and offset, so to compile it compares them with C's.

# Runs this checkout's `abi` command.
abi() {
    cargo run --quiet --locked --package abi-cli -- "$@"
}

# Takes a header, then a compiler and its flags.
compile_header() {
    echo "#include \"$1\"" | "${@:2}" -fsyntax-only -Wall -Wextra -Werror -xc -std=c11 -
}

# Takes a target, then a compiler and its flags. The manifest of the generated types comes out of an
# object file, so it has rustc's layouts for that target.
check_random_types() {
    local object=$CARGO_TARGET_DIR/$1/random.o
    cargo rustc --quiet --locked --target "$1" --package abi-generated-tests --test random -- \
        --emit=obj="$object" -Ccodegen-units=1 -Clinker=true -Cdebuginfo=0 -Cstrip=none
    abi header "$object" >"$object.h"
    compile_header "$object.h" "${@:2}"
}
