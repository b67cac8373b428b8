"""The three ways to factor a matrix."""

import warnings

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Array, Form, Zero, matrix, order_of
from ._eliminate import eliminate, eliminate_quickly, require_factors
from ._factorization import Factorization
from ._outcomes import InaccurateWarning

_USE_FACTOR = (
    "The matrix or a leading block may be singular, and scipy.linalg.lu_solve would then return "
    "noise. Try ordlu.factor(a), which finds the rank and solves singular systems"
)


def factor(
    a: ArrayLike, *, form: Form = "general", zero: Zero = "auto", overwrite_a: bool = False
) -> Factorization:
    """Find the rank and pivots of a matrix, and A = LU or the proof that there is none.

    Parameters
    ----------
    a : (m, n) array_like
        float32, float64, complex64 and complex128 are kept; integers become float64.
    form : {"general", "unit-lower", "unit-upper"}
        The general form exists whenever any LU does. The others have a unit diagonal in L or U.
    zero : {"auto", "strict", "exact"} or float
        An entry counts as zero when it is at the level of its rounding noise, equals 0, is 0 in
        exact arithmetic, or is at most this number in magnitude.
    overwrite_a : bool
        Allow the result to keep its factors in `a`. It then has no copy of A, so it neither
        measures the residual nor refines solutions.

    Warns
    -----
    UncertainWarning, InaccurateWarning
    """
    found, packed, original = eliminate(a, form, zero, overwrite_a)
    # A copy, because the user may change `a` before calling solve.
    kept = None
    if found.exists and original is not None:
        kept = original.astype(packed.dtype, order_of(packed))
    return Factorization(found, packed, kept, form)


def lu(
    a: ArrayLike, *, form: Form = "general", zero: Zero = "auto", overwrite_a: bool = False
) -> tuple[Array, Array]:
    """Return L and U with A = L @ U and no permutation, or raise `NoLUError`.

    L is m x rank and U is rank x n; the unit forms have min(m, n) in place of the rank. The
    parameters and warnings are those of `factor`.
    """
    found, packed, _ = eliminate(a, form, zero, overwrite_a)
    result = Factorization(found, packed, None, form)
    return result.L, result.U


def lu_factor(
    a: ArrayLike, overwrite_a: bool = False, check_finite: bool = True
) -> tuple[Array, NDArray[np.int32]]:
    """`scipy.linalg.lu_factor` without pivoting; `scipy.linalg.lu_solve` accepts the result.

    Returns the packed unit-lower form under the strict zero test and the pivots 0, 1, 2, ..., or
    raises `NoLUError`. NaN and Inf are refused whatever `check_finite` says. The warnings are
    those of `factor`, but for speed the rounding noise is estimated only where it is in doubt, as
    when a pivot lost half its digits. An ill-conditioned matrix can therefore pass in silence.
    """
    array, char = matrix(a)
    packed = eliminate_quickly(array, char, overwrite_a)
    if packed is None:
        found, packed, _ = eliminate(array, "unit-lower", "strict", overwrite_a, advice=_USE_FACTOR)
        require_factors(found, "unit-lower")
        if (zeros := np.flatnonzero(packed.diagonal() == 0)).size:
            warnings.warn(
                f"U[{zeros[0]}, {zeros[0]}] is exactly zero, so scipy.linalg.lu_solve would divide "
                "by zero. Try ordlu.factor(a).solve(b), which solves singular systems",
                InaccurateWarning,
                stacklevel=2,
            )
    return packed, np.arange(min(packed.shape), dtype=np.int32)
