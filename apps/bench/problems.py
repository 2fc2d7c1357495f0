"""The problems, each with an exact answer from a transform or a dense decomposition."""

import ctypes
import functools
import math
from dataclasses import dataclass, replace
from typing import Any, Callable

import numpy as np
import scipy.fft
import scipy.linalg

from native import Array, Callback, fields, pointer


class Grid(ctypes.Structure):
    _fields_ = (fields(ctypes.c_size_t, "calls threads nx ny nz parts turned")
                + fields(ctypes.c_double, "centre behind ahead") + fields(ctypes.c_void_p, "zeros"))


class Dense(ctypes.Structure):
    _fields_ = fields(ctypes.c_size_t, "calls n") + fields(ctypes.c_void_p, "entries")


class Wave(ctypes.Structure):
    _fields_ = [("calls", ctypes.c_size_t), ("laplacian", ctypes.c_void_p), ("transposed", ctypes.c_size_t)]


class Sparse(ctypes.Structure):
    _fields_ = fields(ctypes.c_size_t, "calls n") + fields(ctypes.c_void_p, "start column values")


class Bordered(ctypes.Structure):
    _fields_ = (fields(ctypes.c_void_p, "matvec user") + fields(ctypes.c_size_t, "n border")
                + fields(ctypes.c_void_p, "columns") + fields(ctypes.c_double, "rate"))


@dataclass
class Problem:
    """The sum of (t/h)^k phi_k(tA) terms[k] at t = h i / len(exact), for i from 1. Complex data are real pairs."""

    native: Callback  # what Kryphi is given: A, or for a complex problem iA
    real: Callback  # A
    transpose: Callback
    h: float
    norm: float
    trace: float
    hermitian: bool  # of native
    terms: list[Array | None]
    exact: list[Array]
    costly: bool = False
    segment: tuple[float, complex] | None = None  # centre and radius of one that is known to hold native's spectrum

    @property
    def is_complex(self) -> bool:
        return self.native is not self.real

    @property
    def order(self) -> int | None:
        """k if the problem is a single phi_k."""
        return len(self.terms) - 1 if all(term is None for term in self.terms[:-1]) else None

    def calls(self) -> int:
        return sum(callback.data.calls for callback in {self.native, self.real, self.transpose})

    def error(self, results: list[Array]) -> float:
        return max(float(np.linalg.norm(w[:len(x)] - x) / np.linalg.norm(x)) for w, x in zip(results, self.exact))

    def as_exponential(self) -> tuple[Callback, Array]:
        """An operator and a vector whose exponential at time t begins with the result."""
        n, border = self.real.length, len(self.terms) - 1
        terms = np.array([np.zeros(n) if term is None else term for term in self.terms])
        if border == 0:
            return self.real, terms[0]
        size = np.linalg.norm(terms[1:], axis=1).max()
        columns = terms[1:] / (size * self.h)
        data = Bordered(self.real.function, self.real.user, n, border, pointer(columns), 1 / self.h)
        start = np.concatenate([terms[0], [size], np.zeros(border - 1)])
        return Callback("bordered_matvec", data, n + border, columns), start


def phi(k: int, z: Array) -> Array:
    """By the recurrence from e^z, and by the series where that would cancel."""
    near = np.abs(z) < k
    far = np.where(near, 1, z)
    value: Array = np.exp(far)
    for j in range(k):
        value = (value - 1 / math.factorial(j)) / far
    value[near] = sum(z[near] ** j / math.factorial(k + j) for j in range(40))
    return value


def grid_callback(shape: tuple[int, ...], peclet: float = 0, parts: int = 1, turned: bool = False) -> Callback:
    zeros = np.zeros(shape[0] * parts)
    data = Grid(0, 1, *(shape + (1, 1))[:3], parts, turned, -2 * len(shape), 1 + peclet / 2, 1 - peclet / 2,
                pointer(zeros))
    return Callback("grid_matvec", data, math.prod(shape) * parts, zeros)


def along_axes(combine: Callable[[Array, Array], Array], line: Array, dimension: int) -> Array:
    return functools.reduce(combine, [line] * dimension)


def hump(shape: tuple[int, ...], noise: float, seed: int = 0) -> Array:
    x = np.arange(1, shape[0] + 1) / (shape[0] + 1)
    smooth = along_axes(np.multiply.outer, 4 * x * (1 - x) * np.exp(x - 0.5), len(shape))
    rough: Array = smooth + noise * np.random.default_rng(seed).standard_normal(shape)
    return rough


def laplacian_spectrum(shape: tuple[int, ...]) -> Array:
    angles = np.pi / 2 * np.arange(1, shape[0] + 1) / (shape[0] + 1)
    return along_axes(np.add.outer, -4 * np.sin(angles) ** 2, len(shape))


def laplacian_segment(shape: tuple[int, ...]) -> tuple[float, complex]:
    return -2.0 * len(shape), 2 * len(shape) * math.cos(math.pi / (shape[0] + 1))


