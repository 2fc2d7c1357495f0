"""Finds and loads libkryphi."""

import ctypes
import os
import sys
from pathlib import Path
from typing import Iterator

from ._version import VERSION

HERE = Path(__file__).resolve().parent
MAJOR = VERSION.split(".")[0]
NAMES = (f"libkryphi.{MAJOR}.dylib", "libkryphi.dylib") if sys.platform == "darwin" else (
    f"libkryphi.so.{MAJOR}", "libkryphi.so")
STEPS = f"""\
To provide it, install a C compiler, Meson, BLAS, LAPACK and ARPACK-NG. On Debian:
    sudo apt-get install gcc libc6-dev meson pkg-config libopenblas-dev libarpack2-dev
Then, in the sources of Kryphi {VERSION}, either install this package again, which builds the library into it:
    KRYPHI_BUNDLE=yes pip install --force-reinstall --no-deps --no-cache-dir ./lib/python
or install the library, and name its file, folder or prefix:
    meson setup build --prefix "$HOME/.local" && meson install -C build
    export KRYPHI_LIBRARY="$HOME/.local\""""


def within(place: Path) -> list[str]:
    """The libraries in a folder, or under a prefix."""
    patterns = [folder + name for folder in ("", "lib/", "lib64/", "lib/*-linux-*/") for name in NAMES]
    return [str(path) for pattern in patterns for path in sorted(place.glob(pattern))]


def candidates() -> Iterator[str]:
    chosen = os.environ.get("KRYPHI_LIBRARY")
    if chosen:
        yield from within(Path(chosen).absolute())[:1] or [os.path.abspath(chosen)]
        return
    yield from within(HERE)
    own_prefix = [folder.parent for folder in HERE.parents if folder.name in ("lib", "lib64")][:1]
    for prefix in (*own_prefix, Path(sys.prefix)):
        yield from within(prefix)
    yield NAMES[0]
    for usual in ("~/.local", "/usr/local"):
        yield from within(Path(os.path.expanduser(usual)))


def serves(library_version: str) -> bool:
    """Whether a library has this package's major and minor number, and is no older, so that it lacks no function."""
    theirs, ours = ([int(number) for number in version.split(".")] for version in (library_version, VERSION))
    return theirs[:2] == ours[:2] and theirs >= ours


def open_library(path: str) -> ctypes.CDLL:
    library = ctypes.CDLL(path)
    library.kryphi_version.restype = ctypes.c_char_p
    version = library.kryphi_version().decode()
    if not serves(version):
        raise OSError(f"{path} is release {version}, and this package is {VERSION}")
    return library


def load() -> ctypes.CDLL:
    reasons = ["KRYPHI_LIBRARY is set, so no other place was tried"] if os.environ.get("KRYPHI_LIBRARY") else []
    for path in candidates():
        try:
            return open_library(path)
        except (OSError, AttributeError) as error:
            reasons.append(str(error))
    if (HERE / "unbundled.txt").exists():
        reasons.append("pip did not bundle it: " + (HERE / "unbundled.txt").read_text("utf-8"))
    lines = ["kryphi cannot load its C library, libkryphi.", *(f"  - {reason}" for reason in reasons), STEPS]
    raise ImportError("\n".join(lines), name="kryphi")
