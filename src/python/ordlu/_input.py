"""Turns users' data into arrays, and refuses what would be changed on the way."""

import math
import sys
from numbers import Integral
from typing import Any, NoReturn, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _memory as memory

Array: TypeAlias = NDArray[Any]

# From NumPy's character for a type to that of the type it is factored in.
WORKING_TYPES = {"e": "f", "f": "f", "F": "F", "D": "D"} | dict.fromkeys(
    "d?" + np.typecodes["AllInteger"], "d"
)

MUST_BE_FINITE = "; every entry must be finite"

_NUMBERS = (int, float, complex, np.bool_, np.integer, np.float16, np.float32, np.complex64)
_EVERY_INTEGER_FITS = 2**53
_ROUNDED = ", which float64 cannot hold. Convert it to float first if rounding is harmless"


def numeric_array(name: str, value: ArrayLike) -> Array:
    """An array of one of the WORKING_TYPES' keys, which may share memory with `value`."""
    if type(value) is np.ndarray and value.dtype.char in WORKING_TYPES:
        return value
    array = _converted(name, value)
    if array.dtype.char not in WORKING_TYPES:
        raise TypeError(
            f"{name} has dtype {array.dtype}; convert it to float32, float64, complex64 or "
            "complex128"
        )
    return array


def is_sparse(value: object) -> bool:
    """Whoever has a sparse matrix has imported SciPy already."""
    if type(value) is np.ndarray:
        return False
    module = sys.modules.get("scipy.sparse")
    return module is not None and module.issparse(value)


def working_size(array: Array, entries: int) -> int:
    """The bytes of so many entries, in the type that `array` is factored in."""
    return entries * np.dtype(WORKING_TYPES.get(array.dtype.char, "d")).itemsize


def matrix_type(array: Array, name: str = "a") -> str:
    """The character of the type that a 2-D array is factored in."""
    if array.ndim != 2:
        raise ValueError(f"{name} has shape {array.shape}; it must be 2-D")
    return WORKING_TYPES[array.dtype.char]


def right_hand_sides(b: ArrayLike, equations: int) -> Array:
    given = numeric_array("b", b)
    if given.ndim not in (1, 2) or len(given) != equations:
        raise ValueError(
            f"b has shape {given.shape}; it must be ({equations},) or ({equations}, k)"
        )
    require_finite("b", given)
    return given


def stacked_right_hand_sides(b: Array, equations: int, leading: tuple[int, ...]) -> Array:
    """`b` with the shape (..., equations, k), by the rules of `numpy.linalg.solve`."""
    columns = b[:, None] if b.ndim == 1 else b
    if columns.shape[-2:-1] != (equations,) or not _can_broadcast(leading, columns.shape[:-2]):
        is_vectors = b.shape == (*leading, equations)
        raise ValueError(
            f"b has shape {b.shape}; it must be ({equations},), or (..., {equations}, k) with "
            f"leading dimensions that broadcast against {leading}"
            + ("; pass a stack of vectors as b[..., None]" if is_vectors else "")
        )
    return columns


def _can_broadcast(first: tuple[int, ...], second: tuple[int, ...]) -> bool:
    return first == second or all(
        i == j or 1 in (i, j) for i, j in zip(first[::-1], second[::-1], strict=False)
    )


def common_type(first: Array, second: Array) -> str:
    return np.promote_types(WORKING_TYPES[first.dtype.char], WORKING_TYPES[second.dtype.char]).char


def _converted(name: str, value: ArrayLike) -> Array:
    if is_sparse(value):
        return _densified(name, value)
    if hasattr(type(value), "toarray"):
        raise TypeError(f"{name} is sparse; pass {name}.toarray()")
    if isinstance(value, np.ma.MaskedArray) and np.any(value.mask):
        raise ValueError(f"{name} has masked entries; fill or remove them")
    if _is_mixed_frame(value):
        return _joined_columns(name, value)
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} is not a rectangular array: {error}") from None
    if array.dtype == object:
        return _from_objects(name, array)
    is_numeric_list = isinstance(value, list | tuple) and array.dtype.char in WORKING_TYPES
    if is_numeric_list and _may_be_rounded(array).any():
        # NumPy has already rounded the integers that stood beside floats.
        _require_integers_fit(name, np.array(value, object))
    return array


