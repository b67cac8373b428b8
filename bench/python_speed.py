"""Print Markdown tables of the Python package's speed beside SciPy and the paper's program.

Each ratio is the other's time over ordlu's, as the median of interleaved pairs. Both results are
checked first. Run it on a quiet machine, in an environment that has ordlu and SciPy.
"""

import argparse
import re
import statistics
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import scipy.linalg
from numpy.typing import NDArray

import ordlu

Matrix = NDArray[np.float64]
Routine = Callable[[Matrix], Any]

PAPER = Path(__file__).resolve().parents[2] / "shared" / "paper.tex"
BATCH_SECONDS = 0.05
# Idle OpenBLAS and OpenMP threads spin for a while, and would slow whichever routine runs next.
SETTLE_SECONDS = 0.3


def papers_program(paper: Path) -> Routine:
    """Run the paper's first listing, which defines its general factorization."""
    listing = re.search(r"^def (\w+)\(.*?(?=^\S)", paper.read_text(), re.MULTILINE | re.DOTALL)
    if not listing:
        raise SystemExit(f"{paper} holds no Python function")
    names: dict[str, Any] = {"np": np}
    exec(listing[0], names)
    routine: Routine = names[listing[1]]
    return routine


def dominant_matrix(n: int) -> Matrix:
    """Partial pivoting swaps no rows of it, which is SciPy's best case."""
    return np.random.default_rng(n).uniform(-1, 1, (n, n)) + n * np.eye(n)


def require_close(actual: Matrix, expected: Matrix) -> None:
    if not np.linalg.norm(actual - expected) <= 1e-12 * np.linalg.norm(expected):
        raise SystemExit(f"wrong result at n = {len(expected)}")


def seconds_per_call(routine: Routine, a: Matrix) -> float:
    time.sleep(SETTLE_SECONDS)
    calls, start = 0, time.perf_counter()
    while (elapsed := time.perf_counter() - start) < BATCH_SECONDS:
        routine(a)
        calls += 1
    return elapsed / calls


def compare(theirs: Routine, ours: Routine, a: Matrix, pairs: int) -> str:
    """The cells of a row: both times in microseconds, the median ratio and its quartiles."""
    times: dict[Routine, list[float]] = {theirs: [], ours: []}
    for pair in range(pairs):
        for routine in (theirs, ours) if pair % 2 else (ours, theirs):
            times[routine].append(seconds_per_call(routine, a))
    low, ratio, high = np.percentile(np.divide(times[theirs], times[ours]), [25, 50, 75])
    medians = " | ".join(f"{statistics.median(each) * 1e6:,.1f}" for each in times.values())
    return f"{medians} | {ratio:.2f} | {low:.2f} to {high:.2f} |"


def print_header(*columns: str) -> None:
    names = (*columns, "Ratio", "Quartiles")
    print(f"\n| {' | '.join(names)} |\n{'|---' * len(names)}|")


def after_product(routine: Routine) -> Routine:
    """The routine right after a NumPy product, whose threads are then still awake."""
    return lambda a: (a @ a, routine(a))


def beside_scipy(sizes: list[int], pairs: int) -> None:
    routines = (scipy.linalg.lu_factor, ordlu.lu_factor)
    print_header("n", "Call", "scipy.linalg.lu_factor, µs", "ordlu.lu_factor, µs")
    for n in sizes:
        a = dominant_matrix(n)
        for name, matrix, (theirs, ours) in [
            ("C order", a, routines),
            ("Fortran order", np.asfortranarray(a), routines),
            ("each with `a @ a` before it", a, tuple(map(after_product, routines))),
        ]:
            require_close(ordlu.lu_factor(matrix)[0], scipy.linalg.lu_factor(matrix)[0])
            cells = compare(theirs, ours, matrix, pairs)
            print(f"| {n} | {name} | {cells}", flush=True)


def beside_paper(program: Routine, sizes: list[int], pairs: int) -> None:
    print_header("n", "The paper's program, µs", "ordlu.lu, µs")
    for n in sizes:
        a = dominant_matrix(n)
        for routine in program, ordlu.lu:
            require_close(np.matmul(*routine(a)), a)
        print(f"| {n} | {compare(program, ordlu.lu, a, pairs)}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[32, 200, 2000])
    parser.add_argument("--paper-sizes", type=int, nargs="+", default=[32, 200, 1000])
    parser.add_argument("--pairs", type=int, default=11)
    parser.add_argument("--paper", type=Path, default=PAPER, help="the paper's LaTeX source")
    options = parser.parse_args()

    print(f"ordlu {ordlu.__version__}, NumPy {np.__version__}, SciPy {scipy.__version__}")
    beside_scipy(options.sizes, options.pairs)
    if options.paper.exists():
        beside_paper(papers_program(options.paper), options.paper_sizes, options.pairs)
    else:
        print(f"\nThe paper's program was not run: {options.paper} is missing.")


if __name__ == "__main__":
    main()
