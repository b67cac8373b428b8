"""The path from a stored matrix through the C library's elimination, with its warnings."""

import math

import numpy as np

from . import _arguments as arguments
from . import _input as inputs
from ._arguments import EPSILON, PIVOTING_FORMS, RESIDUAL_LIMIT, Form, ZeroTest
from ._input import Array
from ._library import Elimination
from ._outcomes import InaccurateWarning, NoLUError, UncertainWarning, Witness, warn
from ._storage import Storage, require_finite


def eliminate(
    matrix: Array, storage: Storage, form: Form, test: ZeroTest, overwrite_a: bool = False
) -> tuple[Elimination, Array, Array | None]:
    """What elimination found, the packed factors, and `matrix` unless they replaced it."""
    char = inputs.matrix_type(matrix)
    if test[0] == arguments.EXACT:
        # Rounding an integer would make the verdict one about another matrix.
        inputs.require_exact_in_double("a", matrix)
        overwrite_a = False  # only the residual tells how well the factors follow exact pivots

    in_place = overwrite_a and not storage.sparse and arguments.can_hold_factors(matrix, char)
    # A view keeps its shape and type whatever the user later does to theirs.
    packed = matrix.view() if in_place else matrix.astype(char, order="K")
    letter, code = arguments.LETTERS[char], arguments.FORMS[form]
    try:
        found = Elimination(packed, letter, packed.flags.c_contiguous, code, test, storage.band)
    except ValueError:
        require_finite(matrix, storage)
        raise
    return found, packed, None if in_place else matrix


def warn_of_doubt(rank: int, advice: str) -> None:
    warn(
        f"rank {rank} and the pivots are uncertain: some entry could not be told from rounding "
        f"noise. {advice}",
        UncertainWarning,
    )


def remedies(original: Array | None, test: ZeroTest, *, has_pivoted: bool) -> str:
    """For an uncertain result."""
    found = []
    if not has_pivoted:
        found.append("form='pivoted', which does not depend on the order of the rows")
    if original is not None and _holds_integers(original):
        found.append("ordlu.factor(a, zero='exact'), since the entries are integers")
    elif test[0] == arguments.RELATIVE:
        found.append("a larger tolerance")
    else:
        found.append("a tolerance if the data was rounded (try 1e-4 for six digits)")
    return "Try " + ", or ".join(found)


def _holds_integers(a: Array) -> bool:
    """Large floats are all whole numbers, and have probably been rounded."""
    if a.dtype.kind not in "fc":
        return True
    return bool(((a == a.round()) & (abs(a) <= 2 / np.finfo(a.dtype).eps)).all())


def check_accuracy(
    found: Elimination, packed: Array, original: Array | None, form: Form, test: ZeroTest
) -> None:
    if found.exists and (loss := _loss_of_accuracy(found, packed, original, *test)):
        remedy = (
            "Pivoting did not prevent that; try a QR factorization"
            if form in PIVOTING_FORMS
            else "For stable factors try ordlu.factor(a, form='pivoted'), and for a system "
            "ordlu.solve"
        )
        warn(
            f"the factors are inaccurate: {loss}, with growth {found.growth:.1e}. {remedy}",
            InaccurateWarning,
        )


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


def witness_of(found: Elimination, form: Form) -> Witness | None:
    fields = found.witness(arguments.FORMS[form])
    return None if fields is None else Witness(*fields)


def require_factors(found: Elimination, form: Form) -> None:
    if (witness := witness_of(found, form)) is not None:
        raise NoLUError(witness, form, found.certain, found.dropped, found.exact)
