"""The adaptive integrators against their tolerance, and against CVODE at equal measured error."""

import dataclasses
import math
from pathlib import Path
from typing import Callable

import native
from effort import EFFORT, SPARED
from evolution import Cvode, Evolution, Kryphi, Point, measure
from plots import Panel, draw
from report import header, row

SIDE, SMALL_SIDE = 256, 128
PROBLEMS = {"Allen-Cahn": 1, "Brusselator": 2}
TOLERANCES = [10.0 ** -digits for digits in range(3, 10)]
ERRORS = [1e-4, 1e-6, 1e-8]
LINEAR_SOLVERS = [("CG", 200), ("GMRES", 20), ("GMRES", 100)]  # the default of 5 iterations takes twice as long
THOROUGH_TURNS = 3

Curve = list[Point]


def curves(integrators: list[Kryphi | Cvode], problem: Evolution, turns: int) -> list[Curve]:
    """The least times, with the integrators taken in turns so that they share the machine's noise."""
    found: list[Curve] = [[] for _ in integrators]
    for tolerance in TOLERANCES:
        runs = [[measure(integrator, problem, tolerance) for integrator in integrators] for _ in range(turns)]
        for curve, points in zip(found, zip(*runs)):
            curve.append(dataclasses.replace(points[0], seconds=min(point.seconds for point in points)))
    return found


def cost_at(curve: Curve, error: float, cost: Callable[[Point], float]) -> float:
    """The least cost of that error or less, with straight lines between the points of a log-log plot."""
    costs = [cost(point) for point in curve if point.error <= error]
    for loose, tight in zip(curve, curve[1:]):
        if tight.error < error < loose.error:
            way = math.log(loose.error / error) / math.log(loose.error / tight.error)
            costs.append(cost(loose) * (cost(tight) / cost(loose)) ** way)
    return min(costs, default=math.inf)


def seconds_at(curve: Curve, error: float) -> float:
    return cost_at(curve, error, lambda point: point.seconds)


def calls_at(curve: Curve, error: float) -> float:
    return cost_at(curve, error, lambda point: point.calls)


def race(name: str, problem: Evolution, knows: str) -> list[Panel]:
    peers = [Cvode(solver, iterations, knows) for solver, iterations in LINEAR_SOLVERS]
    ours, *theirs = curves([Kryphi("epirk4s3a", knows), *peers], problem, THOROUGH_TURNS if EFFORT.thorough else 1)
    best, tuned = min(zip(peers, theirs), key=lambda pair: sum(seconds_at(pair[1], error) for error in ERRORS))
    packaged = curves([dataclasses.replace(best, tuned=False)], problem, 1)[0] if EFFORT.thorough else []
    for error in ERRORS:
        seconds, calls = seconds_at(ours, error), calls_at(ours, error)
        row(name, knows, f"{error:.0e}", f"{seconds:.2f}", f"{calls:.0f}", best.solver,
            *(f"{seconds_at(curve, error) / seconds:.1f}" if curve else "" for curve in (packaged, tuned)),
            f"{calls / calls_at(tuned, error):.2f}", f"{calls / min(calls_at(curve, error) for curve in theirs):.2f}")

    times, work = (Panel(name, "error", cost, "bottom left") for cost in ("seconds", "callbacks"))
    for label, curve in (("Kryphi", ours), ("CVODE CG", theirs[0]), ("CVODE GMRES", theirs[1])):
        for point in curve:
            times.add(label, point.error, point.seconds)
            work.add(label, point.error, point.calls)
    for point in packaged:
        times.add(f"CVODE {best.solver}, packaged", point.error, point.seconds)
    return [times, work]


def cvode(_: list[str], folder: Path) -> None:
    if not native.module_path("cvode").exists():
        print("CVODE is left out: the build did not find it (libsundials-dev on Debian).")
        return
    header("Problem", "Both know", "Error", "Seconds", "Callbacks", "CVODE's best", "Lead on it as packaged",
           "Lead on it optimised", "Callbacks over its", "Over its fewest")
    for name, species in PROBLEMS.items():
        problem = Evolution(species, SIDE)
        draw(folder / f"cvode-{name.lower()}.svg", race(name, problem, "Jacobian"))
        race(name, problem, "F")
    if not EFFORT.thorough:
        print(f"\nCVODE as packaged is {SPARED}.")


def tolerances(_: list[str], __: Path) -> None:
    integrators = [Kryphi(method, knows) for method in ("exprb32", "exprb43", "epirk4s3a")
                   for knows in ("Jacobian", "F")] + [Kryphi("exprk4s6", "split"), Kryphi("exprk5s10", "split")]
    header("Problem", "Method", "Knows", *(f"{tolerance:.0e}" for tolerance in TOLERANCES), "Largest component")
    for name, species in PROBLEMS.items():
        problem = Evolution(species, SIDE if EFFORT.thorough else SMALL_SIDE)
        for integrator in integrators:
            (curve,) = curves([integrator], problem, 1)
            row(name, integrator.method, integrator.knows, *(f"{point.error / point.tolerance:.2f}" for point in curve),
                f"{max(point.largest / point.tolerance for point in curve):.1f}")
    if not EFFORT.thorough:
        print(f"\nThese grids have {SMALL_SIDE} cells a side; --thorough has {SIDE}.")
