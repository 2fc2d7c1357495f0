"""Finding the library, and building the package where Meson is missing."""

import contextlib
import io
import os
import subprocess
import sys
import tarfile
import tempfile
import unittest
import zipfile
from pathlib import Path
from unittest import mock

import backend
from kryphi import _loader as loader
from kryphi._native import lib


class Packaging(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def build(self, bundle: str) -> Path:
        with mock.patch.dict(os.environ, PATH=str(self.folder), KRYPHI_BUNDLE=bundle):
            with contextlib.redirect_stderr(io.StringIO()):
                return self.folder / backend.build_wheel(str(self.folder))

    def run_python(self, folder: Path, code: str, **environment: str) -> str:
        return subprocess.run([sys.executable, "-c", code], cwd=folder, env={**os.environ, **environment},
                              capture_output=True, text=True).stderr

    def test_wheel_without_meson(self) -> None:
        site = self.folder / "lib" / "python3" / "site-packages"
        with zipfile.ZipFile(self.build("auto")) as wheel:
            wheel.extractall(site)
        message = self.run_python(site, "import kryphi", KRYPHI_LIBRARY=str(self.folder))
        self.assertRegex(message, "(?s)ImportError.*Meson could not be run.*export KRYPHI_LIBRARY")
        (self.folder / "lib" / loader.NAMES[0]).symlink_to(lib._name)
        without_scipy = "import sys; sys.modules['scipy'] = None; import kryphi; kryphi.expv([[1]], [1])"
        self.assertEqual(self.run_python(site, without_scipy, KRYPHI_LIBRARY=""), "")

    def test_bundle_on_demand_fails_without_meson(self) -> None:
        self.assertRaises(SystemExit, self.build, "yes")

    def test_sdist(self) -> None:
        with tarfile.open(self.folder / backend.build_sdist(str(self.folder))) as archive:
            self.assertLessEqual({"backend.py", "py.typed", "PKG-INFO"}, {Path(n).name for n in archive.getnames()})

    def test_other_release_is_refused(self) -> None:
        with mock.patch.object(loader, "VERSION", "0.0.1"):
            self.assertRaisesRegex(ImportError, "this package is 0.0.1", loader.load)
