"""Factors and solves arrays of shape (..., n, n), through the library's batches."""

import math

import numpy as np
from numpy.linalg import LinAlgError

from . import _arguments as arguments
from . import _input as inputs
from ._eliminate import witness_of
from ._input import Array
from ._library import Elimination, factor_stack, find_largest, solve_stack
from ._outcomes import TRY_SOLVE, InaccurateWarning, NoLUError, Witness, name_matrices, warn

# A stack goes through in blocks of about this size, which are copied and checked while in cache.
_BLOCK_BYTES = 2**20


def factor(stack: Array, char: str, overwrite_a: bool) -> Array:
    *leading, rows, n = stack.shape
    if rows != n:
        raise ValueError(f"a has shape {stack.shape}; the matrices of a stack must be square")
    in_place = overwrite_a and stack.flags.c_contiguous and arguments.can_hold_factors(stack, char)
    packed = stack if in_place else np.empty(stack.shape, char)
    if packed.size == 0:
        return packed
    source, target = stack.reshape(-1, n, n), packed.reshape(-1, n, n)
    # Bad input must be found before anything is overwritten.
    if in_place and not _is_finite(stack):
        inputs.require_finite("a", stack)

    info = np.empty(len(target), np.int32)
    before, after = np.empty((2, len(target)), char.lower())
    original = None  # of the first matrix without an LU
    step = max(_BLOCK_BYTES // (n * n * packed.itemsize), 16)
    for start in range(0, len(target), step):
        part = slice(start, start + step)
        given, block = source[part], target[part]
        if in_place:
            given = block.copy()
        else:
            block[...] = given
        if not math.isfinite(_find_largest(block, before[part])):
            inputs.require_finite("a", stack)
        factor_stack(block, arguments.LETTERS[char], info[part])
        _find_largest(block, after[part], upper=True)
        if original is None and np.count_nonzero(info[part]) and info[part].max() > n:
            original = given[np.argmax(info[part] > n)].astype(char, "C")

    if original is not None:
        raise _refusal(original, int(info[info > n][0]) - n, _indices(info > n, leading))
    _check_factors(info, before, after, leading)
    return packed


def _find_largest(stack: Array, maxima: Array, *, upper: bool = False) -> float:
    """The largest real or imaginary part in each matrix, or its upper triangle, and in them all."""
    return find_largest(stack.view(maxima.dtype), upper * stack.itemsize // maxima.itemsize, maxima)


def _is_finite(array: Array) -> bool:
    whole = array.reshape(1, 1, -1)
    return math.isfinite(_find_largest(whole, np.empty(1, array.dtype.char.lower())))


def _indices(is_bad: Array, leading: list[int] | tuple[int, ...]) -> list[tuple[int, ...]]:
    return list(map(tuple, np.argwhere(is_bad.reshape(leading)).tolist()))


def _refusal(matrix: Array, k: int, indices: list[tuple[int, ...]]) -> NoLUError:
    letter, form = arguments.LETTERS[matrix.dtype.char], arguments.FORMS["unit-lower"]
    found = Elimination(matrix, letter, True, form, arguments.STRICT_TEST, None)
    # Rounding in another order can miss the zero pivot that the batch met in step k.
    witness = witness_of(found, "unit-lower") or Witness(k, 1, 0, 0)
    certain = found.certain and witness.k == k and not found.exists
    return NoLUError(witness, "unit-lower", certain, found.dropped, False, indices)


def _check_factors(info: Array, before: Array, after: Array, leading: list[int]) -> None:
    """`before` and `after` hold the largest entry of each matrix and of its U."""

    def names(is_bad: Array) -> str:
        return name_matrices("a", _indices(is_bad, leading))

    # Half the digits are at stake once the growth is one over the square root of epsilon.
    is_accurate = after * arguments.RESIDUAL_LIMIT[after.dtype.char] <= before
    if np.count_nonzero(is_accurate) < len(info):
        if not np.isfinite(after).all():
            raise OverflowError(f"elimination overflowed in {names(~np.isfinite(after))}")
        with np.errstate(over="ignore"):
            growth = (after[~is_accurate] / before[~is_accurate]).max()
        warn(
            f"the factors of {names(~is_accurate)} may be inaccurate: U grew to {growth:.1e} "
            f"times the largest entry of its matrix. {TRY_SOLVE}",
            InaccurateWarning,
        )
    if np.count_nonzero(info):
        warn(
            f"U has a zero on its diagonal for {names(info > 0)}, so lu_solve would divide by "
            f"zero. {TRY_SOLVE}",
            InaccurateWarning,
        )


def solve(lu: Array, b: Array, op: int) -> Array:
    """`b` has the shape (..., n, k)."""
    if lu.shape[:-2] == b.shape[:-2]:
        return _solve_matched(lu, b, op)
    leading = np.broadcast_shapes(lu.shape[:-2], b.shape[:-2])
    own = (1,) * (len(leading) + 2 - lu.ndim) + lu.shape[:-2]
    # Right-hand sides that share their factors become further columns, so no factors are repeated.
    shared = [axis for axis, length in enumerate(own) if length != leading[axis]]
    beside_columns = range(-len(shared) - 1, -1)
    matched = np.moveaxis(np.broadcast_to(b, leading + b.shape[-2:]), shared, beside_columns)
    return np.moveaxis(_solve_matched(lu, matched, op), beside_columns, shared)


def _solve_matched(lu: Array, b: Array, op: int) -> Array:
    """In C order, `b` holds n rows for each matrix of `lu` in turn."""
    count, n, char = math.prod(lu.shape[:-2]), lu.shape[-1], inputs.common_type(lu, b)
    x = b.astype(char, "C")
    if x.size:
        info = np.empty(count, np.int32)
        factors = arguments.readable(lu.reshape(count, n, n), char)
        if not factors.flags.forc:
            factors = np.ascontiguousarray(factors)
        solve_stack(factors, arguments.LETTERS[char], op, x.reshape(count, n, -1), info)
        if not _is_finite(x):
            raise _failure(lu, info)
    return x


def _failure(lu: Array, info: Array) -> Exception:
    inputs.require_finite("lu", lu)
    if not info.any():
        return OverflowError("the solution overflowed")
    if lu.ndim == 2:
        return LinAlgError(f"U has a zero on its diagonal in lu. {TRY_SOLVE}")
    singular = name_matrices("lu", _indices(info > 0, lu.shape[:-2]))
    return LinAlgError(
        f"U has a zero on its diagonal in {singular}. {TRY_SOLVE}. With errors='nan' it marks the "
        "members that have no solution, and keeps the rest"
    )
