"""One call that solves any system."""

import math
import warnings

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments as arguments
from . import _input as inputs
from ._input import Array
from ._library import linsolve
from ._outcomes import InaccurateWarning, InconsistentError, UncertainWarning

_LEAST_SQUARES = "numpy.linalg.lstsq gives the closest fit"


def solve(a: ArrayLike, b: ArrayLike, tolerance: float | None = None) -> Array:
    """Solve A x = b for a vector or matrix `b`, whatever the shape, rank and row order of A.

    Unknowns of dependent columns are 0. The answer is checked against A: where there is none this
    raises `InconsistentError`, and where it cannot be shown to be accurate it gives an
    `InaccurateWarning`. `tolerance` is that of `factor`; equations may then miss by as much.
    """
    zero, threshold = arguments.zero_test("auto", tolerance)
    given_a, _ = inputs.matrix(a)
    given_b = inputs.right_hand_sides(b, len(given_a))
    char = inputs.common_type(given_a, given_b)
    matrix = arguments.readable(given_a, char)
    columns = arguments.like_packed(given_b[:, None] if given_b.ndim == 1 else given_b, matrix)
    x = np.empty((matrix.shape[1], columns.shape[1]), char, arguments.order_of(matrix))
    try:
        status, rank, certain, backward_error, equation, column = linsolve(
            matrix, columns, x, arguments.LETTERS[char], matrix.flags.c_contiguous, zero, threshold
        )
    except ValueError:
        inputs.require_finite("a", given_a)
        raise

    if status == arguments.INCONSISTENT:
        entry = f"b[{equation}]" if given_b.ndim == 1 else f"b[{equation}, {column}]"
        remedy = "a larger tolerance" if tolerance else "a tolerance well above that"
        raise InconsistentError(
            f"the system has no solution{'' if certain else ', as far as rounding lets one tell'}: "
            f"the equation of {entry} contradicts the others, with a backward error of "
            f"{backward_error:.1e}. If the data was rounded, pass {remedy}; {_LEAST_SQUARES}"
        )
    if status == arguments.SINGULAR:
        raise InconsistentError(
            "the system has no solution at this precision: the matrix is singular to working "
            f"precision, and x would consist of magnified rounding errors. {_LEAST_SQUARES}"
        )
    if status == arguments.INACCURATE:
        if not math.isfinite(backward_error):
            raise OverflowError("the numbers overflowed, even with pivoting. Try scaling a or b")
        warnings.warn(
            f"the solution is inaccurate: even with pivoting its backward error is "
            f"{backward_error:.1e}. Try numpy.linalg.lstsq, which is stable for every matrix",
            InaccurateWarning,
            stacklevel=2,
        )
    elif not certain:
        warnings.warn(
            f"the solution satisfies the equations, but rank {rank} is uncertain: the matrix is "
            "nearly singular, and very different solutions may fit as well. If the data was "
            "rounded, pass a tolerance",
            UncertainWarning,
            stacklevel=2,
        )
    return x[:, 0] if given_b.ndim == 1 else x
