from typing import Self

from ._input import Array

version: str

def linsolve(
    a: Array, b: Array, x: Array, letter: str, row_major: bool, zero: int, threshold: float, /
) -> tuple[int, int, bool, float, int, int]:
    """The status, rank, certainty and backward error, and the row and column of the worst miss."""

def stationary(p: Array, row_major: bool, probabilities: Array, classes: Array, /) -> None: ...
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
        cls, packed: Array, letter: str, row_major: bool, form: int, zero: int, threshold: float, /
    ) -> Self: ...
    def pivots(self) -> bytes: ...
    def witness(self) -> tuple[int, int, int, int] | None: ...
    def unpack(self, lower: Array, upper: Array, /) -> None: ...
    def residual(self, a: Array, /) -> float: ...
    def solve(self, op: int, b: Array, x: Array, /) -> int:
        """The status."""

    def refine(self, a: Array, op: int, b: Array, x: Array, /) -> tuple[bool, float]:
        """Whether refinement converged, and the backward error."""

    def null_space(self, op: int, basis: Array, /) -> None: ...
