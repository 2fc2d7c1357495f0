"""Kryphi on one rank and on two, and against SLEPc on the same Mat. ranks.c does the runs."""

import math
import os
import subprocess
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Iterator

import numpy as np

from effort import EFFORT, SPARED
from measure import ERROR, accurate_runs
from native import build_folder
from problems import Problem, advection, heat
from report import header, row

SIDE, PECLET = 512, 0.2
LAUNCHER = Path(__file__).resolve().parents[2] / "tests" / "mpi" / "launch"
FOR_TIMING = ["--bind-to", "core", "--mca", "mpi_yield_when_idle", "0"]
SCALING_TARGET, LEAD_TARGET = 1.5, 3
SCALING_TURNS, RACE_TURNS = 7, 3
FORMS = {"callback": "MPI callback", "shell": "shell Mat", "aij": "AIJ Mat"}
# Likely winners come first, since a trial is stopped once it is slower than the best so far.
SLEPC_SETTINGS = [("expokit", 16), ("krylov", 10), ("krylov", 6), ("krylov", 20), ("expokit", 10), ("expokit", 30)]
FIRST_TRIAL_SECONDS = 60


@dataclass(frozen=True)
class Entry:
    solver: str
    form: str
    dimension: int = 0
    tolerance: float = ERROR
    seconds: float = 0  # after which SLEPc is stopped, if not 0


@dataclass(frozen=True, order=True)
class Outcome:
    seconds: float
    error: float
    matvecs: int
    sums: int
    basis: str

    def figures(self) -> list[object]:
        return [f"{1e3 * self.seconds:.1f}", self.matvecs, f"{self.error:.0e}"]


class Ranks:
    """A running bench_ranks, which sleeps between requests."""

    def __init__(self, process: "subprocess.Popen[str]") -> None:
        self.process = process

    def run(self, entry: Entry) -> Outcome:
        assert self.process.stdin and self.process.stdout
        print(entry.solver, entry.form, entry.dimension, entry.tolerance, entry.seconds, file=self.process.stdin,
              flush=True)
        line = self.process.stdout.readline()
        words = line.split()
        if len(words) != 5:
            raise SystemExit(f"bench_ranks answered {entry} with {line!r}")
        return Outcome(float(words[0]), float(words[1]), int(words[2]), int(words[3]), words[4])


def program() -> Path:
    return build_folder() / "apps" / "bench" / "bench_ranks"


@contextmanager
def launched(count: int, problem: Problem, peclet: float = 0) -> Iterator[Ranks]:
    with tempfile.NamedTemporaryFile() as data:
        data.write(np.array([problem.terms[0], problem.exact[0]]).tobytes())
        data.flush()
        words = [LAUNCHER, count, *FOR_TIMING, program(), "-side", SIDE, "-peclet", peclet, "-time", problem.h,
                 "-data", data.name]
        # os.environ lacks what starting SLEPc in this process has added, with which mpirun would not run.
        with subprocess.Popen(list(map(str, words)), stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              env=os.environ, text=True) as process:
            yield Ranks(process)


def in_turns(turns: int, *runs: tuple[Ranks, Entry]) -> list[Outcome]:
    """The quickest outcome of each."""
    rounds = [[ranks.run(entry) for ranks, entry in runs] for _ in range(turns)]
    return [min(outcomes) for outcomes in zip(*rounds)]


def loosest(ranks: Ranks, entry: Entry) -> tuple[float, Entry]:
    """The seconds, or infinity, and the entry at the loosest tolerance whose measured error is within ERROR."""
    def run(tolerance: float) -> Outcome | None:
        outcome = ranks.run(replace(entry, tolerance=tolerance))
        return None if math.isinf(outcome.seconds) else outcome

    found = math.inf, entry
    for seconds, tolerance in accurate_runs(run):
        found = seconds, replace(entry, tolerance=tolerance, seconds=0)
    return found


