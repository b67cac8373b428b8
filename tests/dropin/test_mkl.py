"""libordlu_lapack beside the real MKL. `./dev test-mkl` runs this; CTest does not."""

import ctypes
import os

import numpy as np
import pytest

ROW_MAJOR, COL_MAJOR = 101, 102
DTYPES = {"s": np.float32, "d": np.float64, "c": np.complex64, "z": np.complex128}
FORTRAN = ["mkl_?getrfnp_", "mkl_?getrfnp", "mkl_?getrfnpi_", "mkl_?getrfnpi"]
LAPACKE = [f"LAPACKE_mkl_?getrfnp{rest}" for rest in ("", "_work", "i", "i_work")]
ROUTINES = [(name, "F") for name in FORTRAN] + [(name, o) for name in LAPACKE for o in "CF"]

# Bound first and at once, so that none of its calls can resolve to MKL.
ORDLU = ctypes.CDLL(os.environ["ORDLU_LAPACK_LIBRARY"], os.RTLD_NOW)
os.environ["MKL_THREADING_LAYER"] = "SEQUENTIAL"
MKL = ctypes.CDLL(os.environ["MKL_LIBRARY"])


class Routine:
    def __init__(self, letter, name, order):
        self.name, self.order, self.dtype = name.replace("?", letter), order, DTYPES[letter]
        self.is_partial = "getrfnpi" in name
        self.is_fortran = name in FORTRAN

    def call(self, library, values, nfact=None, shape=None, lda=None):
        a = np.array(values, self.dtype, order=self.order)
        sizes = [*(shape or a.shape)]
        if self.is_partial:
            sizes.append(min(a.shape) if nfact is None else nfact)
        lda = lda or a.shape[self.order == "C"]
        function, data = getattr(library, self.name), ctypes.c_void_p(a.ctypes.data)
        if not self.is_fortran:
            return function(ROW_MAJOR if self.order == "C" else COL_MAJOR, *sizes, data, lda), a
        info = ctypes.c_int(99)
        *sizes, lda = (ctypes.byref(ctypes.c_int(size)) for size in (*sizes, lda))
        function(*sizes, data, lda, ctypes.byref(info))
        return info.value, a

    def both(self, *arguments, **keywords):
        """The two arrays, MKL's first, and the info, which must be the same."""
        mkl_info, mkl = self.call(MKL, *arguments, **keywords)
        info, ours = self.call(ORDLU, *arguments, **keywords)
        assert info == mkl_info
        return mkl, ours, info


@pytest.fixture(params=[(x, *routine) for x in DTYPES for routine in ROUTINES], ids="-".join)
def routine(request):
    return Routine(*request.param)


def dominant(m, n, dtype):
    random = np.random.default_rng([m, n])
    a = random.uniform(-1, 1, (m, n)) + 1j * random.uniform(-1, 1, (m, n)) + (m + n) * np.eye(m, n)
    return a if np.issubdtype(dtype, np.complexfloating) else a.real


@pytest.mark.parametrize("shape", [(1, 1), (7, 7), (40, 13), (13, 40), (300, 300), (257, 190)])
def test_same_factors_and_schur_complement(routine, shape):
    p = min(shape)
    for nfact in {0, 1, p // 2, p} if routine.is_partial else {p}:
        mkl, ours, info = routine.both(dominant(*shape, routine.dtype), nfact)
        assert info == 0
        # Entry by entry, so that U's large diagonal does not hide L.
        scale = np.maximum(np.abs(mkl), np.where(np.tri(*shape, -1) > 0, 1 / sum(shape), 1))
        scale[nfact:, nfact:] = np.maximum(scale[nfact:, nfact:], 1)
        assert (np.abs(ours - mkl) <= 50 * np.finfo(routine.dtype).eps * scale).all()


@pytest.mark.parametrize("k", [1, 32, 33, 100])
def test_same_first_zero_pivot(routine, k):
    a = np.eye(100)
    a[k - 1, k - 1] = 0
    mkl, ours, info = routine.both(a)
    assert info == k
    assert (ours == mkl).all()


def test_same_answer_to_nan(routine):
    mkl, ours, info = routine.both([[np.nan, 1], [1, 1]])
    assert info == (0 if routine.is_fortran or routine.name.endswith("_work") else -4)
    assert (np.isnan(ours) == np.isnan(mkl)).all()


def test_same_number_for_a_bad_argument(routine):
    first = -1 if routine.is_fortran else -2
    if routine.is_partial:
        for nfact in (-1, 3):
            assert routine.both(np.eye(2), nfact)[2] == first - 2
    else:
        assert routine.both(np.eye(2), shape=(-1, 2))[2] == first
        assert routine.both(np.eye(2), shape=(2, -1))[2] == first - 1
        assert routine.both(np.eye(2), lda=1)[2] == first - 3


def test_only_ordlu_goes_on_past_a_zero_pivot(routine):
    def residual(lu):
        return np.linalg.norm((np.tril(lu, -1) + np.eye(100)) @ np.triu(lu) - a) / np.linalg.norm(a)

    a = dominant(100, 100, routine.dtype)
    a[:, 3] = 0
    mkl, ours, info = routine.both(a)
    assert info == 4
    assert residual(ours) <= 50 * np.finfo(routine.dtype).eps
    assert residual(mkl) > 0.01


def test_only_ordlu_spoils_a_matrix_with_no_lu(routine):
    mkl, ours, info = routine.both([[0, 1], [1, 0]])
    assert info == 1
    assert np.isnan(ours).all()
    assert np.isfinite(mkl).all()
