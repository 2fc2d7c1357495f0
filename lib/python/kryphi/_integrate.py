"""Exponential integrators."""

import contextlib
import itertools
import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native as native
from ._binding import Binding
from ._convert import choice, packed, pair, pointers, real, reals, require_functions, vector, whole
from ._equation import Jacobian, Observer, Rhs, Watch, evaluator
from ._errors import Error, InputError
from ._native import lib
from ._options import OperatorLike, Options
from ._products import NeedsComplex
from ._results import Array, Method, Solution, StepStats, unpack

RTOL, ATOL = 1e-6, 1e-9


def methods() -> dict[str, Method]:
    """The methods of integrate, by name."""
    structs = itertools.takewhile(bool, map(lib.kryphi_integrator_method_at, itertools.count()))
    return {method.name: method for method in (Method(**unpack(struct.contents)) for struct in structs)}


def per_component(name: str, tolerance: Array, n: int) -> Array:
    if tolerance.shape not in ((), (n,), (n, 1)):
        raise InputError(f"{name} must be one number or {n}, and has the shape {tolerance.shape}")
    return np.full(n, tolerance.reshape(-1))


def set_control(binding: Binding, rtol: ArrayLike | None, atol: ArrayLike | None, step: float | None) -> None:
    if step is not None:
        binding.set("step", step)
        if rtol is None and atol is None:
            return
    relative, absolute = reals("rtol", RTOL if rtol is None else rtol), reals("atol", ATOL if atol is None else atol)
    if relative.ndim == absolute.ndim == 0:
        binding.set("tolerance", float(relative), float(absolute))
    else:
        arrays = per_component("rtol", relative, binding.space.n), per_component("atol", absolute, binding.space.n)
        binding.set("component_tolerances", *pointers(arrays))


def step_stats(binding: Binding) -> StepStats:
    return StepStats(**unpack(lib.kryphi_integrator_stats(binding.handle).contents))


def solution(binding: Binding, times: Array, states: Array) -> Solution:
    u = binding.space.copy(lib.kryphi_integrator_state(binding.handle)).reshape(states.shape[1:])
    return Solution(lib.kryphi_integrator_time(binding.handle), u, times, states, step_stats(binding))


def count_written(binding: Binding, times: Array, states: Array, stopped: bool) -> int:
    """The outputs that hold after a failure. Those within the last step may be half done, unless it was observed."""
    step = step_stats(binding).step
    valid = np.isfinite(states).all(axis=tuple(range(1, states.ndim)))
    if not stopped:
        valid &= np.sign(step) * (times - (lib.kryphi_integrator_time(binding.handle) - step)) <= 0
    return int(np.logical_and.accumulate(valid).sum())


def travel(binding: Binding, start: float, end: float, u0: Array, times: Array, watch: Watch) -> Solution:
    state = packed(u0, binding.space.dtype)
    binding.run(lib.kryphi_integrator_set_state, start, state.ctypes.data)
    states: Array = np.full((len(times), *u0.shape), np.nan, binding.space.dtype)
    sampled = False
    try:
        binding.run(lib.kryphi_integrator_sample, end, len(times), times.ctypes.data, pointers([*states]))
        sampled = True
        binding.run(lib.kryphi_integrator_advance, end)
    except (Error, NeedsComplex) as cause:
        if isinstance(cause, NeedsComplex) and step_stats(binding).steps == 0:
            raise
        error = cause if isinstance(cause, Error) else InputError(
            f"{cause} turned complex after the first step of a real problem; pass a complex u0")
        count = len(times) if sampled else count_written(binding, times, states, watch.stopped)
        error.partial = error.partial or solution(binding, times[:count], states[:count])
        raise error from error.__cause__
    return solution(binding, times, states)


def integrate(A: OperatorLike | None, f: Rhs, span: tuple[float, float], u0: ArrayLike, *, method: str | None = None,
              rtol: ArrayLike | None = None, atol: ArrayLike | None = None, step: float | None = None,
              times: ArrayLike | None = None, jacobian: Jacobian | None = None, time_derivative: Rhs | None = None,
              min_step: float = 0, max_step: float = math.inf, max_steps: int = 100000,
              observer: Observer | None = None, action_rtol: float = 1e-12, action_atol: float = 0,
              start: str = "runge-kutta", **options: Any) -> Solution:
    """Solves u' = A u + f(t, u) from u0 at span[0] to span[1], forward or back. A may be None.

    method           a name from methods(); "exprk4s6" by default, and "epirk4s3a" without A
    rtol, atol       of the error in a step, one number or one for each component; 1e-6 and 1e-9 by default
    step             a fixed step, or with rtol or atol the first to try; span gives its sign
    times            output times in the order of the run, which shorten no step
    jacobian         (t, u, x) -> the derivative of f in u along x, for Rosenbrock methods; differences by default
    time_derivative  (t, u) -> the derivative of f in t, likewise
    min_step, max_step, max_steps  the limits under a tolerance
    observer         gets (t, u) after every step, and returns True to cancel
    action_rtol, action_atol       the accuracy of the phi-functions under fixed steps
    start            of a multistep method: "runge-kutta" or "fixed-point"

    Other keywords are those of Options. f may raise ShorterStep. An Error holds the run so far as its partial."""
    t0, t1 = (real("span", t) for t in pair("span", span, "start, end"))
    state, outputs = vector("u0", u0), np.atleast_1d(reals("times", [] if times is None else times))
    if outputs.ndim != 1 or not math.isfinite(t1):
        raise InputError("times must have one dimension, and span must be finite")
    if not callable(f):
        raise InputError("f must be a function (t, u) -> vector")
    require_functions(jacobian=jacobian, time_derivative=time_derivative, observer=observer)
    h = None if step is None else math.copysign(real("step", step), t1 - t0)

    def attempt(is_complex: bool) -> Solution:
        with contextlib.closing(Binding("integrator", Options(**options))) as binding:
            binding.open(A, state.size, is_complex)
            binding.create(evaluator(binding, native.RhsFn, "f", f), None)
            if method is not None:
                binding.set("method", str(method).encode())
            set_control(binding, rtol, atol, h)
            binding.set("step_limits", real("min_step", min_step), real("max_step", max_step),
                        whole("max_steps", max_steps))
            binding.set("derivatives", evaluator(binding, native.JacobianFn, "jacobian", jacobian),
                        evaluator(binding, native.RhsFn, "time_derivative", time_derivative))
            binding.set("action_tolerance", real("action_rtol", action_rtol), real("action_atol", action_atol))
            binding.set("start", choice("start", start, native.Start))
            return travel(binding, t0, t1, state, outputs, Watch(binding, observer))

    with contextlib.suppress(NeedsComplex):
        return attempt(np.iscomplexobj(state))
    return attempt(True)
