from typing import Self

from ._arguments import ZeroTest
from ._input import Array
from ._storage import Band

version: str

def linsolve(
    a: Array,
    b: Array,
    x: Array,
    independent_columns: Array,
    letter: str,
    row_major: bool,
    test: ZeroTest,
    band: Band | None,
    /,
) -> tuple[int, int, bool, float, float, float, int, int]:
    """The status and the report, in the order of `Outcome`."""

def stationary(p: Array, row_major: bool, probabilities: Array, classes: Array, /) -> int:
    """The number of classes. `probabilities` is 1 x n."""

def count_rows_of_a_chain(p: Array, /) -> int:
    """How many rows sum to 1, or how many to 0, whichever is more."""

def factor_stack(a: Array, letter: str, info: Array, /) -> None: ...
def solve_stack(lu: Array, letter: str, op: int, b: Array, info: Array, /) -> None: ...
def find_largest(stack: Array, shift: int, maxima: Array, /) -> float:
    """The largest magnitude in each matrix of a real stack in C order; NaN is the largest of all.

    The first i * shift entries of row i are left out. Returns the largest of the maxima.
    """

class Elimination:
    """Factors `packed` in place, and keeps it."""

    exists: bool
    certain: bool
    exact: bool
    fills_diagonal: bool
    rank: int
    slots: int
    growth: float
    dropped: float

    def __new__(
        cls,
        packed: Array,
        letter: str,
        row_major: bool,
        form: int,
        test: ZeroTest,
        band: Band | None,
        /,
    ) -> Self: ...
    @classmethod
    def load(
        cls, saved: bytes, packed: Array, letter: str, row_major: bool, form: int, exact: bool, /
    ) -> Self:
        """From what `save` gave, and the factors that went with it, which it only reads."""

    def save(self) -> bytes: ...
    def pivots(self) -> bytes: ...
    def witness(self, form: int, /) -> tuple[int, int, int, int] | None: ...
    def unpack(self, lower: Array, upper: Array, /) -> None: ...
    def unpack_band(
        self, upper: bool, starts: Array, indices: Array = ..., values: Array = ..., /
    ) -> None: ...
    def log_determinants(self, of_minors: bool, signs: Array, logarithms: Array, /) -> int:
        """Of the matrix, or of each leading block. Returns the status."""

    def residual(self, a: Array, /) -> float: ...
    def solve(self, op: int, b: Array, x: Array, /) -> int:
        """The status."""

    def refine(self, a: Array, op: int, b: Array, x: Array, /) -> tuple[bool, float]:
        """Whether refinement converged, and the backward error."""

    def null_space(self, op: int, basis: Array, /) -> None: ...
