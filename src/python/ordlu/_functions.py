"""Factoring a matrix."""

from numpy.typing import ArrayLike

from . import _arguments as arguments
from ._arguments import PIVOTING_FORMS, Form, Zero, ZeroTest
from ._eliminate import check_accuracy, eliminate, remedies, warn_of_doubt
from ._factorization import Factorization
from ._input import Array
from ._storage import Storage, store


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
    a : (m, n) array_like or sparse matrix
        float32, float64, complex64 and complex128 are kept; integers become float64. A sparse
        matrix goes into band storage where that is much smaller, and gets sparse factors.
    form : {"general", "unit-lower", "unit-upper", "pivoted", "two-sided"}
        The general form exists whenever any LU does. The unit forms have ones on the diagonal of L
        or U. The pivoted form always exists and is stable: columns keep their order, each takes its
        largest entry as its pivot, and so the rows of L are shuffled. The two-sided form also
        chooses its columns, and so finds the rank even where the first ones are nearly dependent.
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
    return _factor(a, form, zero, tolerance, overwrite_a, keep_a=True)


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
    result = _factor(a, form, zero, tolerance, overwrite_a, keep_a=False)
    return result.L, result.U


def _factor(
    a: ArrayLike, form: Form, zero: Zero, tolerance: float | None, overwrite_a: bool, keep_a: bool
) -> Factorization:
    arguments.choose("form", form, arguments.FORMS)
    test = arguments.zero_test(zero, tolerance)
    matrix, storage = store(a, needs_dense(form, test))
    return factor_stored(matrix, storage, form, test, overwrite_a=overwrite_a, keep_a=keep_a)


def needs_dense(form: Form, test: ZeroTest) -> str | None:
    if form in PIVOTING_FORMS:
        return f"form={form!r}"
    return "zero='exact'" if test[0] == arguments.EXACT else None


def factor_stored(
    matrix: Array,
    storage: Storage,
    form: Form,
    test: ZeroTest,
    *,
    overwrite_a: bool = False,
    keep_a: bool = False,
    advice: str | None = None,
) -> Factorization:
    """With its warnings. `advice` replaces the usual end of the one about an uncertain result."""
    found, packed, original = eliminate(matrix, storage, form, test, overwrite_a)
    if not found.certain:
        has_pivoted = form in PIVOTING_FORMS
        warn_of_doubt(found.rank, advice or remedies(original, test, has_pivoted=has_pivoted))
    check_accuracy(found, packed, original, form, test)
    kept = None
    if keep_a and original is not None and (found.exists or storage.band is not None):
        # The user may change an array of theirs before calling solve.
        kept = original.astype(packed.dtype, arguments.order_of(packed), copy=not storage.sparse)
    return Factorization(found, packed, kept, form, storage)