def _densified(name: str, sparse: Any) -> Array:  # noqa: ANN401 (SciPy is optional)
    size = working_size(sparse, math.prod(map(int, sparse.shape)))
    if not memory.fits(size):
        raise MemoryError(
            f"this call needs {name} as a dense array, of shape {sparse.shape}, which takes "
            f"{memory.gigabytes(size)}. {memory.shortage()}. ordlu.factor and ordlu.solve keep a "
            "sparse matrix in band storage"
        )
    return np.asarray(sparse.toarray())


def _is_mixed_frame(value: object) -> bool:
    """Whether NumPy would make objects of a pandas DataFrame, or round some of its columns."""
    if not hasattr(type(value), "iloc") or getattr(value, "ndim", 0) != 2:
        return False
    types = set(getattr(value, "dtypes", ()))
    return len(types) > 1 or not all(isinstance(dtype, np.dtype) for dtype in types)


def _joined_columns(name: str, frame: Any) -> Array:  # noqa: ANN401 (pandas is optional)
    columns = []
    for label, series in frame.items():
        column = numeric_array(f"{name}[{label!r}]", series)
        require_exact_in_double(f"{name}[{label!r}].iloc", column)
        columns.append(column)
    return np.stack(columns).T


def _from_objects(name: str, objects: Array) -> Array:
    """Python's numbers, as in a list with a huge integer or the values of a mixed DataFrame."""
    types = set(map(type, objects.flat))
    if others := sorted(kind.__name__ for kind in types if not issubclass(kind, _NUMBERS)):
        raise TypeError(
            f"{name} has dtype object, and holds {others[0]}; convert it to float32, float64, "
            "complex64 or complex128"
        )
    _require_integers_fit(name, objects)
    is_complex = any(issubclass(kind, complex | np.complex64) for kind in types)
    return objects.astype(complex if is_complex else float)


def _may_be_rounded(array: Array) -> Array:
    return np.asarray(abs(array.real.astype(float)) >= _EVERY_INTEGER_FITS)


def _require_integers_fit(name: str, objects: Array) -> None:
    for place, entry in enumerate(objects.flat):
        if isinstance(entry, Integral) and not _fits_double(int(entry)):
            _reject(name, objects, place, _ROUNDED)


def _fits_double(integer: int) -> bool:
    try:
        return float(integer) == integer
    except OverflowError:
        return False


def require_exact_in_double(name: str, array: Array) -> None:
    if array.dtype.kind in "iu" and _may_be_rounded(array).any():
        _require_integers_fit(name, array)


def require_finite(name: str, array: Array) -> None:
    reject_first(name, array, ~np.isfinite(array), MUST_BE_FINITE)


def require_in_range(name: str, array: Array, dtype: np.dtype[Any]) -> None:
    limits = np.finfo(dtype)
    if array.dtype.kind in "fc" and np.finfo(array.dtype).bits > limits.bits:
        size = np.maximum(abs(array.real), abs(array.imag))
        outside = (size > limits.max) | ((size > 0) & (size < limits.tiny))
        reason = f", beyond the range of the {dtype} factors. Scale it, or factor in double"
        reject_first(name, array, outside, reason)


def reject_first(name: str, array: Array, is_bad: Array, reason: str) -> None:
    if is_bad.any():
        _reject(name, array, int(is_bad.argmax()), reason)


def _reject(name: str, array: Array, place: int, reason: str) -> NoReturn:
    index = np.unravel_index(place, array.shape)
    raise ValueError(f"{name}[{', '.join(map(str, index))}] is {array[index]}{reason}") from None
