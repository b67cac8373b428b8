"""The library's one-call solver on a matrix or a stack, in either storage."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from . import _arguments as arguments
from ._arguments import ZeroTest
from ._input import Array
from ._library import linsolve
from ._storage import Band, Storage, may_go_dense, require_finite, to_dense


class Outcome(NamedTuple):
    """The status and the report of one system."""

    status: int
    rank: int
    certain: bool
    backward_error: float
    forward_error: float
    condition: float
    equation: int
    right_hand_side: int
    in_band: bool
    """Whether it was found in band storage, and so without pivoting."""


def solve_matrix(
    a: Array, storage: Storage, b: Array, char: str, test: ZeroTest
) -> tuple[Array, Array, Outcome]:
    """x, the independent columns, and the outcome. `b` is 2-D."""
    matrix = arguments.readable(a, char)
    x = np.empty((a.shape[1], b.shape[1]), char, arguments.order_of(matrix))
    columns = np.empty(min(len(b), len(x)), np.int64)
    b, letter = arguments.like_packed(b, matrix), arguments.LETTERS[char]
    try:
        outcome = _solve(matrix, storage.band, b, x, columns, letter, test)
    except ValueError:
        require_finite(a, storage)
        raise
    return x, columns[: max(outcome.rank, 0)], outcome


def solve_stack(
    a: Array, storage: Storage, b: Array, char: str, test: ZeroTest
) -> tuple[Array, Array, list[Outcome]]:
    """The same for each member, in C order; only its first `rank` columns are set.

    `b` has the shape (..., m, k), and the leading dimensions broadcast.
    """
    require_finite(a, storage)
    leading = np.broadcast_shapes(a.shape[:-2], b.shape[:-2])
    (m, k), n, count = b.shape[-2:], a.shape[-1], math.prod(leading)
    x, columns = np.empty((count, n, k), char), np.empty((count, min(m, n)), np.int64)
    letter, band = arguments.LETTERS[char], storage.band
    members = zip(_members(a, leading, char), _members(b, leading, char), x, columns, strict=True)
    outcomes = [
        _solve(one_a, band, one_b, one_x, its_columns, letter, test)
        for one_a, one_b, one_x, its_columns in members
    ]
    return x.reshape(*leading, n, k), columns, outcomes


def _members(stack: Array, leading: tuple[int, ...], char: str) -> Iterator[Array]:
    """A matrix that broadcasting repeats is not copied."""
    own = stack.shape[:-2]
    flat = np.require(stack, char, ["C", "A"]).reshape(math.prod(own), *stack.shape[-2:])
    return map(flat.__getitem__, np.broadcast_to(np.arange(len(flat)).reshape(own), leading).flat)


def _solve(
    a: Array, band: Band | None, b: Array, x: Array, columns: Array, letter: str, test: ZeroTest
) -> Outcome:
    """A band that needs pivoting gets it as a dense matrix, where there is room."""
    row_major = a.flags.c_contiguous
    outcome = Outcome(*linsolve(a, b, x, columns, letter, row_major, test, band), band is not None)
    if band is None or (outcome.certain and outcome.status != arguments.INACCURATE):
        return outcome
    if not may_go_dense(a, band, cheaply=outcome.status == arguments.OK):
        return outcome
    dense = to_dense(a, band)
    return Outcome(*linsolve(dense, b, x, columns, letter, row_major, test, None), False)
