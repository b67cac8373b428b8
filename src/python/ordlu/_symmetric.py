"""A = L D L' and the inertia."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments as arguments
from . import _input as inputs
from ._arguments import Zero
from ._functions import factor_stored, needs_dense
from ._input import Array
from ._outcomes import NoLUError, Witness
from ._storage import store

_SIGNS_IN_DOUBT = (
    "Rounding, which growth magnifies, may have changed a sign in d, and so the inertia. "
    "scipy.linalg.ldl pivots, and has little growth"
)


class Inertia(NamedTuple):
    """How many eigenvalues are positive, negative and zero."""

    positive: int
    negative: int
    zero: int


def ldl(
    a: ArrayLike, *, zero: Zero = "auto", tolerance: float | None = None
) -> tuple[Array, Array, Inertia]:
    """Return L, d and the inertia, with A = (L * d) @ L.conj().T and no permutation.

    `a` is symmetric or Hermitian, and only its lower triangle is read. L is unit lower triangular,
    and sparse where `a` is; d is a real vector. Raises `NoLUError` where there are no such factors.
    An `UncertainWarning` says that rounding may have changed a sign in d, and so the inertia.
    `zero` and `tolerance` are those of `factor`.
    """
    test = arguments.zero_test(zero, tolerance)
    matrix, storage = store(_mirrored(a), needs_dense("unit-lower", test))
    # This is U = D L', by the elimination that also weighs each pivot against its rounding noise.
    result = factor_stored(matrix, storage, "unit-lower", test, advice=_SIGNS_IN_DOUBT)
    lower, (rows, columns) = result.L, result.pivots.T
    if (rows != columns).any():
        # Rounding has hidden the mirror image of this pivot, which no unit triangle could hold.
        k = int(rows[rows != columns].min()) + 1
        raise NoLUError(Witness(k, 1, 0, 0), "unit-lower", False, result.dropped)
    d = np.array(result.U.diagonal().real)
    return lower, d, Inertia(*(int(np.count_nonzero(sign)) for sign in (d > 0, d < 0, d == 0)))


def _mirrored(a: Any) -> Any:  # noqa: ANN401 (SciPy is optional)
    """The Hermitian matrix that has the lower triangle of `a`."""
    given = a if inputs.is_sparse(a) else inputs.numeric_array("a", a)
    if given.ndim != 2 or given.shape[0] != given.shape[1]:
        raise ValueError(f"a has shape {given.shape}; it must be square")
    if isinstance(given, np.ndarray):
        is_lower = np.tri(len(given), dtype=bool)
        whole = np.where(is_lower, given, given.T.conj() if given.dtype.kind == "c" else given.T)
        np.fill_diagonal(whole, given.diagonal().real)
        inputs.reject_first("a", given, is_lower & ~np.isfinite(whole), inputs.MUST_BE_FINITE)
        return whole
    entries = given.tocoo()
    rows, columns, values = entries.row, entries.col, entries.data
    below, on = rows > columns, rows == columns
    mirror = values[below].conj() if values.dtype.kind == "c" else values[below]
    places = (
        np.r_[rows[below], rows[on], columns[below]],
        np.r_[columns[below], rows[on], rows[below]],
    )
    return type(entries)((np.r_[values[below], values[on].real, mirror], places), shape=given.shape)
