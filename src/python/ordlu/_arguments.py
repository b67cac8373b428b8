"""Checks what users pass, and turns it into what the C library takes."""

import math
from collections.abc import Mapping
from numbers import Real
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]
Form: TypeAlias = Literal["general", "unit-lower", "unit-upper"]
Zero: TypeAlias = Literal["auto", "strict", "exact"] | float
Transpose: TypeAlias = Literal["N", "T", "C", 0, 1, 2]
Order: TypeAlias = Literal["C", "F"]

# The values of the enumerations in ordlu.h.
FORMS = {"general": 0, "unit-lower": 1, "unit-upper": 2}
TRANSPOSES = {"N": 0, "T": 1, "C": 2, 0: 0, 1: 1, 2: 2}
_ZERO_TESTS = {"auto": 0, "strict": 1, "exact": 3}
_ZERO_THRESHOLD = 2

# From NumPy's character for a type to that of the type it is factored in.
WORKING_TYPES = {"e": "f", "f": "f", "F": "F", "D": "D"} | dict.fromkeys(
    "d?" + np.typecodes["AllInteger"], "d"
)


def choose(name: str, value: object, choices: Mapping[Any, int]) -> int:
    try:
        return choices[value]
    except (KeyError, TypeError):
        listed = ", ".join(map(repr, choices))
        raise ValueError(f"{name} is {value!r}; it must be one of {listed}") from None


def zero_test(zero: object) -> tuple[int, float]:
    """The zero test and its threshold."""
    if isinstance(zero, str) and zero in _ZERO_TESTS:
        return _ZERO_TESTS[zero], 0.0
    is_number = isinstance(zero, Real) and not isinstance(zero, bool)
    if is_number and 0 <= (threshold := float(zero)) < math.inf:  # type: ignore[arg-type]
        return _ZERO_THRESHOLD, threshold
    raise (ValueError if is_number or isinstance(zero, str) else TypeError)(
        f"zero is {zero!r}; it must be 'auto', 'strict', 'exact' or a finite number of at least 0"
    )


def numeric_array(name: str, value: ArrayLike) -> Array:
    """An array of one of the WORKING_TYPES' keys, which may share memory with `value`."""
    array = value if type(value) is np.ndarray else _converted(name, value)
    if array.dtype.char not in WORKING_TYPES:
        raise TypeError(
            f"{name} has dtype {array.dtype}; convert it to float32, float64, complex64 or "
            "complex128"
        )
    return array


def matrix(a: ArrayLike) -> tuple[Array, str]:
    """`a` as a 2-D array, and the character of the type that it is factored in."""
    array = numeric_array("a", a)
    if array.ndim != 2:
        raise ValueError(f"a has shape {array.shape}; it must be 2-D")
    return array, WORKING_TYPES[array.dtype.char]


def can_hold_factors(array: Array, char: str) -> bool:
    return array.dtype == char and array.flags.forc and array.flags.behaved


def _converted(name: str, value: ArrayLike) -> Array:
    if hasattr(type(value), "toarray"):
        raise TypeError(f"{name} is sparse; pass {name}.toarray()")
    if isinstance(value, np.ma.MaskedArray) and np.any(value.mask):
        raise ValueError(f"{name} has masked entries; fill or remove them")
    try:
        return np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} is not a rectangular array: {error}") from None


def order_of(packed: Array) -> Order:
    return "C" if packed.flags.c_contiguous else "F"


def like_packed(array: Array, packed: Array) -> Array:
    """`array` in the type and layout of `packed`, copied only if need be."""
    return np.require(array, packed.dtype, [order_of(packed), "A"])


def require_finite(name: str, array: Array) -> None:
    _reject_first(name, array, ~np.isfinite(array), "; every entry must be finite")


def require_in_range(name: str, array: Array, dtype: np.dtype[Any]) -> None:
    if array.dtype.kind in "fc" and np.finfo(array.dtype).bits > np.finfo(dtype).bits:
        too_large = np.maximum(abs(array.real), abs(array.imag)) > np.finfo(dtype).max
        _reject_first(name, array, too_large, f", beyond the range of the {dtype} factors")


def require_exact_in_double(name: str, array: Array) -> None:
    """Rounding an integer would make an exact verdict one about another matrix."""
    if array.dtype.kind in "iu":
        with np.errstate(invalid="ignore"):
            rounded = array.astype(np.float64).astype(array.dtype) != array
        # Where a cast saturates, the largest integer comes back unchanged.
        rounded |= array == np.iinfo(np.uint64 if array.dtype.kind == "u" else np.int64).max
        _reject_first(name, array, rounded, ", which float64 cannot hold as zero='exact' requires")


def _reject_first(name: str, array: Array, is_bad: Array, reason: str) -> None:
    if is_bad.any():
        index = np.unravel_index(is_bad.argmax(), array.shape)
        raise ValueError(
            f"{name}[{', '.join(map(str, index))}] is {array[index]}{reason}"
        ) from None