def tune_slepc(ranks: Ranks, form: str) -> Entry:
    least, best = math.inf, None
    for kind, dimension in SLEPC_SETTINGS:
        seconds, entry = loosest(ranks, Entry(kind, form, dimension, seconds=min(1.2 * least, FIRST_TRIAL_SECONDS)))
        if seconds < least:
            least, best = seconds, entry
    if best is None:
        raise SystemExit(f"SLEPc did not reach an error of {ERROR} in {FIRST_TRIAL_SECONDS} seconds")
    return best


def verdict(ratio: float, target: float) -> list[object]:
    return [f"{ratio:.2f}", f"{target}, {'met' if ratio >= target else 'missed'}"]


def scaling_row(one: Ranks, two: Ranks, form: str) -> list[object]:
    alone, shared = in_turns(SCALING_TURNS, (one, Entry("kryphi", form)), (two, Entry("kryphi", form)))
    return [FORMS[form], *alone.figures(), *shared.figures(), *verdict(alone.seconds / shared.seconds, SCALING_TARGET)]


def race_row(ranks: Ranks, form: str, peer: Entry) -> list[object]:
    _, entry = loosest(ranks, Entry("kryphi", form))
    ours, theirs = in_turns(RACE_TURNS, (ranks, entry), (ranks, peer))
    return [FORMS[form], *ours.figures(), f"{peer.solver} {peer.dimension}", *theirs.figures(),
            *verdict(theirs.seconds / ours.seconds, LEAD_TARGET)]


def count_row(ranks: Ranks, what: str, entry: Entry) -> list[object]:
    outcome = ranks.run(entry)
    if entry.solver == "constant":  # the first action learns the spectrum
        outcome = ranks.run(entry)
    return [what, outcome.basis, outcome.matvecs, outcome.sums, f"{outcome.error:.0e}"]


def count_rows(ranks: Ranks, name: str) -> list[list[object]]:
    hints = {"costly": "declared costly", "kryphi": "no hint", "constant": "declared constant, second action"}
    return [[name, *count_row(ranks, f"Kryphi, {hint}", Entry(solver, "shell"))] for solver, hint in hints.items()]


def table(names: list[str], rows: list[list[object]]) -> None:
    header(*names)
    for cells in rows:
        row(*cells)


def parallel(_: list[str], __: Path) -> None:
    if not program().exists():
        print("\nThe parallel study is left out: it needs MPI, PETSc and SLEPc (libslepc-real-dev on Debian).")
        return
    scalings: list[list[object]] = []
    races: list[list[object]] = []
    counts: list[list[object]] = []
    for digits in (3, 4):
        name, problem = f"heat 1e{digits}", heat(SIDE, 2, 10.0 ** digits)
        with launched(2, problem) as two:
            counts += count_rows(two, name)
            with launched(1, problem) as one:
                scalings += [[name, *scaling_row(one, two, form)] for form in FORMS]
            if not EFFORT.affords_slepc(10.0 ** digits, SIDE ** 2):
                print(f"\nSLEPc on two ranks for {name} is {SPARED}.")
                continue
            peers = {form: tune_slepc(two, form) for form in ("shell", "aij")}
            races += [[name, *race_row(two, form, peer)] for form, peer in peers.items()]
            peer = peers["shell"]
            counts.append([name, *count_row(two, f"SLEPc {peer.solver} {peer.dimension}", peer)])
    with launched(2, advection(SIDE, PECLET, 1e3), PECLET) as two:
        counts += count_rows(two, f"advection {PECLET} 1e3")

    case = "Case and norm of hA"
    table([case, "Operator", "One rank, ms", "Matvecs", "Error", "Two ranks, ms", "Matvecs", "Error", "Speed-up",
           "Target"], scalings)
    table([f"{case}, two ranks", "Operator", "Kryphi, ms", "Matvecs", "Error", "SLEPc's best", "ms", "Matvecs", "Error",
           "Lead", "Target"], races)
    table([f"{case}, two ranks", "Solver", "Basis", "Matvecs", "Global sums", "Error"], counts)
