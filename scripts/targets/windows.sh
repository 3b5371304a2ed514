# shellcheck shell=bash
# Runs tests, C clients and plugins for Windows under Wine.

target=x86_64-pc-windows-gnu
gcc=x86_64-w64-mingw32-gcc
built=$CARGO_TARGET_DIR/$target/debug

set_up_wine() {
    export WINEPREFIX=$CARGO_TARGET_DIR/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winedbg.exe='
    local library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
    [[ -d $WINEPREFIX ]] || wine wineboot --init
    # Rust's std takes random bytes from a library that Debian 12's Wine lacks.
    [[ -f $library ]] || "$gcc" -shared -xc - -o "$library" -ladvapi32 <<'C'
unsigned char SystemFunction036(void *bytes, unsigned long count);
int ProcessPrng(void *bytes, unsigned long long count) { return SystemFunction036(bytes, count); }
C
    # Otherwise each program would start the server and its services, and wait for them.
    wineserver --wait
    wineserver --persistent
    trap 'wineserver --kill' EXIT
    wine wineboot >/dev/null 2>&1
}

rust_tests() {
    local -x CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine
    # These expect a thread's destructors in the order of that thread's first uses, and a thread-local
    # that stays dropped. MinGW has neither; abi-core/tests/thread_exit.rs arranges both orders there.
    local -a skipped=(--skip a_root_alone_ends_with_the_heap --skip a_call_during_thread_exit_is_a_soft_error)
    cargo test --locked --no-fail-fast --target "$target" --package abi-core --package abi-runtime --package abi-runtime-x07 --tests \
        --features abi-core/allocator-api2,abi-core/load,abi-runtime/x07-backend -- "${skipped[@]}"
}

# These tests run on Linux, where the compilers are. What they build and run is for Windows.
client_tests() {
    local -x ABI_TEST_TARGET=$target ABI_TEST_RUNNER=wine HOST_CC=gcc CC="$gcc -include $PWD/tests/c/mingw.h"
    # On Windows, `win64` is the default convention, and a header refuses Swift's functions.
    local -a skipped=(--skip calling_conventions_are_part --skip swift::)
    # These run in the test's own process, or are written for Linux's convention, files and libraries.
    skipped+=(--skip one_heap:: --skip compiled:: --skip resident_memory --skip the_shared_library --skip backend::)
    cargo test --locked --no-fail-fast --package abi-tests --test={headers,niflheim,synoema,x07} -- "${skipped[@]}"
    cargo test --locked --package abi-tests --test plugins -- releases::in_debug_builds
}

a_stripped_library() {
    cargo build --locked --target "$target" --package abi-notes
    x86_64-w64-mingw32-strip --strip-all -o "$built/examples/notes.dll" "$built/notes.dll"
    [[ $(abi diff examples/notes/abi.lock "$built/examples/notes.dll") == 'no changes' ]]
    abi header "$built/examples/notes.dll" | diff - examples/notes/notes.h
    "$gcc" -Wall -Werror examples/notes/client.c "$built/examples/notes.dll" -o "$built/examples/client.exe"
    wine "$built/examples/client.exe" | grep '13 bytes left to do'
}

# Takes a file, and what the host must say as it refuses it.
refuses() {
    local said
    ! said=$(wine "$built/examples/plugins.exe" "$1" 2>&1) || fail "$1 was loaded"
    [[ $said == *"$2"* ]] || fail "$1 was refused for another cause: $said"
}

plugins() {
    local folder=$built/examples
    cargo build --locked --target "$target" --package abi-example-plugins --examples
    abi header --plugin "$folder/drums.dll" >"$folder/synth.h"
    "$gcc" -Wall -Werror -shared -I "$folder" examples/plugins/clicks.c -o "$folder/clicks.dll"
    wine "$folder/plugins.exe" "$folder"/{waves,drums,clicks}.dll | diff - examples/plugins/expected.txt
    refuses "$folder/notes.dll" 'notes'
    cp "$folder/drums.dll" "$folder/waves"
    refuses "$folder/waves" 'it has no extension'
}

install_packages gcc-mingw-w64-x86-64-win32 wine wine64
use_rust_for "$target"
step set_up_wine
step rust_tests
step check_random_types "$target" "$gcc"
step a_stripped_library
step plugins
step client_tests
