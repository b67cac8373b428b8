"""One call that solves any system."""

import math
import operator
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments as arguments
from . import _input as inputs
from ._findings import Findings, has_solution
from ._input import Array
from ._storage import Band, Storage, store
from ._systems import Outcome, solve_matrix, solve_stack

Errors: TypeAlias = Literal["raise", "nan"]
_MARKS_WITH_NAN = {"raise": False, "nan": True}


@dataclass(frozen=True)
class SolveReport:
    """What `solve` found. For a stack, each field is an array with its leading dimensions."""

    solved: Any
    """False where there is no solution, and x is NaN."""
    rank: Any
    certain: Any
    """Whether the rank stood clear of the rounding noise."""
    dependent: NDArray[np.bool_]
    """True for each unknown that was set to 0 because its column depends on the others."""
    forward_error: Any
    """An estimate of |x - exact| / |x|, for the data as stored; infinite where unknown."""
    backward_error: Any
    """|b - A x| / (|A| |x| + |b|)."""
    condition: Any
    """A relative change in the data moves x by about this many times as much."""


@overload
def solve(
    a: ArrayLike,
    b: ArrayLike,
    tolerance: float | None = ...,
    errors: Errors = ...,
    *,
    report: Literal[False] = ...,
) -> Array: ...
@overload
def solve(
    a: ArrayLike,
    b: ArrayLike,
    tolerance: float | None = ...,
    errors: Errors = ...,
    *,
    report: Literal[True],
) -> tuple[Array, SolveReport]: ...
def solve(
    a: ArrayLike,
    b: ArrayLike,
    tolerance: float | None = None,
    errors: Errors = "raise",
    *,
    report: bool = False,
) -> Array | tuple[Array, SolveReport]:
    """Solve A x = b, whatever the shape, rank and row order of A, and check x against A.

    Parameters
    ----------
    a : (..., m, n) array_like or sparse matrix
        Each member of a stack is solved by itself, with pivoting where it needs that.
    b : (m,) or (..., m, k) array_like
        As in `numpy.linalg.solve`, leading dimensions broadcast.
    tolerance : float, optional
        That of `factor`, for rounded data. Equations may then miss by what it allows.
    errors : {"raise", "nan"}
        A system with no solution raises `InconsistentError`, or gets NaN while the other members
        of its stack keep their answers.
    report : bool
        Return x and a `SolveReport`.

    Warns
    -----
    NotUniqueWarning
        A square system has many solutions, and no report was asked for. As for every shape, x is
        the one whose dependent unknowns are 0.
    UncertainWarning
        The rank is in doubt.
    IllConditionedWarning
        Rounding the data would leave no digit of x.
    InaccurateWarning
        x could not be shown to be accurate.
    """
    return _solve(*store(a), b, tolerance, errors, report)


@overload
def solve_banded(
    l_and_u: tuple[int, int],
    ab: ArrayLike,
    b: ArrayLike,
    overwrite_ab: bool = ...,
    overwrite_b: bool = ...,
    check_finite: bool = ...,
    *,
    tolerance: float | None = ...,
    errors: Errors = ...,
    report: Literal[False] = ...,
) -> Array: ...
@overload
def solve_banded(
    l_and_u: tuple[int, int],
    ab: ArrayLike,
    b: ArrayLike,
    overwrite_ab: bool = ...,
    overwrite_b: bool = ...,
    check_finite: bool = ...,
    *,
    tolerance: float | None = ...,
    errors: Errors = ...,
    report: Literal[True],
) -> tuple[Array, SolveReport]: ...
def solve_banded(
    l_and_u: tuple[int, int],
    ab: ArrayLike,
    b: ArrayLike,
    overwrite_ab: bool = False,
    overwrite_b: bool = False,
    check_finite: bool = True,
    *,
    tolerance: float | None = None,
    errors: Errors = "raise",
    report: bool = False,
) -> Array | tuple[Array, SolveReport]:
    """`solve` with the arguments of `scipy.linalg.solve_banded`: a[i, j] is ab[u + i - j, j].

    The band may be singular, and `ab` may be a stack. Whatever SciPy's three flags say, nothing is
    overwritten, and NaN and Inf are refused except in the unused corners of `ab`.
    """
    try:
        lower, upper = map(operator.index, l_and_u)
    except (TypeError, ValueError):
        lower = upper = -1
    if lower < 0 or upper < 0:
        raise ValueError(f"l_and_u is {l_and_u!r}; it must be two integers of at least 0")
    array = inputs.numeric_array("ab", ab)
    if array.shape[-2:-1] != (lower + upper + 1,):
        raise ValueError(
            f"ab has shape {array.shape}; it must be (..., {lower + upper + 1}, n), with a row for "
            "each diagonal"
        )
    return _solve(array, Storage(Band(array.shape[-1], lower, upper)), b, tolerance, errors, report)


def _solve(
    a: Array, storage: Storage, b: ArrayLike, tolerance: float | None, errors: Errors, report: bool
) -> Array | tuple[Array, SolveReport]:
    test = arguments.zero_test("auto", tolerance)
    marks = arguments.choose("errors", errors, _MARKS_WITH_NAN)
    if a.ndim < 2:
        raise ValueError(f"a has shape {a.shape}; it must be 2-D, or a stack of shape (..., m, n)")
    m, n = storage.shape(a)
    given = inputs.numeric_array("b", b)
    right = inputs.stacked_right_hand_sides(given, m, a.shape[:-2])
    inputs.require_finite("b", given)
    char = inputs.common_type(a, given)
    if a.ndim == right.ndim == 2:
        x, columns, outcome = solve_matrix(a, storage, right, char, test)
        outcomes, columns = [outcome], columns[None]
    else:
        x, columns, outcomes = solve_stack(a, storage, right, char, test)

    findings = Findings(x, given.ndim == 1, bool(tolerance), expects_one=m == n and not report)
    failed = findings.announce(outcomes, raises=not marks)
    for index in failed:
        x[index] = complex(math.nan, math.nan) if char in "FD" else math.nan
    solution = x[..., 0] if given.ndim == 1 else x
    return (solution, _report(outcomes, columns, x.shape[:-2], n)) if report else solution


def _report(
    outcomes: list[Outcome], columns: Array, leading: tuple[int, ...], n: int
) -> SolveReport:
    def field(values: list[Any], kind: type) -> Any:  # noqa: ANN401
        return np.array(values, kind).reshape(leading) if leading else values[0]

    dependent = np.ones((len(outcomes), n), bool)
    for flags, independent, outcome in zip(dependent, columns, outcomes, strict=True):
        flags[independent[: max(outcome.rank, 0)]] = False
    return SolveReport(
        field([has_solution(outcome) for outcome in outcomes], bool),
        field([outcome.rank for outcome in outcomes], np.int64),
        field([outcome.certain for outcome in outcomes], bool),
        dependent.reshape(*leading, n),
        field([outcome.forward_error for outcome in outcomes], float),
        field([outcome.backward_error for outcome in outcomes], float),
        field([outcome.condition for outcome in outcomes], float),
    )
