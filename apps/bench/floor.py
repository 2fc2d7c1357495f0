"""The fewest matvecs with which unrestarted Arnoldi reaches an error, if told when to stop."""

import bisect

import numpy as np
import scipy.linalg

from native import Array, Callback
from problems import Problem, phi


def hessenberg(matvec: Callback, start: Array, size: int, short: bool) -> Array:
    """short keeps the last two vectors only, which is Arnoldi for a symmetric operator while no Ritz value settles."""
    kept = 2 if short else size + 1
    basis, h = np.zeros((kept, len(start))), np.zeros((size + 1, size))
    basis[0] = start / np.linalg.norm(start)
    for j in range(size):
        w = matvec(basis[j % kept])
        rows = np.arange(max(0, j - 1) if short else 0, j + 1)
        for _ in range(1 if short else 2):
            projections = basis[:j + 1] @ w
            w -= projections @ basis[:j + 1]
            h[rows, j] += projections[rows % kept]
        h[j + 1, j] = np.linalg.norm(w)
        basis[(j + 1) % kept] = w / h[j + 1, j]
    return h


def fewest_matvecs(problem: Problem, error: float, enough: int) -> int:
    """enough is a size at which the error is far smaller, so that the solution there can stand for the exact one."""
    order, last = problem.order, problem.terms[-1]
    symmetric = problem.hermitian and order is not None
    matvec, start = (problem.native, last) if symmetric and last is not None else problem.as_exponential()
    enough = min(enough, len(start) - 1)
    h = problem.h * hessenberg(matvec, start, enough, symmetric and not problem.costly and len(start) > 10 * enough)

    def solution(m: int) -> Array:
        if not symmetric:
            return np.pad(scipy.linalg.expm(h[:m, :m])[:, 0], (0, enough - m))
        values, vectors = np.linalg.eigh(h[:m, :m])
        return np.pad(vectors @ (phi(order or 0, values * (-1j if problem.is_complex else 1)) * vectors[0]),
                      (0, enough - m))

    best, allowed = solution(enough), error * np.linalg.norm(problem.exact[-1]) / np.linalg.norm(start)
    return bisect.bisect(range(enough), False, lo=2, key=lambda m: bool(np.linalg.norm(solution(m) - best) <= allowed))
