"""`lu_factor` and `lu_solve`, with the conventions of SciPy."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments as arguments
from . import _input as inputs
from . import _stacks as stacks
from ._arguments import STRICT_TEST, Transpose
from ._eliminate import check_accuracy, eliminate, require_factors, warn_of_doubt
from ._input import Array
from ._outcomes import TRY_SOLVE, InaccurateWarning, warn
from ._storage import DENSE

_MAY_BE_SINGULAR = (
    f"The matrix or a leading block may be singular, and lu_solve would return noise. {TRY_SOLVE}"
)


def lu_factor(
    a: ArrayLike, overwrite_a: bool = False, check_finite: bool = True
) -> tuple[Array, NDArray[np.int32]]:
    """`scipy.linalg.lu_factor` without pivoting, for a matrix or a stack of square ones.

    Returns the packed unit-lower form under the strict zero test and the pivots 0, 1, 2, ..., for
    `lu_solve` or `scipy.linalg.lu_solve`, or raises `NoLUError`. NaN and Inf are refused whatever
    `check_finite` says. One matrix gets the warnings of `factor`.

    In a stack of shape (..., n, n), errors and warnings name the matrices by index. Zero pivots and
    growth in U are reported, but rounding noise is not estimated: a matrix that is singular but for
    rounding passes in silence.
    """
    array = inputs.numeric_array("a", a)
    if array.ndim > 2:
        packed = stacks.factor(array, inputs.WORKING_TYPES[array.dtype.char], overwrite_a)
        return packed, _no_exchanges(packed.shape[:-1])

    found, packed, original = eliminate(array, DENSE, "unit-lower", STRICT_TEST, overwrite_a)
    if not found.certain:
        warn_of_doubt(found.rank, _MAY_BE_SINGULAR)
    check_accuracy(found, packed, original, "unit-lower", STRICT_TEST)
    if not found.fills_diagonal:
        require_factors(found, "unit-lower")
        zero = np.argmax(packed.diagonal() == 0)
        warn(
            f"U[{zero}, {zero}] is exactly zero, so lu_solve would divide by zero. {TRY_SOLVE}",
            InaccurateWarning,
        )
    return packed, np.arange(min(packed.shape), dtype=np.int32)


def lu_solve(
    lu_and_piv: tuple[ArrayLike, ArrayLike],
    b: ArrayLike,
    trans: Transpose = 0,
    overwrite_b: bool = False,
    check_finite: bool = True,
) -> Array:
    """Solve A x = b with the result of `lu_factor`; `trans` 1 transposes A, 2 also conjugates it.

    As in `numpy.linalg.solve`, a 1-D `b` is one vector. Any other has the shape (..., n, k), and
    its leading dimensions broadcast against those of the factors. Raises `LinAlgError` where U has
    a zero on its diagonal. The answer is neither refined nor checked against A; `solve` does both.
    Whatever SciPy's `overwrite_b` and `check_finite` say, `b` is kept and NaN and Inf are refused.
    """
    op = arguments.choose("trans", trans, arguments.TRANSPOSES)
    lu, given = inputs.numeric_array("lu", lu_and_piv[0]), inputs.numeric_array("b", b)
    if lu.ndim < 2 or lu.shape[-2] != lu.shape[-1]:
        raise ValueError(f"lu has shape {lu.shape}; it must be (..., n, n)")
    n = lu.shape[-1]
    _require_no_exchanges(np.asarray(lu_and_piv[1]), n)
    columns = inputs.stacked_right_hand_sides(given, n, lu.shape[:-2])
    try:
        x = stacks.solve(lu, columns, op)
    except OverflowError:
        inputs.require_finite("b", given)
        raise
    return x[..., 0] if given.ndim == 1 else x


def _no_exchanges(shape: tuple[int, ...]) -> NDArray[np.int32]:
    """Read-only, and one row in memory however many matrices there are."""
    row = np.arange(shape[-1], dtype=np.int32)
    row.flags.writeable = False
    return np.ndarray(shape, row.dtype, row, strides=(0,) * (len(shape) - 1) + row.strides)


def _require_no_exchanges(piv: Array, n: int) -> None:
    # The pivots of a stack are one row, repeated by strides of 0.
    distinct = piv[tuple(slice(None if stride else 1) for stride in piv.strides[:-1])]
    if piv.shape[-1:] != (n,) or np.count_nonzero(distinct != np.arange(n)):
        raise ValueError(
            f"piv must be 0, 1, ..., {n - 1}, as ordlu.lu_factor returns it. For factors with row "
            "exchanges use scipy.linalg.lu_solve"
        )
