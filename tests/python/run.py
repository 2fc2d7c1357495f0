"""Runs the tests of the Python package on the library that $KRYPHI_LIBRARY names, and sums them up as Check does."""

import importlib.util
import os
import sys
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
SKIPPED = 77  # to Meson


def main() -> int:
    if os.environ.get("KRYPHI_SANITIZE", "none") != "none" or importlib.util.find_spec("scipy") is None:
        print("These tests need SciPy, and a library without sanitizers.")
        return SKIPPED
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    sys.path.insert(0, str(HERE.parents[1] / "lib" / "python"))
    result = unittest.main(None, argv=["run.py", "discover", str(HERE)], exit=False, warnings="error").result
    failures, errors = len(result.failures), len(result.errors)
    checks = max(result.testsRun, failures + errors, 1)
    print(f"{100 * (checks - failures - errors) // checks}%: Checks: {checks}, Failures: {failures}, Errors: {errors}")
    return 0 if result.wasSuccessful() and result.testsRun else 1


if __name__ == "__main__":
    sys.exit(main())
