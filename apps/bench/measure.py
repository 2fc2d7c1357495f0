"""Time, matvecs, peak memory and error of solvers, taken in turns so that they share the machine's noise."""

import ctypes
import functools
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterator, Protocol, Sequence

import numpy as np

from effort import EFFORT
from problems import Problem
from solvers import Failed, Slepc, Solver

ERROR = 1e-8
# Likely winners come first, since a trial is stopped once it is slower than the best so far.
SLEPC_SETTINGS = [("krylov", 6), ("krylov", 4), ("krylov", 10), ("expokit", 10), ("krylov", 20), ("krylov", 40),
                  ("expokit", 6), ("expokit", 16), ("expokit", 30), ("expokit", 60)]
TOLERANCES = [10.0 ** -digits for digits in range(4, 14)]
LEAST_SECONDS = 0.02  # a sample of a quick call repeats it this long
ROUNDS = (1, 15)  # the fewest and the most turns

Maker = Callable[[], Solver]


class Measured(Protocol):
    @property
    def seconds(self) -> float: ...

    @property
    def error(self) -> float: ...


@dataclass
class Result:
    name: str
    first: float  # seconds for the first call
    seconds: float
    matvecs: int
    memory: int
    error: float

    def figures(self) -> list[object]:
        milliseconds = np.format_float_positional(1e3 * self.seconds, 3, fractional=False, trim="-")
        return [milliseconds, self.matvecs, f"{self.memory / 2 ** 20:.0f}", f"{self.error:.0e}"]


def timed(function: Callable[[], object], times: int = 1) -> float:
    begin = time.perf_counter()
    for _ in range(times):
        function()
    return (time.perf_counter() - begin) / times


def status_bytes(key: str) -> int:
    lines = Path("/proc/self/status").read_text().splitlines()
    return 1024 * next(int(line.split()[1]) for line in lines if line.startswith(key))


def first_call(solver: Solver) -> Result:
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak of resident memory
    resident, calls = status_bytes("VmRSS"), solver.problem.calls()
    seconds = timed(solver.run)
    memory, matvecs = status_bytes("VmHWM") - resident, solver.last_matvecs() or solver.problem.calls() - calls
    return Result(solver.name, seconds, seconds, matvecs, memory, solver.problem.error(solver.results))


def least_times(functions: Sequence[Callable[[], object]]) -> list[float]:
    time.sleep(0.2)  # for OpenBLAS's threads to stop spinning after NumPy's work
    best = [timed(function) for function in functions]
    rounds = min(max(int(EFFORT.round_seconds / sum(best)), ROUNDS[0]), ROUNDS[1])
    for _ in range(rounds):
        best = [min(least, timed(function, 1 + int(LEAST_SECONDS / least))) for function, least in zip(functions, best)]
    return best


def compare(makers: Sequence[Maker], *others: Callable[[], object]) -> tuple[list[Result], list[float]]:
    """The results of the solvers, and the times of other functions in the same turns."""
    solvers = [make() for make in makers]
    results = [first_call(solver) for solver in solvers]
    times = least_times([*(solver.run for solver in solvers), *others])
    for solver, result, seconds in zip(solvers, results, times):
        result.seconds = seconds
        result.matvecs = solver.last_matvecs() or result.matvecs  # Kryphi's first call also checks the callbacks
        solver.close()
    return results, times[len(solvers):]


def trial(make: Maker) -> Result | None:
    solver = make()
    try:
        result = first_call(solver)
        if result.first < EFFORT.long_seconds:
            result.seconds = min(timed(solver.run) for _ in range(1 if result.first > LEAST_SECONDS else 5))
        return result
    except Failed:
        return None
    finally:
        solver.close()


def accurate_runs(run: Callable[[float], Measured | None]) -> Iterator[tuple[float, float]]:
    """Seconds and tolerance of runs that reach ERROR, in a search for the loosest such tolerance. None ends it."""
    index, tried = TOLERANCES.index(ERROR) - 1, set()
    while 0 <= index < len(TOLERANCES) and index not in tried:
        tried.add(index)
        result = run(TOLERANCES[index])
        if result is None:
            return
        if result.error <= ERROR:
            yield result.seconds, TOLERANCES[index]
        index += -1 if result.error <= ERROR else 1


def tune_slepc(problem: Problem, seconds: float) -> Maker | None:
    """The quickest solver, dimension and tolerance that reach ERROR, or None if none does within the seconds."""
    best = None
    for kind, dimension in SLEPC_SETTINGS:
        make = functools.partial(Slepc, problem, kind, dimension)
        runs = accurate_runs(lambda tolerance: trial(functools.partial(make, tolerance, 1.2 * seconds + LEAST_SECONDS)))
        for taken, tolerance in runs:
            if taken < seconds:
                seconds, best = taken, functools.partial(make, tolerance, float("inf"))
    return best
