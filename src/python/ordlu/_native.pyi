from typing import Self

from ._arguments import Array

version: str

def quick_factor(packed: Array, letter: str, row_major: bool, /) -> float:
    """Factors `packed` in place with ordlu_?getrfnp, and returns the growth."""

class Elimination:
    """Factors `packed` in place, and keeps it."""

    exists: bool
    certain: bool
    rank: int
    slots: int
    growth: float

    def __new__(
        cls, packed: Array, letter: str, row_major: bool, form: int, zero: int, threshold: float, /
    ) -> Self: ...
    def pivots(self) -> bytes: ...
    def witness(self) -> tuple[int, int, int, int] | None: ...
    def unpack(self, lower: Array, upper: Array, /) -> None: ...
    def residual(self, a: Array, /) -> float: ...
    def solve(self, op: int, b: Array, x: Array, /) -> bool:
        """Whether the system is consistent."""

    def refine(self, a: Array, op: int, b: Array, x: Array, /) -> tuple[bool, float]:
        """Whether refinement converged, and the backward error."""

    def null_space(self, op: int, basis: Array, /) -> None: ...
