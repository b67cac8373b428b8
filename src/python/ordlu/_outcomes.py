"""The witness, the exceptions and the warnings."""

from typing import Any, NamedTuple

from numpy.linalg import LinAlgError

from ._arguments import Form


class Witness(NamedTuple):
    """The proof that a form does not exist: the smallest k at which its condition fails."""

    k: int
    nullity_leading: int
    """Of ``a[:k, :k]``."""
    nullity_columns: int
    """Of ``a[:, :k]``."""
    nullity_rows: int
    """Of ``a[:k, :].T``."""


class NoLUError(LinAlgError):
    """The matrix has no LU factorization of the requested `form`, as `witness` proves."""

    def __init__(self, witness: Witness, form: Form) -> None:
        k = witness.k
        columns = f"{witness.nullity_columns} of a[:, :{k}]"
        rows = f"{witness.nullity_rows} of a[:{k}, :].T"
        limits = {"general": f"{columns} plus {rows}", "unit-lower": columns, "unit-upper": rows}
        super().__init__(
            f"no {form} LU exists without permutation: a[:{k}, :{k}] has nullity "
            f"{witness.nullity_leading}, more than the nullity {limits[form]}"
        )
        self.witness = witness
        self.form = form

    def __reduce__(self) -> tuple[Any, ...]:
        # A process pool hangs on an exception that it cannot unpickle.
        return type(self), (self.witness, self.form), self.__dict__


class InconsistentError(LinAlgError):
    """The system has no solution."""


class UncertainWarning(RuntimeWarning):
    """Rounding noise may have changed the pivots, and with them the rank and the verdict."""


class InaccurateWarning(RuntimeWarning):
    """The factors or a solution have lost much of their precision."""
