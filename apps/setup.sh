# shellcheck shell=bash
# What apps/run, tests/run and .ci/run share. They source it. All its output goes to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${KRYPHI_BUILD:-$root/build}

# Debian's packages serve this interpreter, which need not be the first on the PATH.
export python=python3
[[ ! -x /usr/bin/python3 ]] || python=/usr/bin/python3

export mpi_packages=(libopenmpi-dev openmpi-bin libparpack2-dev)

# The reference LAPACK, the builds with 64-bit integers that must be refused, and LAPACKE for release 0.1.0.
export lapack_packages=(liblapack-dev libblas-dev liblapack64-dev libopenblas64-dev liblapacke-dev)

# The setting of a Meson feature whose packages install_packages was given. Only on Debian are they sure to be there.
export installed=auto
! command -v apt-get >/dev/null || installed=enabled

# Installs those of the named Debian packages that are missing.
install_packages() {
    if ! command -v apt-get >/dev/null; then
        echo "This is not Debian, so nothing is installed. The build needs the equivalents of: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "Installing ${missing[*]}" >&2
    quietly "${as_root[@]}" apt-get update
    quietly "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) && return
    printf '%s\n' "$output" >&2
    return 1
}

# Configures the build folder with the given Meson options, if there are any or it is new.
configure() {
    install_packages gcc libc6-dev meson ninja-build pkg-config libopenblas-dev libarpack2-dev zlib1g-dev libsuperlu-dev
    if [[ ! -f $build/build.ninja ]]; then
        echo "Building in $build" >&2
        quietly meson setup "$build" "$root" "$@"
    elif (($# > 0)); then
        quietly ninja -C "$build" build.ninja # an update may have added options
        quietly meson configure "$build" "$@"
    fi
}
