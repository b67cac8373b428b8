"""Times the Python package beside SciPy, NumPy and QuantEcon, and prints the rows as CSV.

`./dev bench python` installs them all and runs this.
"""

import argparse
import datetime
import os
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import import_module, metadata
from typing import Any

import numpy as np
import rows
import scipy.linalg
from numpy.typing import NDArray

import ordlu

Array = NDArray[np.float64]
Routine = Callable[[], Any]

BATCH_SECONDS = 0.03
# Idle OpenBLAS and OpenMP threads spin for a while, and would slow whichever routine runs next.
SETTLE_SECONDS = 0.15
STACK_ENTRIES = 320_000


@dataclass
class Case:
    call: str
    peer: str
    family: str
    n: int
    shape: str
    ours: Routine
    theirs: Routine


def dominant(*shape: int) -> Array:
    """Partial pivoting swaps no rows of it, which is the peers' best case."""
    n = shape[-1]
    return np.random.default_rng(n).uniform(-1, 1, (*shape, n)) + 2 * n * np.eye(n)


def one_matrix(n: int, layout: str) -> Case:
    a = np.array(dominant(n), order="C" if layout == "row" else "F")
    return Case(
        "lu_factor",
        "scipy.linalg.lu_factor",
        "dominant",
        n,
        f"layout:{layout}",
        lambda: ordlu.lu_factor(a)[0],
        lambda: scipy.linalg.lu_factor(a)[0],
    )


def stack(n: int, count: int) -> Case:
    a, b = dominant(count, n), np.random.default_rng(0).uniform(-1, 1, (count, n, 1))
    return Case(
        "lu_factor,lu_solve",
        "numpy.linalg.solve",
        "dominant",
        n,
        f"count:{count}",
        lambda: ordlu.lu_solve(ordlu.lu_factor(a), b),
        lambda: np.linalg.solve(a, b),
    )


def chain(n: int) -> Case:
    p = np.random.default_rng(n).random((n, n))
    p /= p.sum(axis=1, keepdims=True)
    gth_solve = import_module("quantecon").gth_solve
    return Case(
        "stationary",
        "quantecon.gth_solve",
        "chain",
        n,
        "",
        lambda: ordlu.stationary(p)[0],
        lambda: gth_solve(p),
    )


def cases(largest: int) -> Iterator[Case]:
    for n in 32, 200, 2000:
        for layout in "row", "column":
            yield one_matrix(min(n, largest), layout)
    for n in 4, 8, 16:
        yield stack(n, STACK_ENTRIES // n**2)
    for n in 20, 200, 1000:
        yield chain(min(n, largest))


def seconds_per_call(routine: Routine, expected: Array) -> float:
    time.sleep(SETTLE_SECONDS)
    calls, elapsed, allowed = 0, 0.0, 1e-12 * np.abs(expected).max()
    while elapsed < BATCH_SECONDS:
        start = time.perf_counter()
        result = routine()
        elapsed += time.perf_counter() - start
        calls += 1
        if result.shape != expected.shape or not np.abs(result - expected).max() <= allowed:
            raise SystemExit(f"the two sides disagree on a result of shape {expected.shape}")
    return elapsed / calls


def compare(case: Case, pairs: int) -> rows.Row:
    case.ours()
    expected = case.theirs()
    times: dict[Routine, list[float]] = {case.ours: [], case.theirs: []}
    for pair in range(pairs):
        for routine in reversed(times) if pair % 2 else times:
            times[routine].append(seconds_per_call(routine, expected))
    ours, theirs = times.values()
    low, ratio, high = map(float, np.percentile(np.divide(theirs, ours), [25, 50, 75]))
    package = case.peer.partition(".")[0]
    return rows.Row(
        "python",
        case.call,
        case.peer,
        case.family,
        case.n,
        case.shape,
        threads=len(os.sched_getaffinity(0)),
        ratio=ratio,
        ratio_q1=low,
        ratio_q3=high,
        pairs=pairs,
        seconds=statistics.median(ours),
        peer_seconds=statistics.median(theirs),
        peer_version=f"{package} {metadata.version(package)}",
        date=datetime.date.today().isoformat(),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pairs", type=int, default=7)
    parser.add_argument("--largest", type=int, default=sys.maxsize, help="cap every order")
    options = parser.parse_args()
    rows.dump([compare(case, options.pairs) for case in cases(options.largest)], sys.stdout)


if __name__ == "__main__":
    main()
