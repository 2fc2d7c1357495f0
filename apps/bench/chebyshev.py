"""The baseline: a plain Chebyshev series on the segment that is known to hold the spectrum."""

import ctypes
import math

import numpy as np
import scipy.fft

import native
from measure import ERROR
from native import Array, fields, pointer
from problems import Problem, phi
from solvers import Solver

BASELINE = ("Chebyshev is a plain series in C on the known segment of the spectrum, with the whole matvec. It is told "
            "the norm of the result, and its coefficients are not timed.")


class Series(ctypes.Structure):
    _fields_ = (fields(ctypes.c_void_p, "matvec user") + fields(ctypes.c_size_t, "n threads degree terms")
                + fields(ctypes.c_double, "centre radius sign") + fields(ctypes.c_void_p, "coefficients work"))


def expansion(order: int, centre: complex, radius: complex) -> Array:
    """The coefficients of phi(centre + radius x) in the T_k(x), to well beyond those that matter."""
    count = 64 + 2 * math.ceil(abs(radius.imag) + 10 * math.sqrt(abs(radius)))
    points = np.cos(np.pi * (np.arange(count) + 0.5) / count)
    coefficients: Array = scipy.fft.dct(phi(order, centre + radius * points + 0j)) / count
    coefficients[0] /= 2
    return coefficients


def real_terms(problem: Problem, h: float) -> list[tuple[Array, Array]]:
    """Pairs of real coefficients and a vector. A complex coefficient becomes two, for v and for i v."""
    assert problem.segment is not None
    centre, radius = problem.segment
    scale = -1j * h if problem.is_complex else h
    pairs = []
    for order, v in enumerate(problem.terms):
        if v is not None:
            coefficients = expansion(order, scale * centre, scale * radius)
            if radius.imag:
                coefficients *= (-1j) ** (np.arange(len(coefficients)) % 4)
            pairs.append((coefficients.real, v))
            if problem.is_complex:
                pairs.append((coefficients.imag, (1j * v.view(complex)).view(float)))
    return pairs


class Chebyshev(Solver):
    """It stops where the coefficients that remain bound the error, and takes many times as steps."""

    def __init__(self, problem: Problem, threads: int = 1) -> None:
        n, steps = problem.native.length, len(problem.exact)
        assert problem.segment is not None and (steps == 1 or (problem.order == 0 and not problem.is_complex))
        super().__init__("Chebyshev", problem, n)
        rows, self.vectors = zip(*real_terms(problem, problem.h / steps))
        sizes = np.array([np.linalg.norm(v) for v in self.vectors]) @ np.abs(rows)
        allowed = ERROR * np.linalg.norm(problem.exact[-1]) / steps
        degree = max(int((np.cumsum(sizes[::-1]) > allowed).sum()) - 1, 0)
        self.coefficients, self.work = np.ascontiguousarray(np.transpose(rows)), np.empty(2 * n)
        centre, radius = problem.segment
        self.series = Series(problem.native.function, problem.native.user, n, threads, degree, len(rows), centre,
                             abs(radius), 1 if radius.imag else -1, pointer(self.coefficients), pointer(self.work))
        inputs = [native.pointers(self.vectors), *(native.pointers([w]) for w in self.results)]
        self.arguments = [(ctypes.byref(self.series), v, pointer(w)) for v, w in zip(inputs, self.results)]

    def run(self) -> None:
        for arguments in self.arguments:
            native.module("operators").chebyshev_sum(*arguments)
