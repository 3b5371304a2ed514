# shellcheck shell=bash
# Functions that the scripts and CI share.

fail() {
    echo "${0##*/}: $*" >&2
    exit 1
}

# Runs a command, and says how long it took.
step() {
    local TIMEFORMAT="== %0Rs (CPU: %0Us user, %0Ss system): ${*//%/%%}"
    echo "== $*"
    time "$@"
}

# Installs those of these Debian packages that are missing. A name may end in `:ARCHITECTURE`.
install_packages() {
    local -a missing=() as_root=()
    local package
    command -v dpkg-query >/dev/null || fail "this is not Debian, so these cannot be installed: $*"
    for package in "$@"; do
        [[ $(dpkg-query --show --showformat='${Status}' "$package" 2>/dev/null) == *'ok installed'* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    for package in "${missing[@]}"; do
        [[ $package != *:* ]] || "${as_root[@]}" dpkg --add-architecture "${package#*:}"
    done
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-remove --no-install-recommends "${missing[@]}"
}
