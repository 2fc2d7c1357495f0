"""Two problems of reaction and diffusion, and the integrators that race on them."""

import ctypes
import functools
import time
from ctypes import byref, c_double, c_size_t, c_void_p
from dataclasses import dataclass

import numpy as np

import native
from native import Array, fields, pointer

END = 2.0


class Reaction(ctypes.Structure):
    _fields_ = [*fields(c_size_t, "calls side species"), ("coupling", c_double)]


class CvodeJob(ctypes.Structure):
    _fields_ = [*fields(c_void_p, "f jacobian user"), *fields(c_size_t, "n gmres iterations tuned"),
                *fields(c_double, "tolerance end")]


def callback(name: str) -> c_void_p:
    return ctypes.cast(native.module("operators")[f"reaction_{name}"], c_void_p)


class Evolution:
    def __init__(self, species: int, side: int) -> None:
        x, y = np.meshgrid(*2 * [(np.arange(side) + 0.5) / side])
        start = [0.5 * np.sin(9 * x * y + 1) * np.cos(5 * x - 3 * y)] if species == 1 else [2 + 0.25 * y, 1 + 0.8 * x]
        self.start = np.ravel(start)
        self.data = Reaction(0, side, species, 0.01 * species * side ** 2)
        self.user = c_void_p(ctypes.addressof(self.data))

    @functools.cached_property
    def exact(self) -> Array:
        """By the classical Runge-Kutta method, at half its limit of stability."""
        def slope(u: Array) -> Array:
            f = np.empty_like(u)
            native.module("operators").reaction_whole(self.user, c_double(0), pointer(u), pointer(f))
            return f

        steps = max(int(END * 8 * self.data.coupling / 1.4), 4000)
        u, h = self.start, END / steps
        for _ in range(steps):
            first = slope(u)
            second = slope(u + h / 2 * first)
            third = slope(u + h / 2 * second)
            u = u + h / 6 * (first + 2 * (second + third) + slope(u + h * third))
        return u


@dataclass(frozen=True)
class Kryphi:
    method: str
    knows: str  # "Jacobian", "F" alone, or the "split" into A and f

    def __call__(self, problem: Evolution, tolerance: float) -> Array:
        library, op, it = native.kryphi(), c_void_p(), c_void_p()
        n, split = c_size_t(problem.start.size), self.knows == "split"
        if split:
            library.kryphi_operator_create(byref(op), 0, n, callback("diffusion"), problem.user)
        else:
            library.kryphi_operator_create_zero(byref(op), 0, n)
        library.kryphi_integrator_create(byref(it), op, callback("local" if split else "whole"), problem.user)
        u = np.empty_like(problem.start)
        if (library.kryphi_integrator_set_method(it, self.method.encode())
                or library.kryphi_integrator_set_derivatives(
                    it, callback("jacobian") if self.knows == "Jacobian" else None, None)
                or library.kryphi_integrator_set_tolerance(it, c_double(tolerance), c_double(tolerance))
                or library.kryphi_integrator_set_state(it, c_double(0), pointer(problem.start))
                or library.kryphi_integrator_sample(it, c_double(END), c_size_t(1), byref(c_double(END)),
                                                    native.pointers([u]))):
            raise RuntimeError(library.kryphi_integrator_message(it).decode())
        library.kryphi_integrator_destroy(it)
        library.kryphi_operator_destroy(op)
        return u


@dataclass(frozen=True)
class Cvode:
    solver: str
    iterations: int
    knows: str
    tuned: bool = True  # with the loops of nvector.c

    def __call__(self, problem: Evolution, tolerance: float) -> Array:
        u = problem.start.copy()
        job = CvodeJob(callback("whole"), callback("jacobian") if self.knows == "Jacobian" else None, problem.user,
                       u.size, self.solver == "GMRES", self.iterations, self.tuned, tolerance, END)
        if flag := native.module("cvode").cvode_run(byref(job), pointer(u)):
            raise RuntimeError(f"CVODE returned {flag}")
        return u


@dataclass
class Point:
    tolerance: float
    error: float  # the root mean square
    largest: float  # error of one component
    seconds: float
    calls: int


def measure(integrator: Kryphi | Cvode, problem: Evolution, tolerance: float) -> Point:
    exact = problem.exact
    calls, begin = problem.data.calls, time.perf_counter()
    u = integrator(problem, tolerance)
    seconds, calls = time.perf_counter() - begin, problem.data.calls - calls
    return Point(tolerance, float(np.sqrt(np.mean((u - exact) ** 2))), float(np.abs(u - exact).max()), seconds, calls)
