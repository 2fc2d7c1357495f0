"""A SciPy sparse matrix as the arrays that the library borrows, and multiplies by without a call into Python."""

from typing import Any

import numpy as np

from ._convert import Space, packed
from ._errors import InputError
from ._native import lib

# Python sees a signal only when it is called, which it should be every 20 to 50 ms. That is about this many real
# entries of the matrix and of vectors.
WORK_TO_A_SIGNAL = 50_000_000

# The solver's work on each product, in vectors. For a costly operator it keeps a long basis.
VECTORS, COSTLY_VECTORS = 1, 100

# With a small matrix the time goes to the projected problem, which its size does not show.
MOST_MATVECS_TO_A_SIGNAL = 100


def pattern_fault(matrix: Any) -> str:
    """What is wrong with the arrays of a square matrix in compressed rows or columns, or ""."""
    n, start, index = matrix.shape[0], matrix.indptr, matrix.indices
    if any(array.ndim != 1 or array.dtype.kind not in "iu" for array in (start, index)) or matrix.data.ndim != 1:
        return "indptr, indices and data must have one dimension, and the first two hold integers"
    if len(start) != n + 1:
        return f"indptr has the length {len(start)}, and must have {n + 1}"
    if start[0] != 0 or (start[1:] < start[:-1]).any():
        return "indptr must ascend from 0"
    if start[-1] > min(len(index), len(matrix.data)):
        return f"indptr counts {start[-1]} entries, but indices has {len(index)} and data has {len(matrix.data)}"
    used = index[:start[-1]]
    if used.size and (used.min() < 0 or used.max() >= n):
        return f"indices go from {used.min()} to {used.max()}, and must be from 0 to {n - 1}"
    return ""


def checked_csr(name: str, matrix: Any) -> Any:
    """Compressed columns are checked before their conversion, since SciPy trusts them."""
    compressed = matrix if getattr(matrix, "format", "") == "csc" else matrix.tocsr()
    if fault := pattern_fault(compressed):
        raise InputError(f"{name} has a broken sparse pattern: {fault}")
    return compressed.tocsr()


class CompressedRows:
    """The arrays are the matrix's own unless their type or layout does not suit. It must outlive its operator."""

    def __init__(self, name: str, matrix: Any) -> None:
        csr = checked_csr(name, matrix)
        self.is_narrow, self.is_complex = csr.indptr.dtype == csr.indices.dtype == np.int32, np.iscomplexobj(csr.data)
        index: type = np.int32 if self.is_narrow else np.int64
        self.start, self.column = packed(csr.indptr, index), packed(csr.indices, index)
        self.values = packed(csr.data, complex if self.is_complex else float)

    def create(self, operator: object, space: Space) -> int:
        """Makes the library's operator at this address, and returns the status."""
        create = lib.kryphi_operator_create_csr32 if self.is_narrow else lib.kryphi_operator_create_csr64
        return int(create(operator, space.is_complex, space.n, self.start.ctypes.data, self.column.ctypes.data,
                          self.is_complex, self.values.ctypes.data))

    def matvecs_to_a_signal(self, space: Space, costly: bool) -> int:
        entries = int(self.start[-1]) + (COSTLY_VECTORS if costly else VECTORS) * space.n
        work = max(1, entries * (2 if space.is_complex else 1))
        return min(max(1, WORK_TO_A_SIGNAL // work), MOST_MATVECS_TO_A_SIGNAL)
