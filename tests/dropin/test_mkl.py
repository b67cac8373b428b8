"""libordlu_lapack beside the real MKL. `./dev test-mkl` runs this; CTest does not."""

import ctypes
import os
import subprocess
import sys

import numpy as np
import pytest

ROW_MAJOR, COL_MAJOR = 101, 102
DTYPES = {"s": np.float32, "d": np.float64, "c": np.complex64, "z": np.complex128}
FORTRAN = ["mkl_?getrfnp_", "mkl_?getrfnp", "mkl_?getrfnpi_", "mkl_?getrfnpi"]
FORTRAN += ["MKL_?GETRFNP", "MKL_?GETRFNPI"]
LAPACKE = [f"LAPACKE_mkl_?getrfnp{rest}" for rest in ("", "_work", "i", "i_work")]
ROUTINES = [(name, "F") for name in FORTRAN] + [(name, o) for name in LAPACKE for o in "CF"]

ORDLU = ctypes.CDLL(os.environ["ORDLU_LAPACK_LIBRARY"])
os.environ["MKL_THREADING_LAYER"] = "SEQUENTIAL"
MKL = ctypes.CDLL(os.environ["MKL_LIBRARY"])


def spell(name, letter):
    return name.replace("?", letter.upper() if name.isupper() else letter)


class Routine:
    def __init__(self, letter, name, order):
        self.name, self.order, self.dtype = spell(name, letter), order, DTYPES[letter]
        self.is_partial = "getrfnpi" in name.lower()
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


def call_batch(library, name, *arguments):
    """The last argument is the size of the batch. Returns its infos."""
    info = np.full(max(arguments[-1], 0), 99, np.int32)

    def reference(x):
        if isinstance(x, np.ndarray):
            return ctypes.c_void_p(x.ctypes.data)
        return x if isinstance(x, bytes) else ctypes.byref(ctypes.c_int(x))

    getattr(library, name)(*map(reference, (*arguments, info)))
    return info.tolist()


def padded_stack(m, n, count, dtype):
    """Column-major matrices with 3 rows and 1 column of padding, then lda and the stride."""
    stack = np.full((count, n + 1, m + 3), 7, dtype)
    noise = np.random.default_rng(count).uniform(-1, 1, (count, n, m))
    stack[:, :n, :m] = dominant(m, n, dtype).T + noise / 2
    return stack, m + 3, (m + 3) * (n + 1)


def assert_same(ours, mkl):
    assert np.abs(ours - mkl).max() <= 50 * np.finfo(mkl.dtype).eps * np.abs(mkl).max()


@pytest.fixture(params=[(x, end) for x in DTYPES for end in ("", "_", "capitals")], ids="-".join)
def batch(request):
    """The names of the factorization and of the solve, and the type."""
    letter, end = request.param
    names = (f"{letter}{verb}_batch_strided" for verb in ("getrfnp", "getrsnp"))
    return *(name.upper() if end == "capitals" else name + end for name in names), DTYPES[letter]


@pytest.mark.parametrize("shape", [(1, 1), (3, 3), (8, 8), (16, 16), (70, 70), (9, 4), (4, 9)])
def test_same_batch_of_factors(batch, shape):
    name, _, dtype = batch
    mkl, *steps = padded_stack(*shape, 37, dtype)
    last = min(shape) - 1
    mkl[5, last, : shape[0]] = 0
    ours = mkl.copy()
    expected = [0] * 5 + [last + 1] + [0] * 31
    assert call_batch(MKL, name, *shape, mkl, *steps, 37) == expected
    assert call_batch(ORDLU, name, *shape, ours, *steps, 37) == expected
    assert_same(np.delete(ours, 5, 0), np.delete(mkl, 5, 0))


@pytest.mark.parametrize("trans", [b"N", b"T", b"C"])
@pytest.mark.parametrize(("n", "nrhs"), [(1, 1), (5, 1), (16, 3), (70, 9)])
def test_same_batch_of_solutions(batch, trans, n, nrhs):
    factor, solve, dtype = batch
    lu = padded_stack(n, n, 37, dtype)
    assert not any(call_batch(MKL, factor, n, n, *lu, 37))
    mkl, *steps = padded_stack(n, nrhs, 37, dtype)
    ours = mkl.copy()
    for library, b in ((MKL, mkl), (ORDLU, ours)):
        assert not any(call_batch(library, solve, trans, n, nrhs, *lu, b, *steps, 37))
    assert_same(ours, mkl)


def test_same_number_for_a_bad_argument_of_a_batch(batch):
    factor, solve, dtype = batch
    a = np.ones(12, dtype)
    for name, good, faults in (
        (factor, [2, 2, a, 2, 4, 3], {1: -1, 2: -1, 4: 1, 5: 3}),
        (solve, [b"N", 2, 1, a, 2, 4, a, 2, 2, 3], {1: b"X", 2: -1, 3: -1, 5: 1, 6: 3, 8: 1, 9: 1}),
    ):
        for number, value in faults.items():
            bad = [*good[: number - 1], value, *good[number:]]
            assert call_batch(MKL, name, *bad) == call_batch(ORDLU, name, *bad) == [-number] * 3
    assert (a == 1).all()


PLUGIN = """
#include <dlfcn.h>
#include <stdio.h>
void dgemm_(void), DGETRF(int *, int *, double *, int *, int *, int *);
int LAPACKE_dgetrf(int, int, int, double *, int, int *);
void run(void) {
    double a[] = {1, 4, 2, 10}, b[] = {1, 4, 2, 10};
    int two = 2, info, ipiv[4];
    DGETRF(&two, &two, a, &two, ipiv, &info);
    LAPACKE_dgetrf(102, 2, 2, b, 2, ipiv + 2);
    Dl_info gemm;
    dladdr(dgemm_, &gemm);
    printf("%d %d %s", ipiv[0], ipiv[2], gemm.dli_fname);
}
"""


def test_a_plugin_linked_to_mkl_keeps_its_blas_and_stops_pivoting(tmp_path):
    mkl, plugin = os.environ["MKL_LIBRARY"], tmp_path / "plugin.so"
    build = ["cc", "-D_GNU_SOURCE", "-shared", "-fPIC", "-xc", "-", "-xnone", mkl, "-o", plugin]
    subprocess.run(
        [*build, f"-Wl,-rpath,{os.path.dirname(mkl)}"], input=PLUGIN.encode(), check=True
    )
    host = [sys.executable, "-c", f"import ctypes; ctypes.CDLL('{plugin}').run()"]
    assert subprocess.check_output(host, text=True) == f"2 2 {mkl}"
    preloaded = os.environ | {"LD_PRELOAD": os.environ["ORDLU_LAPACK_LIBRARY"]}
    assert subprocess.check_output(host, text=True, env=preloaded) == f"1 1 {mkl}"
