"""The phi-functions of numbers."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._convert import numbers, packed, whole
from ._errors import check
from ._native import MAX_ORDER, lib
from ._results import Array, Status

CHUNK = 4096  # points in one table, which holds all the lower orders too


def fill(k: int, points: Array, values: Array) -> None:
    table = np.empty((k + 1, len(points)), complex)
    status = lib.kryphi_phi_table(k, len(points), points.ctypes.data, table.ctypes.data)
    if status == Status.OVERFLOW:  # perhaps of a lower order alone
        for i in range(len(points)):
            check(lib.kryphi_phi(k, points[i:].ctypes.data, table[k, i:].ctypes.data), about=f"phi_{k}({points[i]})")
    else:
        check(status, about=f"z in phi_{k}(z)")
    values[:] = table[k]


def phi(k: int, z: ArrayLike) -> Any:
    """phi_k(z) for a number, or for each entry of an array. It is real if z is."""
    k, given = whole("k", k, MAX_ORDER), numbers("z", z)
    points = packed(given, complex).reshape(-1)
    values = np.empty_like(points)
    for start in range(0, len(points), CHUNK):
        fill(k, points[start:start + CHUNK], values[start:start + CHUNK])
    return (values if np.iscomplexobj(given) else values.real.copy()).reshape(given.shape)[()]
