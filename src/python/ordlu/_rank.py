"""The rank, the independent columns and the null space, whatever the order of the rows."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments as arguments
from . import _input as inputs
from ._arguments import STRICT_TEST, Form, ZeroTest
from ._eliminate import check_accuracy, eliminate, pivots_of, remedies, warn_of_doubt
from ._factorization import Factorization
from ._functions import factor_stored
from ._input import Array
from ._outcomes import UncertainWarning, name_matrices, warn
from ._storage import DENSE, Storage, store, to_dense
from ._systems import Outcome, solve_matrix, solve_stack

_OVERFLOWED = "the numbers overflowed. Try scaling a"


def matrix_rank(a: ArrayLike, tolerance: float | None = None) -> Any:  # noqa: ANN401
    """The rank of a matrix as an int, or those of a stack as an array.

    It is the rank that `solve` works with, and does not depend on the units of rows and columns.
    An `UncertainWarning` says when rounding leaves it in doubt. `tolerance` is that of `factor`.
    """
    test = arguments.zero_test("auto", tolerance)
    matrix, storage = store(a)
    if matrix.ndim > 2:
        return _ranks(matrix, test)
    outcome = _judge(matrix, storage, test)[1]
    if not _is_settled(outcome):
        _warn_of_doubt(outcome, matrix, test)
    return outcome.rank


def independent_columns(a: ArrayLike, tolerance: float | None = None) -> NDArray[np.int64]:
    """The columns that are independent of those before them, whatever the order of the rows.

    `tolerance` and the warnings are those of `factor`.
    """
    test = arguments.zero_test("auto", tolerance)
    matrix, storage = store(a)
    if storage.band is not None:
        columns, outcome = _judge(matrix, storage, test)
        if outcome.in_band:
            if not _is_settled(outcome):
                _warn_of_doubt(outcome, matrix, test)
            return columns
        matrix = to_dense(matrix, storage.band)
    return factor_stored(matrix, DENSE, "pivoted", test).independent_columns


def null_space(a: ArrayLike, tolerance: float | None = None) -> Array:
    """A basis of the null space, one vector to a column, whatever the order of the rows.

    It is not orthonormal: vector k is 1 at the k-th dependent column and 0 at the other dependent
    ones. Those are the columns that depend on earlier ones, unless the earlier ones are nearly
    dependent themselves; the two-sided form then chooses. `tolerance` and the warnings are those
    of `factor`.
    """
    test = arguments.zero_test("auto", tolerance)
    matrix, storage = store(a)
    columns, outcome = _judge(matrix, storage, test)
    if storage.band is not None and not outcome.in_band:
        matrix, storage = to_dense(matrix, storage.band), DENSE
    if outcome.rank == matrix.shape[1]:
        basis = np.empty((outcome.rank, 0), inputs.matrix_type(matrix))
    else:
        basis = _factor_as_judged(matrix, storage, test, columns).null_space()
    if not _is_settled(outcome) or len(basis) - basis.shape[1] != outcome.rank:
        _warn_of_doubt(outcome._replace(rank=len(basis) - basis.shape[1]), matrix, test)
    return basis


def _factor_as_judged(
    matrix: Array, storage: Storage, test: ZeroTest, columns: Array
) -> Factorization:
    """The solver takes the columns in order, or chooses them, or keeps one that seemed to be 0."""
    form: Form = "pivoted" if storage.band is None else "general"
    found, packed, _ = eliminate(matrix, storage, form, test)
    if storage.band is None:
        agrees = np.array_equal(pivots_of(found)[:, 1], columns)
        if not (agrees and found.certain):
            other = eliminate(matrix, storage, "two-sided", test)
            if not agrees or (other[0].certain and other[0].rank == found.rank):
                (found, packed, _), form = other, "two-sided"
    if found.rank < len(columns):
        strict = eliminate(matrix, storage, form, STRICT_TEST)
        if strict[0].rank == len(columns):
            (found, packed, _), test = strict, STRICT_TEST
    check_accuracy(found, packed, matrix, form, test)
    return Factorization(found, packed, None, form, storage)


def _judge(matrix: Array, storage: Storage, test: ZeroTest) -> tuple[Array, Outcome]:
    """Without a right-hand side the solver still tests the rank, and chooses its columns."""
    char = inputs.matrix_type(matrix)
    nothing = np.empty((storage.shape(matrix)[0], 0), char)
    _, columns, outcome = solve_matrix(matrix, storage, nothing, char, test)
    if outcome.rank < 0:
        raise OverflowError(_OVERFLOWED)
    return columns, outcome


def _is_settled(outcome: Outcome) -> bool:
    return outcome.certain and outcome.status == arguments.OK


def _warn_of_doubt(outcome: Outcome, matrix: Array, test: ZeroTest) -> None:
    advice = remedies(None if outcome.in_band else matrix, test, has_pivoted=True)
    unpivoted = "The matrix is too large to pivot on, so its rows kept their order. "
    warn_of_doubt(outcome.rank, unpivoted * (outcome.in_band and not _is_settled(outcome)) + advice)


def _ranks(stack: Array, test: ZeroTest) -> NDArray[np.int64]:
    char, leading = inputs.WORKING_TYPES[stack.dtype.char], stack.shape[:-2]
    outcomes = solve_stack(stack, DENSE, np.empty((stack.shape[-2], 0), char), char, test)[2]
    ranks = np.array([outcome.rank for outcome in outcomes], np.int64).reshape(leading)
    if (ranks < 0).any():
        raise OverflowError(_OVERFLOWED)
    members = zip(np.ndindex(leading), outcomes, strict=True)
    if doubtful := [index for index, outcome in members if not _is_settled(outcome)]:
        warn(
            f"the rank of {name_matrices('a', doubtful)} is uncertain: some entry could not be "
            f"told from rounding noise. {remedies(None, test, has_pivoted=True)}",
            UncertainWarning,
        )
    return ranks
