"""The result of `ordlu.factor`."""

import warnings
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments as arguments
from . import _input as inputs
from ._arguments import Form, Transpose
from ._eliminate import pivots_of, require_factors, witness_of
from ._input import Array
from ._library import Elimination
from ._outcomes import InaccurateWarning, InconsistentError, Witness


class Factorization:
    """What `ordlu.factor` found; only that function makes one. Indices start at 0.

    Where the form does not exist, `L`, `U`, `residual`, `solve` and `null_space` raise `NoLUError`.
    """

    def __init__(
        self, found: Elimination, packed: Array, original: Array | None, form: Form
    ) -> None:
        self._found = found
        self._packed = packed
        self._original = original
        self._form = form

    def __repr__(self) -> str:
        rows, columns = self._packed.shape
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
        return witness_of(self._found)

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
        """One (row, column) to a pivot, in slot order; in the pivoted form that is by column."""
        return pivots_of(self._found)

    @property
    def independent_rows(self) -> NDArray[np.int64]:
        """The rows that are independent of those before them, or that pivoting chose; rising."""
        return np.sort(self.pivots[:, 0])

    @property
    def independent_columns(self) -> NDArray[np.int64]:
        """The columns that are independent of those before them, in rising order."""
        return np.sort(self.pivots[:, 1])

    @property
    def L(self) -> Array:
        """The lower factor: m x rank, or m x min(m, n) in the unit forms."""
        return self._unpacked[0]

    @property
    def U(self) -> Array:
        """The upper factor: rank x n, or min(m, n) x n in the unit forms."""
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

    @cached_property
    def _unpacked(self) -> tuple[Array, Array]:
        require_factors(self._found, self._form)
        (rows, columns), slots = self._packed.shape, self._found.slots
        lower, upper = self._empty(rows, slots), self._empty(slots, columns)
        self._found.unpack(lower, upper)
        return lower, upper

    def _empty(self, rows: int, columns: int) -> Array:
        return np.empty((rows, columns), self._packed.dtype, arguments.order_of(self._packed))

    def _system(self, trans: Transpose) -> tuple[int, int, int]:
        """The library's code for `trans`, and the numbers of equations and unknowns."""
        op = arguments.choose("trans", trans, arguments.TRANSPOSES)
        require_factors(self._found, self._form)
        rows, columns = self._packed.shape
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
                warnings.warn(_why_inaccurate(x, backward_error), InaccurateWarning, stacklevel=3)
        elif status != arguments.OK:
            warnings.warn(
                "x may be no solution: the factors alone cannot tell whether b is in the range of "
                "the matrix. Try ordlu.solve, which checks against the matrix itself",
                InaccurateWarning,
                stacklevel=3,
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
