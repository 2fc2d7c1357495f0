"""The Python package against SciPy's expm_multiply, both on one SciPy sparse matrix."""

import os
import sys
from pathlib import Path
from typing import Any
from unittest import mock

import scipy.sparse
import scipy.sparse.linalg

import native
from measure import least_times
from native import Array
from problems import heat
from report import header, row

SIDE, STIFFNESS = 512, 1e3


def laplacian(side: int) -> Any:
    line = scipy.sparse.diags([1.0, -2.0, 1.0], [-1, 0, 1], (side, side))
    return scipy.sparse.kronsum(line, line, "csr")


def counted_scipy(matrix: Any, v: Array) -> tuple[Array, int]:
    """The result of expm_multiply, and the columns that it multiplies, those for its estimates of norms included."""
    base: Any = next(kind for kind in type(matrix).__mro__ if "dot" in vars(kind))
    dot, columns = base.dot, []

    def counting(self: Any, x: Any) -> Any:
        columns.append(x.size // len(v))
        return dot(self, x)

    with mock.patch.object(base, "dot", counting):
        return scipy.sparse.linalg.expm_multiply(matrix, v), sum(columns)


def python(cases: list[str], folder: Path) -> None:
    os.environ["KRYPHI_LIBRARY"] = str(native.build_folder() / "lib")
    sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "lib" / "python"))
    import kryphi

    problem = heat(SIDE, 2, STIFFNESS)
    matrix, v = problem.h * laplacian(SIDE), problem.as_exponential()[1]
    ours, stats = kryphi.expv(matrix, v, stats=True)
    theirs, matvecs = counted_scipy(matrix, v)
    (seconds,) = least_times([lambda: kryphi.expv(matrix, v)])
    (peer,) = least_times([lambda: scipy.sparse.linalg.expm_multiply(matrix, v)])
    header(f"CSR heat {SIDE} x {SIDE}, norm of hA {STIFFNESS:.0f}", "ms", "Matvecs", "Error", "Lead")
    row("kryphi.expv", f"{1e3 * seconds:.0f}", stats.matvecs, f"{problem.error([ours]):.0e}", f"{peer / seconds:.1f}")
    row("expm_multiply", f"{1e3 * peer:.0f}", matvecs, f"{problem.error([theirs]):.0e}", "")