def sine(u: Array) -> Array:
    transformed: Array = scipy.fft.dstn(u, 1, norm="ortho")
    return transformed


def heat(side: int, dimension: int, stiffness: float, orders: tuple[int, ...] = (0,), times: int = 1,
         noise: float = 0.5) -> Problem:
    shape, norm = (side,) * dimension, 4.0 * dimension
    z = stiffness / norm * laplacian_spectrum(shape)
    terms = {k: hump(shape, noise, k) for k in orders}
    modes = {k: sine(term) for k, term in terms.items()}
    exact = [sine(np.sum([s ** k * phi(k, s * z) * modes[k] for k in orders], axis=0)).ravel()
             for s in np.arange(1, times + 1) / times]
    a = grid_callback(shape)
    given = [terms[k].ravel() if k in terms else None for k in range(max(orders) + 1)]
    return Problem(a, a, a, stiffness / norm, norm, -norm / 2 * a.length, True, given, exact,
                   segment=laplacian_segment(shape))


def advection(side: int, peclet: float, stiffness: float) -> Problem:
    h, v = stiffness / 8, hump((side, side), 0.5)
    line = (1 + peclet / 2) * np.eye(side, k=-1) - 2 * np.eye(side) + (1 - peclet / 2) * np.eye(side, k=1)
    flow = scipy.linalg.expm(h * line)
    a, transpose = grid_callback((side, side), peclet), grid_callback((side, side), -peclet)
    return Problem(a, a, transpose, h, 8, -4.0 * a.length, False, [v.ravel()], [(flow @ v @ flow.T).ravel()])


def schroedinger(side: int, stiffness: float) -> Problem:
    shape, h = (side, side), stiffness / 8
    v = hump(shape, 0.5) + 1j * hump(shape, 0.5, 1)
    exact = sine(np.exp(-1j * h * laplacian_spectrum(shape)) * sine(v))
    native, real, transpose = [grid_callback(shape, parts=2, turned=turned) for turned in (False, True, True)]
    transpose.data.centre, transpose.data.behind, transpose.data.ahead = 4, -1, -1
    return Problem(native, real, transpose, h, 8, 0, True, [v.ravel().view(float)], [exact.ravel().view(float)],
                   segment=laplacian_segment(shape))


def wave(side: int, stiffness: float) -> Problem:
    """u_tt = Laplace(u) as a system in (u, u_t). The stiffness is h times the highest frequency."""
    shape = side, side
    frequencies, u, rate = np.sqrt(-laplacian_spectrum(shape)), hump(shape, 0.5), hump(shape, 0.5, 1)
    highest = float(frequencies.max())
    h, modes, rates = stiffness / highest, sine(u), sine(rate)
    cos, sin = np.cos(h * frequencies), np.sin(h * frequencies)
    exact = [sine(cos * modes + sin / frequencies * rates), sine(cos * rates - frequencies * sin * modes)]
    grid = grid_callback(shape)
    a, transpose = (Callback("wave_matvec", Wave(0, grid.user, flag), 2 * grid.length, grid) for flag in (False, True))
    return Problem(a, a, transpose, h, 8, 0, False, [np.ravel([u, rate])], [np.ravel(exact)], segment=(0, 1j * highest))


def compressed(problem: Problem, matrix: Any) -> Problem:
    """The same symmetric problem with its operator as this CSR matrix, which has 32-bit indices."""
    arrays = matrix.indptr, matrix.indices, matrix.data
    assert matrix.indptr.dtype == matrix.indices.dtype == np.int32
    a = Callback("sparse_matvec", Sparse(0, matrix.shape[0], *map(pointer, arrays)), matrix.shape[0], *arrays)
    return replace(problem, native=a, real=a, transpose=a)


def dense_callback(matrix: Array) -> Callback:
    rows = np.ascontiguousarray(matrix)
    return Callback("dense_matvec", Dense(0, len(rows), pointer(rows)), len(rows), rows)


def nonlocal_diffusion(n: int, kernel: Callable[[Array], Array], stiffness: float) -> Problem:
    """Jumps between all points, at a rate that is a function of the signed distance in cells."""
    distance = np.subtract.outer(np.arange(n), np.arange(n)).astype(float)
    np.fill_diagonal(distance, np.inf)
    matrix = kernel(distance)
    matrix -= np.diag(matrix.sum(axis=0))
    norm, v = float(np.abs(matrix).sum(axis=0).max()), hump((n,), 0.5)
    a, exact = dense_callback(matrix), scipy.linalg.expm(stiffness / norm * matrix) @ v
    problem = Problem(a, a, dense_callback(matrix.T), stiffness / norm, norm, matrix.trace(), False, [v], [exact])
    symmetric, discs = np.array_equal(matrix, matrix.T), (-norm / 2, norm / 2)  # Gershgorin's
    return replace(problem, hermitian=symmetric, costly=True, segment=discs if symmetric else None)
