"""Dense and band storage, and the way to them from `scipy.sparse` and back."""

from importlib import import_module
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _input as inputs
from . import _memory as memory
from ._arguments import order_of
from ._input import Array

# A band is chosen where it is at least this many times smaller than the dense matrix.
_LEAST_SAVING = 4

# Mere doubt about a band's rank is worth a dense elimination of up to this size: some seconds.
_CHEAP_BYTES = 2**29


class Band(NamedTuple):
    """Entry (i, j) is in row `upper` + i - j of column j of the array."""

    rows: int
    lower: int
    upper: int


class Storage(NamedTuple):
    """How an array holds its matrix, and which kind of SciPy's the user gave, if any."""

    band: Band | None = None
    sparse: Literal["array", "matrix"] | None = None

    def shape(self, array: Array) -> tuple[int, int]:
        return array.shape[-2] if self.band is None else self.band.rows, array.shape[-1]


DENSE = Storage()


def store(a: ArrayLike, needs_dense: str | None = None) -> tuple[Array, Storage]:
    """`a` as an array. `needs_dense` names what keeps a sparse matrix out of band storage."""
    given: Any = a
    if not inputs.is_sparse(a) or given.ndim != 2:
        return inputs.numeric_array("a", a), DENSE
    entries = given.tocoo()
    values = inputs.numeric_array("a", entries.data)
    kept = values != 0
    rows, columns = entries.row[kept].astype(np.int64), entries.col[kept].astype(np.int64)
    values = values[kept]
    _require_finite_entries("a", values, rows, columns)

    m, n = map(int, given.shape)
    offsets = rows - columns
    band = Band(m, int(offsets.max(initial=0)), -int(offsets.min(initial=0)))
    height = band.lower + band.upper + 1
    dense_size, band_size = (inputs.working_size(values, k * n) for k in (m, height))
    kind: Literal["array", "matrix"] = "matrix" if _is_sparse_matrix(given) else "array"
    prefers_band = _LEAST_SAVING * height <= m or not memory.fits(dense_size)
    if prefers_band and needs_dense is None and memory.fits(band_size):
        array = _scattered((height, n), band.upper + offsets, columns, values)
        return array, Storage(band, kind)
    if memory.fits(dense_size):
        return _scattered((m, n), rows, columns, values), Storage(None, kind)
    raise _refusal((m, n), band, dense_size, band_size, needs_dense)


def _is_sparse_matrix(given: object) -> bool:
    """Before SciPy 1.11 the sparse arrays were matrices too."""
    is_matrix = isinstance(given, import_module("scipy.sparse").spmatrix)
    return is_matrix and not getattr(given, "_is_array", False)


def _scattered(shape: tuple[int, int], rows: Array, columns: Array, values: Array) -> Array:
    """Repeated entries add up, as in SciPy."""
    flat = np.zeros(shape[0] * shape[1], values.dtype)
    np.add.at(flat, rows + shape[0] * columns, values)
    return flat.reshape(shape, order="F")


def _refusal(
    shape: tuple[int, int], band: Band, dense_size: int, band_size: int, needs_dense: str | None
) -> MemoryError:
    advice = (
        "ordlu never reorders: narrow the band first, as with "
        "scipy.sparse.csgraph.reverse_cuthill_mckee, or use scipy.sparse.linalg.splu"
    )
    if needs_dense is not None and memory.fits(band_size):
        advice = f"The band would fit, but {needs_dense} cannot keep to a band"
    return MemoryError(
        f"a is {shape[0]} x {shape[1]}: it takes {memory.gigabytes(dense_size)} as a dense matrix, "
        f"and {memory.gigabytes(band_size)} as a band with {band.lower} diagonals below the main "
        f"one and {band.upper} above. {memory.shortage()}. {advice}"
    )


def _inside(array: Array, band: Band) -> tuple[Array, Array]:
    """The row of the matrix at each place of a band's array, and whether there is such a row."""
    rows = np.arange(-band.upper, band.lower + 1)[:, None] + np.arange(array.shape[-1])
    return rows, (rows >= 0) & (rows < band.rows)


def _require_finite_entries(name: str, values: Array, rows: Array, columns: Array) -> None:
    if not (is_finite := np.isfinite(values)).all():
        k = is_finite.argmin()
        raise ValueError(f"{name}[{rows[k]}, {columns[k]}] is {values[k]}{inputs.MUST_BE_FINITE}")


def require_finite(array: Array, storage: Storage) -> None:
    """The corners of a band's array may hold anything."""
    if storage.band is None:
        inputs.require_finite("a", array)
    elif storage.sparse is None:
        is_bad = ~np.isfinite(array) & _inside(array, storage.band)[1]
        inputs.reject_first("ab", array, is_bad, inputs.MUST_BE_FINITE)


def may_go_dense(array: Array, band: Band, *, cheaply: bool) -> bool:
    size = band.rows * array.shape[1] * array.itemsize
    return (size <= _CHEAP_BYTES or not cheaply) and memory.fits(size)


def to_dense(array: Array, band: Band) -> Array:
    """In the layout of `array`."""
    dense = np.zeros((band.rows, array.shape[1]), array.dtype, order_of(array))
    rows, inside = _inside(array, band)
    dense[rows[inside], np.nonzero(inside)[1]] = array[inside]
    return dense


def to_sparse(
    content: Array | tuple[Array, Array, Array],
    shape: tuple[int, int],
    storage: Storage,
    *,
    by_rows: bool,
) -> Any:  # noqa: ANN401 (SciPy is optional)
    """Of a dense array, or of the values, indices and starts of its lines."""
    name = f"{'csr' if by_rows else 'csc'}_{storage.sparse}"
    return getattr(import_module("scipy.sparse"), name)(content, shape=shape)
