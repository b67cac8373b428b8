"""The path from a user's matrix through the C library, with its warnings."""

import math
import warnings

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments as arguments
from . import _input as inputs
from ._arguments import EPSILON, RESIDUAL_LIMIT, Form, Zero
from ._input import Array
from ._library import Elimination
from ._outcomes import InaccurateWarning, NoLUError, UncertainWarning, Witness

# Warnings point at the line that called the public function.
_USERS_FRAME = 3


def eliminate(
    a: ArrayLike,
    form: Form,
    zero: Zero,
    tolerance: float | None,
    overwrite_a: bool,
    advice: str | None = None,
) -> tuple[Elimination, Array, Array | None]:
    """What elimination found, the packed factors, and `a` as an array unless they replaced it.

    `advice` replaces the usual end of the warning about an uncertain result.
    """
    form_code = arguments.choose("form", form, arguments.FORMS)
    test, threshold = arguments.zero_test(zero, tolerance)
    matrix, char = inputs.matrix(a)
    if test == arguments.EXACT:
        # Rounding an integer would make the verdict one about another matrix.
        inputs.require_exact_in_double("a", matrix)
        overwrite_a = False  # only the residual tells how well the factors follow exact pivots

    in_place = overwrite_a and arguments.can_hold_factors(matrix, char)
    # A view keeps its shape and type whatever the user later does to theirs.
    packed = matrix.view() if in_place else matrix.astype(char, order="K")
    row_major = packed.flags.c_contiguous
    try:
        found = Elimination(packed, arguments.LETTERS[char], row_major, form_code, test, threshold)
    except ValueError:
        inputs.require_finite("a", matrix)
        raise
    original = None if in_place else matrix

    if not found.certain:
        warnings.warn(
            f"rank {found.rank} and the pivots are uncertain: some entry could not be told from "
            f"rounding noise. {advice or _remedies(original, form, test)}",
            UncertainWarning,
            _USERS_FRAME,
        )
    if found.exists and (loss := _loss_of_accuracy(found, packed, original, test, threshold)):
        remedy = (
            "Pivoting did not prevent that; try a QR factorization"
            if form == "pivoted"
            else "For stable factors try ordlu.factor(a, form='pivoted'), and for a system "
            "ordlu.solve"
        )
        warnings.warn(
            f"the factors are inaccurate: {loss}, with growth {found.growth:.1e}. {remedy}",
            InaccurateWarning,
            _USERS_FRAME,
        )
    return found, packed, original


def _remedies(original: Array | None, form: Form, test: int) -> str:
    remedies = []
    if form != "pivoted":
        remedies.append("form='pivoted', which does not depend on the order of the rows")
    if original is not None and _holds_integers(original):
        remedies.append("ordlu.factor(a, zero='exact'), since the entries are integers")
    elif test == arguments.RELATIVE:
        remedies.append("a larger tolerance")
    else:
        remedies.append("a tolerance if the data was rounded (try 1e-4 for six digits)")
    return "Try " + ", or ".join(remedies)


def _holds_integers(a: Array) -> bool:
    """Large floats are all whole numbers, and have probably been rounded."""
    if a.dtype.kind not in "fc":
        return True
    return bool(((a == a.round()) & (abs(a) <= 2 / np.finfo(a.dtype).eps)).all())


def _loss_of_accuracy(
    found: Elimination, packed: Array, original: Array | None, test: int, threshold: float
) -> str | None:
    """Describes a residual above the square root of epsilon, measuring only where in doubt."""
    char = packed.dtype.char
    limit, rounding = RESIDUAL_LIMIT[char], found.growth * EPSILON[char]
    # What a threshold or a tolerance drops is the user's choice.
    dropped = found.dropped if test == arguments.AUTO else 0.0
    if original is None:
        estimate = max(rounding, dropped)
        return None if estimate <= limit else f"|A - LU| / |A| may be about {estimate:.1e}"
    if rounding + dropped * math.sqrt(packed.size) <= limit and test != arguments.EXACT:
        return None
    if test == arguments.RELATIVE:
        limit += threshold * math.sqrt(len(packed))
    residual = found.residual(arguments.like_packed(original, packed))
    return None if residual <= limit else f"|A - LU| / |A| is {residual:.1e}"


def pivots_of(found: Elimination) -> Array:
    return np.frombuffer(found.pivots(), np.int64).reshape(-1, 2)


def witness_of(found: Elimination) -> Witness | None:
    fields = found.witness()
    return None if fields is None else Witness(*fields)


def require_factors(found: Elimination, form: Form) -> None:
    if (witness := witness_of(found)) is not None:
        raise NoLUError(witness, form, found.certain, found.dropped, found.exact)
