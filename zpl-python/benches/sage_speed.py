"""Times an operation on numbers: the plain package beside `Qp`, and our `ZpLC` beside SageMath's.

    python benches/sage_speed.py

The rivals take turns, and each figure is the median of the turns, in processor time.
"""

import gc
import statistics
import time
import timeit
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import zpl_padic
import zpl_padic.sage

TURNS = 9
PRIME, CAP, DIGITS = 7, 20, 12


class Job(NamedTuple):
    """A statement of some operations, on x and y, while a number of other inputs are alive."""

    statement: str
    operations: int = 1
    others: int = 0


class Rival(NamedTuple):
    """A ring, and how often a turn runs the statement in it."""

    ring: Callable[[int, int], Any]
    runs: int


SCALAR_JOBS = [Job("x + y"), Job("x * y"), Job("x / y"), Job("x * 3")]
LATTICE_JOBS = [
    *SCALAR_JOBS,
    Job("x * y", others=25),
    Job("x * y", others=100),
    Job("z = z * x + y", operations=2),
    Job("z = z * x + y", operations=2, others=25),
    Job("z = z * x + y", operations=2, others=100),
]


def turn(rival: Rival, job: Job) -> float:
    """The microseconds of one operation."""
    gc.collect()
    x, y, *others = (rival.ring(3 + PRIME * i**5, DIGITS) for i in range(2 + job.others))
    names = {"x": x, "y": y, "others": others}
    timer = timeit.Timer(job.statement, "z = y", time.process_time, names)
    return timer.timeit(rival.runs) / rival.runs / job.operations * 1e6


def compare(title: str, ours: Rival, theirs: Rival, jobs: list[Job]) -> None:
    print(f"\n{title}\n{'':<16}{'others':>7}{'ours, µs':>10}{'theirs':>10}{'theirs/ours':>13}")
    for job in jobs:
        pairs = [(turn(ours, job), turn(theirs, job)) for _ in range(TURNS)]
        our_time, their_time = map(statistics.median, zip(*pairs, strict=True))
        ratio = statistics.median(b / a for a, b in pairs)
        print(
            f"{job.statement:<16}{job.others:>7}{our_time:>10.2f}{their_time:>10.2f}{ratio:>13.2f}"
        )


def main() -> None:
    from sage.rings.padics.factory import Qp, ZpLC  # Only once SageMath is set up.

    warnings.simplefilter("ignore", FutureWarning)
    compare(
        "zpl_padic.Qp, in the proved model, beside SageMath's Qp",
        Rival(zpl_padic.Qp(PRIME, cap=CAP), 50_000),
        Rival(Qp(PRIME, CAP), 50_000),
        SCALAR_JOBS,
    )
    compare(
        "zpl_padic.sage.ZpLC beside SageMath's ZpLC",
        Rival(zpl_padic.sage.ZpLC(PRIME, CAP), 20_000),
        Rival(ZpLC(PRIME, CAP), 200),
        LATTICE_JOBS,
    )


if __name__ == "__main__":
    main()
