# shellcheck shell=bash
# What the use-* scripts share. They source it with their arguments, and then run in WORK with each command traced.
set -euxo pipefail

# shellcheck source=apps/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../apps/setup.sh"

prefix=$1 source=$2
cd "$4" || exit
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}

skip() {
    exit 77
}

# Succeeds if the command fails. A plain "!" would not stop the script.
fails() {
    if "$@"; then return 1; fi
}

# example PAGE LANGUAGE: the first block in that language on a page of the documentation.
example() {
    sed -e "1,/^\`\`\`$2\$/d" -e '/^```$/,$d' "$source/$1"
}

# The README's program: at time 0.1, the series 4/pi (e^(-pi^2 t) - e^(-9 pi^2 t) / 3 + ...) is 0.474487.
check_readme() {
    [[ $("$1") == "u(1/2) = 0.47449" ]]
}

# loads PROGRAM TEXT: whether the text is in the list of its shared libraries.
loads() {
    [[ $(ldd "$1") == *"$2"* ]]
}

# with_flags PACKAGE COMMAND...: appends the package's flags. xargs undoes pkg-config's escaping of spaces.
with_flags() {
    pkg-config --cflags --libs "$1" | xargs "${@:2}" -Wl,-rpath,"$prefix/lib"
}
