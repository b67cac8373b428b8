"""The result of `ordlu.factor`."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.linalg import LinAlgError
from numpy.typing import ArrayLike, NDArray

from . import _arguments as arguments
from . import _input as inputs
from ._arguments import Form, Transpose
from ._eliminate import pivots_of, require_factors, witness_of
from ._input import Array
from ._library import Elimination
from ._outcomes import InaccurateWarning, InconsistentError, Witness, warn
from ._storage import Band, Storage, to_sparse

# Raise it when the state changes, and go on reading the earlier versions.
_PICKLE_VERSION = 1


class LogDeterminant(NamedTuple):
    """A determinant, or an array of them, is `sign * exp(logabsdet)`."""

    sign: Any
    logabsdet: Any


class Factorization:
    """What `ordlu.factor` found; only that function makes one. Indices start at 0.

    Where the form does not exist, whatever needs the factors raises `NoLUError`.
    """

    def __init__(
        self,
        found: Elimination,
        packed: Array,
        original: Array | None,
        form: Form,
        storage: Storage,
    ) -> None:
        self._found = found
        self._packed = packed
        self._original = original
        self._form = form
        self._storage = storage
        self._shape = storage.shape(packed)

    def __getstate__(self) -> dict[str, Any]:
        """Of built-in types and arrays alone, so that no private name enters the format."""
        band, sparse = self._storage
        return {
            "version": _PICKLE_VERSION,
            "saved": self._found.save(),
            "packed": self._packed,
            "original": self._original,
            "order": arguments.order_of(self._packed),
            "form": self._form,
            "exact": self._found.exact,
            "band": None if band is None else tuple(band),
            "sparse": sparse,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state.get("version") != _PICKLE_VERSION:
            raise ValueError(
                f"this Factorization was pickled in version {state.get('version')} of the format, "
                f"and this release of ordlu reads version {_PICKLE_VERSION}. Upgrade ordlu"
            )
        # Another machine or another pickler may have changed the byte order or the layout.
        char, order, form = state["packed"].dtype.char, state["order"], state["form"]
        packed = np.require(state["packed"], char, [order, "A"])
        letter, code = arguments.LETTERS[char], arguments.FORMS[form]
        found = Elimination.load(state["saved"], packed, letter, order == "C", code, state["exact"])
        original, band = state["original"], state["band"]
        Factorization.__init__(
            self,
            found,
            packed,
            None if original is None else arguments.like_packed(original, packed),
            form,
            Storage(None if band is None else Band(*band), state["sparse"]),
        )

    def __repr__(self) -> str:
        rows, columns = self._shape
        verdict = f"{self._form} LU with growth {self.growth:.3g}"
        if self.witness is not None:
            verdict = f"no {self._form} LU (witness k={self.witness.k})"
        return (
            f"<ordlu.Factorization of a {rows}x{columns} {self._packed.dtype} matrix: "
            f"rank {self.rank}, {verdict}, {'certain' if self.certain else 'uncertain'}>"
        )

    @property
    def exists(self) -> bool:
        """Whether the requested form exists."""
        return self._found.exists

    @property
    def witness(self) -> Witness | None:
        """Why the requested form does not exist, or None where it does."""
        return witness_of(self._found, self._form)

    @property
    def rank(self) -> int:
        """The number of pivots."""
        return self._found.rank

    @property
    def certain(self) -> bool:
        """Whether the pivots stood clear of the rounding noise. An estimate, not a proof."""
        return self._found.certain

    @property
    def growth(self) -> float:
        """The largest entry that elimination subtracted, over the largest entry of A."""
        return self._found.growth

    @property
    def dropped(self) -> float:
        """The largest entry that counted as zero, over the largest entry of A."""
        return self._found.dropped

    @property
    def pivots(self) -> NDArray[np.int64]:
        """One (row, column) to a pivot, in slot order; with pivoting, as they were chosen."""
        return pivots_of(self._found)

    @property
    def independent_rows(self) -> NDArray[np.int64]:
        """The rows that are independent of those before them, or that pivoting chose; rising."""
        return np.sort(self.pivots[:, 0])

    @property
    def independent_columns(self) -> NDArray[np.int64]:
        """The columns that are independent of those before them, or that "two-sided" chose."""
        return np.sort(self.pivots[:, 1])

    @property
    def L(self) -> Array:
        """The lower factor: m x rank, or m x min(m, n) in the unit forms. Sparse where A was."""
        return self._unpacked[0]

    @property
    def U(self) -> Array:
        """The upper factor: rank x n, or min(m, n) x n in the unit forms. Sparse where A was."""
        return self._unpacked[1]

    @cached_property
    def residual(self) -> float | None:
        """|A - LU| / |A| in the Frobenius norm, or None if A was overwritten."""
        require_factors(self._found, self._form)
        return None if self._original is None else self._found.residual(self._original)

    def solve(self, b: ArrayLike, trans: Transpose = "N") -> Array:
        """Solve A x = b for a vector or matrix `b`; "T" transposes A, and "C" conjugates it too.

        Unknowns of dependent columns are 0. The answer has the precision of the factors. Unless A
        was overwritten it is refined, with an `InaccurateWarning` if that fails. Raises
        `InconsistentError` where there is no solution, and warns where it cannot tell.
        """
        op, equations, unknowns = self._system(trans)
        given = inputs.right_hand_sides(b, equations)
        inputs.require_in_range("b", given, self._packed.dtype)

        columns = given[:, np.newaxis] if given.ndim == 1 else given
        if given.dtype.kind == "c" and self._packed.dtype.kind != "c":
            parts = self._solve(op, np.hstack([columns.real, columns.imag]), unknowns)
            real, imaginary = np.hsplit(parts, 2)
            x: Array = real + 1j * imaginary
        else:
            x = self._solve(op, columns, unknowns)
        return x[:, 0] if given.ndim == 1 else x

    def null_space(self, trans: Transpose = "N") -> Array:
        """A basis of the null space of A, one vector to a column; "T" or "C" gives the left one.

        It is not orthonormal: vector k is 1 at the k-th dependent column and 0 at the other
        dependent ones.
        """
        op, _, unknowns = self._system(trans)
        basis = self._empty(unknowns, unknowns - self.rank)
        self._found.null_space(op, basis)
        return basis

    def slogdet(self) -> LogDeterminant:
        """The sign and the logarithm of the determinant, as from `numpy.linalg.slogdet`.

        They are 0 and -inf where the rank is not full.
        """
        if self._shape[0] != self._shape[1]:
            raise LinAlgError(f"a has shape {self._shape}; only a square matrix has a determinant")
        signs, logarithms = self._log_determinants(1, of_minors=False)
        return LogDeterminant(signs[0], logarithms[0])

    def log_minors(self) -> LogDeterminant:
        """`slogdet` of every leading block: entry k of both arrays is that of a[:k+1, :k+1]."""
        if self._form in arguments.PIVOTING_FORMS:
            raise ValueError(
                f"the {self._form} form reorders the rows, and so loses the leading minors. Use "
                "ordlu.factor(a)"
            )
        return self._log_determinants(min(self._shape), of_minors=True)

    def _log_determinants(self, count: int, *, of_minors: bool) -> LogDeterminant:
        signs, logarithms = np.empty(count, self._packed.dtype), np.empty(count)
        if self._found.log_determinants(of_minors, signs, logarithms) == arguments.NO_LU:
            require_factors(self._found, self._form)
        return LogDeterminant(signs, logarithms)

    @cached_property
    def _unpacked(self) -> tuple[Array, Array]:
        require_factors(self._found, self._form)
        (rows, columns), slots, storage = self._shape, self._found.slots, self._storage
        lower: Array | tuple[Array, Array, Array]
        upper: Array | tuple[Array, Array, Array]
        if storage.band is None:
            lower, upper = self._empty(rows, slots), self._empty(slots, columns)
            self._found.unpack(lower, upper)
            if storage.sparse is None:
                return lower, upper
        else:
            lower, upper = self._compressed(upper=False), self._compressed(upper=True)
        return (
            to_sparse(lower, (rows, slots), storage, by_rows=False),
            to_sparse(upper, (slots, columns), storage, by_rows=True),
        )

    def _compressed(self, *, upper: bool) -> tuple[Array, Array, Array]:
        starts = np.empty(self._found.slots + 1, np.int64)
        self._found.unpack_band(upper, starts)
        indices, values = np.empty(starts[-1], np.int64), np.empty(starts[-1], self._packed.dtype)
        self._found.unpack_band(upper, starts, indices, values)
        return values, indices, starts

    def _empty(self, rows: int, columns: int) -> Array:
        return np.empty((rows, columns), self._packed.dtype, arguments.order_of(self._packed))

    def _system(self, trans: Transpose) -> tuple[int, int, int]:
        """The library's code for `trans`, and the numbers of equations and unknowns."""
        op = arguments.choose("trans", trans, arguments.TRANSPOSES)
        if self._storage.band is None:  # a band keeps its terms even where they form no triangles
            require_factors(self._found, self._form)
        rows, columns = self._shape
        return (op, columns, rows) if op else (op, rows, columns)

    def _solve(self, op: int, b: Array, unknowns: int) -> Array:
        b, x = arguments.like_packed(b, self._packed), self._empty(unknowns, b.shape[1])
        status = self._found.solve(op, b, x)
        if status == arguments.INCONSISTENT:
            raise InconsistentError(
                f"the system has no solution: b is outside the range of the matrix, whose rank is "
                f"{self.rank}. If the data was rounded, try ordlu.solve with a tolerance; "
                "numpy.linalg.lstsq gives the closest fit"
            )
        if self._original is not None:
            # Refinement tests against A itself, so it settles what the factors alone could not.
            converged, backward_error = self._found.refine(self._original, op, b, x)
            if not converged:
                warn(_why_inaccurate(x, backward_error), InaccurateWarning)
        elif status != arguments.OK:
            warn(
                "x may be no solution: the factors alone cannot tell whether b is in the range of "
                "the matrix. Try ordlu.solve, which checks against the matrix itself",
                InaccurateWarning,
            )
        return x


def _why_inaccurate(x: Array, backward_error: float) -> str:
    if backward_error <= 2 * np.finfo(x.dtype).eps * np.sqrt(len(x) + 1):
        return (
            f"the solution is inaccurate, although its backward error is {backward_error:.1e}: the "
            "matrix is singular to working precision, or badly scaled. Try ordlu.solve, or "
            "numpy.linalg.lstsq"
        )
    return (
        "the solution is inaccurate, or the system has none: refinement stopped at a backward "
        f"error of {backward_error:.1e}. Try ordlu.solve, which pivots when it must"
    )
