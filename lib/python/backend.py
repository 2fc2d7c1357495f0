"""The build backend (PEP 517): a wheel of the package with libkryphi inside, and an sdist with the sources of both.

KRYPHI_BUNDLE is "auto" (the default) to leave the library out if it cannot be built, "yes" to fail then, or "no" not to
try. KRYPHI_LAPACK is the value of Meson's option lapack."""

import base64
import hashlib
import io
import os
import runpy
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
C_FOLDER = "libkryphi"  # where an sdist has the top of the repository
ROOT = HERE / C_FOLDER if (HERE / "PKG-INFO").exists() else HERE.parent.parent
VERSION = runpy.run_path(str(HERE / "kryphi" / "_version.py"))["VERSION"]
STEM = f"kryphi-{VERSION}"
LIBRARY = "libkryphi.dylib" if sys.platform == "darwin" else "libkryphi.so"
LEFT_OUT = ("fortran", "mpi", "petsc", "programs", "tests")
METADATA = f"""\
Metadata-Version: 2.1
Name: kryphi
Version: {VERSION}
Summary: Matrix-free phi-functions and exponential integrators
License: BSD-3-Clause
Requires-Python: >=3.10
Requires-Dist: numpy>=1.22
""".encode()
REMEDY = """\
The build needs a C compiler, Meson, pkg-config, BLAS, LAPACK and ARPACK-NG. On Debian:
    sudo apt-get install gcc libc6-dev meson pkg-config libopenblas-dev libarpack2-dev
To use a libkryphi that is already installed, set KRYPHI_BUNDLE=no."""

Files = dict[str, bytes]


class Unbuilt(Exception):
    """Why there is no library to bundle."""


def meson(*arguments: str) -> None:
    # Meson is a Python program, whose modules pip's isolation would hide through these variables.
    environment = {key: value for key, value in os.environ.items() if key not in ("PYTHONPATH", "PYTHONNOUSERSITE")}
    try:
        run = subprocess.run(["meson", *arguments], env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                             text=True, errors="replace")
    except OSError as error:
        raise Unbuilt(f"Meson could not be run: {error}") from None
    if run.returncode != 0:
        raise Unbuilt("\n".join([f"meson {arguments[0]} failed:", *run.stdout.strip().splitlines()[-20:]]))


def has_c_sources() -> bool:
    return (ROOT / "include" / "kryphi").is_dir()


def build_library() -> bytes:
    if not has_c_sources():
        raise Unbuilt("the package was built apart from the C sources")
    lapack = os.environ.get("KRYPHI_LAPACK") or "auto"
    with tempfile.TemporaryDirectory() as build:
        meson("setup", build, str(ROOT), f"-Dlapack={lapack}", *(f"-D{part}=disabled" for part in LEFT_OUT))
        meson("compile", "-C", build, "lib/kryphi:shared_library")
        return Path(build, "lib", LIBRARY).read_bytes()


def bundle() -> Files:
    """The library, or else the reason for the import to show, since pip hides what a backend prints."""
    choice = os.environ.get("KRYPHI_BUNDLE") or "auto"
    if choice not in ("auto", "yes", "no"):
        raise SystemExit(f"KRYPHI_BUNDLE is {choice!r}, and must be auto, yes or no")
    try:
        if choice == "no":
            raise Unbuilt("KRYPHI_BUNDLE was no")
        return {f"kryphi/{LIBRARY}": build_library()}
    except Unbuilt as reason:
        if choice == "yes":
            raise SystemExit(f"libkryphi cannot be built: {reason}\n{REMEDY}") from None
        print(f"libkryphi is not bundled: {reason}", file=sys.stderr)
        return {"kryphi/unbundled.txt": str(reason).encode()}


def read(folder: Path, *patterns: str) -> Files:
    paths = sorted(path for pattern in patterns for path in folder.glob(pattern) if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def package() -> Files:
    return read(HERE, "kryphi/*.py", "kryphi/py.typed")


def c_sources() -> Files:
    """What Meson reads for a build without programs and tests."""
    if not has_c_sources():
        raise SystemExit(f"An sdist needs the C sources, which are not in {ROOT}")
    files = read(ROOT, "meson.build", "meson_options.txt", "include/**/*", "lib/**/*")
    return {f"{C_FOLDER}/{name}": data for name, data in files.items() if not name.startswith("lib/python/")}


def licence() -> bytes:
    return next((path.read_bytes() for path in (HERE / "LICENSE", ROOT / "LICENSE") if path.exists()), b"")


def record_line(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
    return f"{name},sha256={digest},{len(data)}\n"


def write_wheel(folder: str, files: Files) -> str:
    platform = sysconfig.get_platform().replace("-", "_").replace(".", "_") if f"kryphi/{LIBRARY}" in files else "any"
    tag, info, pure = f"py3-none-{platform}", f"{STEM}.dist-info", str(platform == "any").lower()
    wheel = f"Wheel-Version: 1.0\nGenerator: kryphi\nRoot-Is-Purelib: {pure}\nTag: {tag}\n"
    files = {**files, f"{info}/METADATA": METADATA, f"{info}/LICENSE": licence(), f"{info}/WHEEL": wheel.encode()}
    files[f"{info}/RECORD"] = "".join([*(record_line(*item) for item in files.items()), f"{info}/RECORD,,\n"]).encode()
    with zipfile.ZipFile(Path(folder, f"{STEM}-{tag}.whl"), "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return f"{STEM}-{tag}.whl"


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    return write_wheel(wheel_directory, package() | bundle())


def build_editable(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    return write_wheel(wheel_directory, {"kryphi.pth": os.fsencode(HERE) + b"\n"})


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    files = package() | read(HERE, "backend.py", "pyproject.toml") | c_sources()
    files |= {"PKG-INFO": METADATA, "LICENSE": licence()}
    with tarfile.open(Path(sdist_directory, f"{STEM}.tar.gz"), "w:gz") as archive:
        for name, data in files.items():
            entry = tarfile.TarInfo(f"{STEM}/{name}")
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return f"{STEM}.tar.gz"
