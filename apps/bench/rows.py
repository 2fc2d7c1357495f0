"""The matvec by rows against the whole one, on grids far beyond the cache."""

from functools import partial
from pathlib import Path

import numpy as np

from chebyshev import BASELINE, Chebyshev
from floor import fewest_matvecs
from measure import ERROR, compare, first_call
from problems import Problem, heat
from report import header, row
from solvers import Kryphi, KryphiByRows

SIDES, STIFFNESS = {2: 2447, 3: 181}, 1e3


def fewest_of(problem: Problem) -> int:
    solver = KryphiByRows(problem)
    matvecs = first_call(solver).matvecs
    solver.close()
    return fewest_matvecs(problem, ERROR, int(1.1 * matvecs) + 10)


def race(name: str, problem: Problem, fewest: int, threads: int) -> None:
    problem.native.data.threads = threads
    floor = partial(problem.native.repeat, fewest, problem.exact[0], np.ones(problem.native.length))
    results, (least,) = compare([partial(kind, problem, threads=threads) for kind in (KryphiByRows, Kryphi, Chebyshev)],
                                floor)
    by_rows = results[0].seconds
    for result in results:
        row(name, threads, result.name, *result.figures(), f"{result.seconds / least:.2f}",
            f"{result.seconds / by_rows:.2f}")
    row(name, threads, "Floor", f"{1e3 * least:.0f}", fewest, "", "", "1.00", f"{least / by_rows:.2f}")


def rows(_: list[str], __: Path) -> None:
    header(f"Heat, norm of hA {STIFFNESS:.0f}", "Threads", "Solver", "ms", "Matvecs", "MiB", "Error", "Over the floor",
           "Over Kryphi by rows")
    for dimension, side in SIDES.items():
        problem = heat(side, dimension, STIFFNESS)
        fewest = fewest_of(problem)
        for threads in (1, 2):
            race(f"{side}^{dimension}", problem, fewest, threads)
    print(f"\n{BASELINE}")
