"""The witness, the exceptions and the warnings."""

import sys
import warnings
from collections.abc import Sequence
from types import FrameType
from typing import Any, NamedTuple

from numpy.linalg import LinAlgError

from ._arguments import Form

TRY_SOLVE = "Try ordlu.solve, which pivots when it must and solves singular systems"
_USE_PIVOTING = "ordlu.factor(a, form='pivoted') and ordlu.solve take any matrix"


def warn(message: str, category: type[Warning]) -> None:
    """The warning points at the line that called into the package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def name_matrices(name: str, indices: Sequence[tuple[int, ...]]) -> str:
    """The first few of some matrices in a stack, as in "a[0, 2], a[1, 0] and 7 more"."""
    shown = indices[:5]
    listed = ", ".join(f"{name}[{', '.join(map(str, index))}]" for index in shown)
    return (
        listed if len(shown) == len(indices) else f"{listed} and {len(indices) - len(shown)} more"
    )


class Witness(NamedTuple):
    """Why a form does not exist: the smallest k at which its condition fails."""

    k: int
    nullity_leading: int
    """Of ``a[:k, :k]``."""
    nullity_columns: int
    """Of ``a[:, :k]``."""
    nullity_rows: int
    """Of ``a[:k, :].T``."""


class NoLUError(LinAlgError):
    """The matrix has no LU factorization of the requested `form`, as `witness` shows.

    That is a proof only where `exact` is true. Otherwise it holds for the matrix less its rounding
    errors and the entries that counted as zero; `dropped` is the largest of those over the largest
    entry of the matrix, and `certain` says whether to trust the result. For a stack, `indices`
    lists every matrix without an LU, and the other attributes describe the first.
    """

    def __init__(
        self,
        witness: Witness,
        form: Form,
        certain: bool = True,
        dropped: float = 0.0,
        exact: bool = False,
        indices: Sequence[tuple[int, ...]] = (),
    ) -> None:
        self.witness = witness
        self.form = form
        self.certain = certain
        self.dropped = dropped
        self.exact = exact
        self.indices = list(indices)
        super().__init__(". ".join([self._reason(), *self._basis()]))
        self.add_note(_USE_PIVOTING)

    def __reduce__(self) -> tuple[Any, ...]:
        # A process pool hangs on an exception that it cannot unpickle.
        fields = self.witness, self.form, self.certain, self.dropped, self.exact, self.indices
        return type(self), fields, self.__dict__

    def _reason(self) -> str:
        witness, k = self.witness, self.witness.k
        a = "a[" + "".join(f"{i}, " for index in self.indices[:1] for i in index)
        columns = f"{witness.nullity_columns} of {a}:, :{k}]"
        rows = f"{witness.nullity_rows} of {a}:{k}, :].T"
        limits = {"general": f"{columns} plus {rows}", "unit-lower": columns, "unit-upper": rows}
        which = f" for {name_matrices('a', self.indices)}" if self.indices else ""
        return (
            f"no {self.form} LU exists without permutation{which}: {a}:{k}, :{k}] has nullity "
            f"{witness.nullity_leading}, more than the nullity {limits[self.form]}"
        )

    def _basis(self) -> list[str]:
        if self.exact:
            return ["This is a proof, in exact arithmetic"]
        dropped = (
            f"This rests on counting entries as zero that were up to {self.dropped:.1e} times "
            "the largest in a"
        )
        return [dropped] * (self.dropped > 0) + ["Rounding makes this uncertain"] * (
            not self.certain
        )


class InconsistentError(LinAlgError):
    """The system has no solution."""


class UncertainWarning(RuntimeWarning):
    """Rounding noise may have changed the pivots, and with them the rank and the verdict."""


class InaccurateWarning(RuntimeWarning):
    """The factors or a solution have lost much of their precision."""


# Later warnings are no RuntimeWarnings, of which existing programs may have made errors.
class IllConditionedWarning(UserWarning):
    """x solves the system as stored, but rounding the data would leave no digit of it."""


class NotUniqueWarning(UserWarning):
    """A square system has many solutions, and the result is one of them."""
