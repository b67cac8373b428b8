"""Factoring a matrix, and what follows from its factors."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Form, Zero, order_of
from ._eliminate import eliminate
from ._factorization import Factorization
from ._input import Array


def factor(
    a: ArrayLike,
    *,
    form: Form = "general",
    zero: Zero = "auto",
    tolerance: float | None = None,
    overwrite_a: bool = False,
) -> Factorization:
    """Find the rank and pivots of a matrix, and A = LU or the reason why there is none.

    Parameters
    ----------
    a : (m, n) array_like
        float32, float64, complex64 and complex128 are kept; integers become float64.
    form : {"general", "unit-lower", "unit-upper", "pivoted"}
        The general form exists whenever any LU does. The unit forms have ones on the diagonal of L
        or U. The pivoted form always exists and is stable: columns keep their order, each takes its
        largest entry as its pivot, and so the rows of L are shuffled.
    zero : {"auto", "strict", "exact"} or float
        An entry counts as zero when it is at the level of its rounding noise, equals 0, is 0 in
        exact arithmetic, or is at most this number in magnitude.
    tolerance : float, optional
        For rounded data, in place of `zero`: an entry counts as zero when it is at most this
        times the largest entry in its column of `a`.
    overwrite_a : bool
        Allow the result to keep its factors in `a`. It then has no copy of A, so it neither
        measures the residual nor refines solutions.

    Warns
    -----
    UncertainWarning, InaccurateWarning
    """
    found, packed, original = eliminate(a, form, zero, tolerance, overwrite_a)
    # A copy, because the user may change `a` before calling solve.
    kept = None
    if found.exists and original is not None:
        kept = original.astype(packed.dtype, order_of(packed))
    return Factorization(found, packed, kept, form)


def lu(
    a: ArrayLike,
    *,
    form: Form = "general",
    zero: Zero = "auto",
    tolerance: float | None = None,
    overwrite_a: bool = False,
) -> tuple[Array, Array]:
    """Return L and U with A = L @ U and no permutation matrix, or raise `NoLUError`.

    L is m x rank and U is rank x n; the unit forms have min(m, n) in place of the rank. The
    parameters and warnings are those of `factor`.
    """
    found, packed, _ = eliminate(a, form, zero, tolerance, overwrite_a)
    result = Factorization(found, packed, None, form)
    return result.L, result.U


def independent_columns(a: ArrayLike, tolerance: float | None = None) -> NDArray[np.int64]:
    """The columns that are independent of those before them, whatever the order of the rows.

    `tolerance` and the warnings are those of `factor`.
    """
    found, packed, _ = eliminate(a, "pivoted", "auto", tolerance, False)
    return Factorization(found, packed, None, "pivoted").independent_columns


def null_space(a: ArrayLike, tolerance: float | None = None) -> Array:
    """A basis of the null space, one vector to a column, whatever the order of the rows.

    It is not orthonormal: vector k is 1 at the k-th dependent column and 0 at the other dependent
    ones, so it gives that column in terms of earlier ones. `tolerance` and the warnings are those
    of `factor`.
    """
    found, packed, _ = eliminate(a, "pivoted", "auto", tolerance, False)
    return Factorization(found, packed, None, "pivoted").null_space()
