"""The paths from a user's matrix through the C library, with their warnings."""

import math
import warnings

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments as arguments
from ._arguments import Array, Form, Zero
from ._library import Elimination, quick_factor
from ._outcomes import InaccurateWarning, NoLUError, UncertainWarning, Witness

_LAPACK_LETTERS = {"f": "s", "d": "d", "F": "c", "D": "z"}
_EPSILON = {char: float(np.finfo(char).eps) for char in _LAPACK_LETTERS}
_RESIDUAL_LIMIT = {char: math.sqrt(epsilon) for char, epsilon in _EPSILON.items()}

# Warnings point at the line that called lu, factor or lu_factor.
_USERS_FRAME = 3

_CHOOSE_ZERO_TEST = "Try zero='exact' if the entries are exact, or zero=<their noise level> if not"

# Up to this many entries, a spare copy costs less than the noise estimate, and little memory.
_SMALL = 256 * 256


def eliminate_quickly(matrix: Array, char: str, overwrite_a: bool) -> Array | None:
    """The packed strict unit-lower form, or None, with `matrix` untouched, if anything is amiss."""
    in_place = overwrite_a and arguments.can_hold_factors(matrix, char)
    if in_place and matrix.size > _SMALL:
        return None
    packed = matrix.astype(char, order="K")
    growth = quick_factor(packed, _LAPACK_LETTERS[char], packed.flags.c_contiguous)
    if not growth * _EPSILON[char] <= _RESIDUAL_LIMIT[char]:
        return None
    if in_place:
        matrix[...] = packed
        return matrix
    return packed


def eliminate(
    a: ArrayLike, form: Form, zero: Zero, overwrite_a: bool, *, advice: str = _CHOOSE_ZERO_TEST
) -> tuple[Elimination, Array, Array | None]:
    """What elimination found, the packed factors, and `a` as an array unless they replaced it.

    `advice` ends the warning about an uncertain result.
    """
    form_code = arguments.choose("form", form, arguments.FORMS)
    zero_code, threshold = arguments.zero_test(zero)
    matrix, char = arguments.matrix(a)
    if zero == "exact":
        arguments.require_exact_in_double("a", matrix)
        overwrite_a = False  # only the residual tells how well the factors follow exact pivots

    in_place = overwrite_a and arguments.can_hold_factors(matrix, char)
    # A view keeps its shape and type whatever the user later does to theirs.
    packed = matrix.view() if in_place else matrix.astype(char, order="K")
    row_major = packed.flags.c_contiguous
    try:
        found = Elimination(
            packed, _LAPACK_LETTERS[char], row_major, form_code, zero_code, threshold
        )
    except ValueError:
        arguments.require_finite("a", matrix)
        raise
    original = None if in_place else matrix

    if not found.certain:
        warnings.warn(
            f"rank {found.rank} and the pivots are uncertain: some entry is too close to its "
            f"rounding noise. {advice}",
            UncertainWarning,
            _USERS_FRAME,
        )
    if found.exists and (loss := _loss_of_accuracy(found, packed, original, zero)):
        warnings.warn(
            f"the factors are inaccurate: {loss}, with growth {found.growth:.1e}. To solve a "
            "system, try ordlu.factor(a).solve(b), which refines its answer, or scipy.linalg.lu, "
            "which pivots",
            InaccurateWarning,
            _USERS_FRAME,
        )
    return found, packed, original


def _loss_of_accuracy(
    found: Elimination, packed: Array, original: Array | None, zero: Zero
) -> str | None:
    """Describes a residual above the square root of epsilon, measuring only where in doubt."""
    char = packed.dtype.char
    limit, estimate = _RESIDUAL_LIMIT[char], found.growth * _EPSILON[char]
    # Growth does not show what was dropped. Under a threshold, the user chose that.
    may_have_dropped = zero == "exact" or (zero == "auto" and not _is_diagonal(found, packed))
    if estimate <= limit and not (may_have_dropped and original is not None):
        return None
    if original is None:
        return f"|A - LU| / |A| may be about {estimate:.1e}"
    residual = found.residual(arguments.like_packed(original, packed))
    return None if residual <= limit else f"|A - LU| / |A| is {residual:.1e}"


def _is_diagonal(found: Elimination, packed: Array) -> bool:
    """Whether the pivots fill the diagonal."""
    pivots = pivots_of(found)
    return found.rank == min(packed.shape) and bool((np.arange(found.rank) == pivots.T).all())


def pivots_of(found: Elimination) -> Array:
    return np.frombuffer(found.pivots(), np.int64).reshape(-1, 2)


def witness_of(found: Elimination) -> Witness | None:
    fields = found.witness()
    return None if fields is None else Witness(*fields)


def require_factors(found: Elimination, form: Form) -> None:
    if (witness := witness_of(found)) is not None:
        raise NoLUError(witness, form)
