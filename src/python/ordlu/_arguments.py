"""Turns options and arrays into what the C library takes."""

import math
from collections.abc import Mapping
from numbers import Real
from typing import Any, Literal, TypeAlias

import numpy as np

from ._input import Array

Form: TypeAlias = Literal["general", "unit-lower", "unit-upper", "pivoted", "two-sided"]
Zero: TypeAlias = Literal["auto", "strict", "exact"] | float
Transpose: TypeAlias = Literal["N", "T", "C", 0, 1, 2]
Order: TypeAlias = Literal["C", "F"]
# The library's code for a zero test, and its threshold.
ZeroTest: TypeAlias = tuple[int, float]

# The values of the enumerations in ordlu.h.
FORMS = {"general": 0, "unit-lower": 1, "unit-upper": 2, "pivoted": 3, "two-sided": 4}
TRANSPOSES = {"N": 0, "T": 1, "C": 2, 0: 0, 1: 1, 2: 2}
AUTO, STRICT, THRESHOLD, EXACT, RELATIVE = range(5)
OK, NO_LU, INCONSISTENT, INACCURATE, SINGULAR = range(5)
_ZERO_TESTS = {"auto": AUTO, "strict": STRICT, "exact": EXACT}

PIVOTING_FORMS = "pivoted", "two-sided"
STRICT_TEST: ZeroTest = STRICT, 0.0

# By NumPy's character for a type. Factors that lost half their digits count as inaccurate.
LETTERS = {"f": "s", "d": "d", "F": "c", "D": "z"}
_TYPES = {char: np.dtype(char) for char in LETTERS}
EPSILON = {char: float(np.finfo(char).eps) for char in LETTERS}
RESIDUAL_LIMIT = {char: math.sqrt(epsilon) for char, epsilon in EPSILON.items()}


def choose(name: str, value: object, choices: Mapping[Any, int]) -> int:
    try:
        return choices[value]
    except (KeyError, TypeError):
        listed = ", ".join(map(repr, choices))
        raise ValueError(f"{name} is {value!r}; it must be one of {listed}") from None


def zero_test(zero: object, tolerance: object) -> ZeroTest:
    named = _ZERO_TESTS.get(zero) if isinstance(zero, str) else None
    if tolerance is not None:
        if named != AUTO:
            raise ValueError("zero and tolerance each choose what counts as zero; give only one")
        return RELATIVE, _limit("tolerance", tolerance, "None")
    if named is not None:
        return named, 0.0
    return THRESHOLD, _limit("zero", zero, "'auto', 'strict', 'exact'")


def _limit(name: str, value: object, alternatives: str) -> float:
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if is_number and 0 <= (limit := float(value)) < math.inf:  # type: ignore[arg-type]
        return limit
    raise (ValueError if is_number or isinstance(value, str) else TypeError)(
        f"{name} is {value!r}; it must be {alternatives} or a finite number of at least 0"
    )


def can_hold_factors(array: Array, char: str) -> bool:
    return array.dtype == _TYPES[char] and array.flags.forc and array.flags.behaved


def order_of(packed: Array) -> Order:
    return "C" if packed.flags.c_contiguous else "F"


def readable(array: Array, char: str) -> Array:
    """`array` in that type and in either layout, copied only if need be."""
    flags = array.flags
    is_ready = array.dtype == _TYPES[char] and flags.forc and flags.aligned
    return array if is_ready else array.astype(char)


def like_packed(array: Array, packed: Array) -> Array:
    """`array` in the type and layout of `packed`, copied only if need be."""
    converted = np.asarray(array, packed.dtype, order_of(packed))
    return converted if converted.flags.aligned else converted.copy("K")
