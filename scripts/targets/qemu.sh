# shellcheck shell=bash
# Runs the tests for another processor under qemu-user. The first argument names it.

# Compiler messages are the host's matter, and are those of one version of rustc.
declare -a packages=(--workspace --exclude abi-ui-tests) kinds=()
case $1 in
aarch64) debian=arm64 qemu=qemu-aarch64 ;;
i686)
    debian=i386 qemu=qemu-i386
    # The example needs Niflheim, and the samples in the docs show the numbers of a 64-bit target.
    packages+=(--exclude abi-examples)
    kinds=(--tests)
    ;;
esac
gnu=$1-linux-gnu
target=$1-unknown-linux-gnu
shift

declare -a for_cargo=()
while (($#)) && [[ $1 != -- ]]; do
    case $1 in
    -p* | --package*) packages=() ;;
    --test* | --lib | --doc | --bin* | --example* | --all-targets) kinds=() ;;
    esac
    for_cargo+=("$1")
    shift
done
# The tests that need clang or g++ run too, unless the caller chooses.
declare -a for_tests=("${@:2}")
[[ " $* " == *-ignored\ * ]] || for_tests+=(--include-ignored)
# Valgrind cannot run the target's programs. These are the tests that always use it.
for_tests+=(--skip under_valgrind --skip nothing_leaks_or_is_freed_twice --skip a_faulty_access_does_not_go_ahead)
for_tests+=(--skip no_block_is_left_after_a_shutdown)
# Those of the Lox example's peak memory would measure qemu.
for_tests+=(--skip tests::memory::)
# This one waits for a thread's state in /proc/self/stat, a file that qemu makes up.
for_tests+=(--skip after_the_main_thread_has_ended)

# Debian's standard libraries are for its own rustc. Its cargo is not needed.
install_packages rustc-web "libstd-rust-web-dev:$debian" "gcc-$gnu" "g++-$gnu" clang lld qemu-user bsdutils pkg-config

# A cross gcc looks for lld under the target's name.
mkdir -p "$CARGO_TARGET_DIR/bin"
ln -sf "$(command -v ld.lld)" "$CARGO_TARGET_DIR/bin/$gnu-ld.lld"
PATH=$CARGO_TARGET_DIR/bin:$PATH

variable=${target^^}
variable=CARGO_TARGET_${variable//-/_}
export RUSTC=/usr/bin/rustc RUSTDOC=/usr/bin/rustdoc
export "${variable}_LINKER=$gnu-gcc" "${variable}_RUNNER=$qemu"
export ABI_TEST_TARGET=$target ABI_TEST_RUNNER=$qemu
export CC=$gnu-gcc CXX=$gnu-g++ CLANG="clang --target=$gnu" STRIP=$gnu-strip

((${#packages[@]} == 0)) || step cargo build --target "$target" --workspace
step cargo test --target "$target" "${packages[@]}" "${kinds[@]}" "${for_cargo[@]}" -- "${for_tests[@]}"
