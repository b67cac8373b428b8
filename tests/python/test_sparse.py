"""`scipy.sparse` input, band storage and `solve_banded`."""

import tracemalloc

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse as sparse
from matrices import assert_close, dominant, gaussian, queue

import ordlu

# No machine holds a dense matrix of this order.
HUGE = 10**6


def band(m, n, lower, upper, dtype=float):
    return np.triu(np.tril(dominant(m, n, dtype), upper), -lower)


def free_bar(stiffness):
    diagonal = np.r_[stiffness, 0] + np.r_[0, stiffness]
    return sparse.diags_array([-stiffness, diagonal, -stiffness], offsets=[-1, 0, 1])


def swaps(n):
    """It has no LU."""
    return sparse.kron(sparse.eye_array(n // 2), [[0.0, 1], [1, 0]], "csr")


@pytest.mark.parametrize("kind", ["array", "matrix"])
@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "dia", "bsr", "lil", "dok"])
@pytest.mark.parametrize("lower", [2, 30])
def test_every_format_gets_sparse_factors_of_its_kind(kind, layout, lower):
    a = band(40, 40, lower, 1)
    given = getattr(sparse, f"{layout}_{kind}")(a)
    for factor, expected in zip(ordlu.lu(given, overwrite_a=True), ordlu.lu(a), strict=True):
        assert isinstance(factor, sparse.sparray if kind == "array" else sparse.spmatrix)
        assert factor.nnz == np.count_nonzero(expected)
        assert_close(factor.toarray(), expected)
    assert np.array_equal(given.toarray(), a)


@pytest.mark.parametrize("form", ["general", "unit-lower", "unit-upper", "pivoted", "two-sided"])
@pytest.mark.parametrize("shape", [(40, 40), (45, 30), (30, 45)])
def test_a_sparse_factorization_does_all_that_a_dense_one_does(form, shape, dtype):
    a = band(*shape, 2, 3, dtype)
    a[7], a[:, 7] = 0, 0
    f, dense = ordlu.factor(sparse.csr_array(a), form=form), ordlu.factor(a, form=form)
    assert (f.rank, f.certain, f.pivots.tolist()) == (dense.rank, True, dense.pivots.tolist())
    assert f"{shape[0]}x{shape[1]} {dtype}" in repr(f)
    assert f.residual < 10 * np.finfo(dtype).eps
    assert_close(f.L.toarray(), dense.L)
    assert_close(f.U.toarray(), dense.U)
    for trans, system in zip("NTC", [a, a.T, a.conj().T], strict=True):
        b = system @ gaussian((system.shape[1], 2), dtype, seed=1)
        assert_close(f.solve(b, trans), dense.solve(b, trans))
        assert_close(f.null_space(trans), dense.null_space(trans))


def test_determinants_of_a_band():
    a = sparse.diags_array([-1.0, 2, -1], offsets=[-1, 0, 1], shape=(500, 500))
    f = ordlu.factor(a)
    assert tuple(f.slogdet()) == (1, pytest.approx(np.log(501)))
    assert np.exp(f.log_minors().logabsdet) == pytest.approx(np.arange(2, 502))


def test_repeated_entries_add_up_and_stored_zeros_widen_nothing():
    places = np.r_[np.arange(HUGE), 0, 0], np.r_[np.arange(HUGE), 0, HUGE - 1]
    a = sparse.coo_array((np.r_[np.ones(HUGE, int), 3, 0], places))
    assert ordlu.solve(a, np.ones(HUGE))[:2].tolist() == [0.25, 1]
    assert a.nnz == HUGE + 2


def test_the_other_calls_take_sparse_input():
    a = band(20, 20, 1, 1)
    given, b = sparse.csr_array(a), sparse.csc_array(a[:, :2])
    assert_close(ordlu.lu_solve(ordlu.lu_factor(given), b), np.eye(20, 2))
    assert_close(ordlu.solve(given, b), np.eye(20, 2))
    assert_close(ordlu.factor(a).solve(b), np.eye(20, 2))
    assert ordlu.factor(given, zero="exact").rank == 20
    generator = queue(20, 1, 0.5).T
    assert_close(ordlu.stationary(sparse.csr_array(generator)), ordlu.stationary(generator))


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (9, 0), (9, 9)])
def test_a_matrix_with_no_entries(shape):
    a = sparse.csr_array(shape)
    L, U = ordlu.lu(a)
    assert (L.shape, U.shape, ordlu.matrix_rank(a)) == ((shape[0], 0), (0, shape[1]), 0)
    assert np.array_equal(ordlu.null_space(a), np.eye(shape[1]))


def test_a_long_free_bar_in_three_pieces():
    n = 200_000
    stiffness = np.random.default_rng(0).uniform(1, 10, n - 1)
    stiffness[[999, n // 2 - 1]] = 0
    a, ends = free_bar(stiffness), [999, n // 2 - 1, n - 1]
    tracemalloc.start()
    f = ordlu.factor(a)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50 * 8 * n
    assert (f.rank, f.certain, ordlu.matrix_rank(a)) == (n - 3, True, n - 3)
    assert abs(f.L @ f.U - a).max() < 1e-9
    assert np.setdiff1d(np.arange(n), ordlu.independent_columns(a)).tolist() == ends
    pieces = np.searchsorted(ends, np.arange(n))[:, None] == np.arange(3)
    assert abs(ordlu.null_space(a) - pieces).max() < 1e-6

    b = np.zeros(n)
    b[[0, 999]] = 1, -1
    x, report = ordlu.solve(a, b, report=True)
    assert np.flatnonzero(report.dependent).tolist() == ends
    assert x[0] == pytest.approx((1 / stiffness[:999]).sum(), rel=1e-9)
    with pytest.raises(ordlu.InconsistentError):
        ordlu.solve(a, np.ones(n))


def test_a_band_with_no_lu_still_solves():
    f, b = ordlu.factor(swaps(40)), np.arange(40.0)
    with pytest.raises(ordlu.NoLUError):
        _ = f.L
    assert np.array_equal(swaps(40) @ f.solve(b), b)
    assert ordlu.factor(swaps(42)).slogdet() == (-1, 0)
    assert np.array_equal(swaps(40) @ ordlu.solve(swaps(40), b), b)


def unstable(blocks):
    """Well conditioned, but in order the last column of each block grows by 10 with every row."""
    block = np.eye(40) - 10 * np.eye(40, k=-1)
    block[:, -1] = gaussian((40,))
    return sparse.block_diag([block] * blocks, "csr")


def test_a_band_that_needs_pivoting_gets_it_if_there_is_room():
    a, b = unstable(6), gaussian((240,), seed=1)
    assert_close(ordlu.solve(a, b), np.linalg.solve(a.toarray(), b), units=1e4)
    assert (ordlu.matrix_rank(a), ordlu.null_space(a).shape) == (240, (240, 0))
    assert ordlu.independent_columns(a).tolist() == list(range(240))
    (vector,) = ordlu.null_space(sparse.csr_array(queue(100, 1, 0.7))).T
    assert vector[1] / vector[0] == pytest.approx(1 / 0.7)


def test_a_band_that_needs_pivoting_is_refused_if_there_is_none(monkeypatch):
    monkeypatch.setattr(ordlu._memory, "limit", lambda: 50 * 10**6)
    a = unstable(50)
    with pytest.raises(np.linalg.LinAlgError, match=r"without pivoting.*spsolve"):
        ordlu.solve(a, gaussian((2000,)), errors="nan")
    with pytest.warns(ordlu.UncertainWarning, match="too large to pivot on"):
        ordlu.matrix_rank(a)


@pytest.mark.parametrize("function", [ordlu.factor, ordlu.matrix_rank, ordlu.null_space, ordlu.ldl])
def test_what_fits_neither_storage_is_refused(function):
    corners = sparse.coo_array(([1.0, 1], ([0, HUGE - 1], [HUGE - 1, 0])))
    with pytest.raises(
        MemoryError, match=r"8,000\.0 GB as a dense.*16,000\.0 GB as a band.*reorder"
    ):
        function(corners)


def test_what_needs_a_dense_matrix_says_so():
    a = sparse.eye_array(HUGE)
    with pytest.raises(MemoryError, match="band would fit, but form='pivoted'"):
        ordlu.factor(a, form="pivoted")
    with pytest.raises(MemoryError, match="band would fit, but zero='exact'"):
        ordlu.factor(a, zero="exact")
    with pytest.raises(MemoryError, match=r"needs p as a dense array.*8,000\.0 GB"):
        ordlu.stationary(a)


@pytest.mark.parametrize("lower", [1, 30])
def test_a_bad_entry_is_named(lower):
    a = band(40, 40, lower, 1)
    a[8, 7] = np.nan
    with pytest.raises(ValueError, match=r"a\[8, 7\] is nan"):
        ordlu.solve(sparse.csr_array(a), np.ones(40))


def test_scipy_is_optional(run_python):
    program = """
import sys
sys.modules["scipy"] = None
import ordlu
print(ordlu.solve_banded((0, 0), [[2, 4]], [1, 1]), ordlu.ldl([[2]])[1], ordlu.matrix_rank([[1]]))
"""
    assert run_python(program) == "[0.5  0.25] [2.] 1\n"


@pytest.mark.parametrize(("lower", "upper"), [(0, 0), (1, 1), (3, 0), (2, 5), (14, 12)])
@pytest.mark.parametrize("b_shape", [(12,), (12, 3)])
def test_solve_banded_agrees_with_scipy(lower, upper, b_shape, dtype, order):
    ab, b = gaussian((lower + upper + 1, 12), dtype).copy(order), gaussian(b_shape, dtype, seed=1)
    ab[upper] += 12
    expected = scipy.linalg.solve_banded((lower, upper), ab, b)
    rows = np.arange(-upper, lower + 1)[:, None] + np.arange(12)
    ab[(rows < 0) | (rows >= 12)] = np.nan
    for array in ab, b:
        array.setflags(write=False)
    x = ordlu.solve_banded((lower, upper), ab, b, True, overwrite_b=True, check_finite=False)
    assert x.dtype == dtype
    assert_close(x, expected)


def test_solve_banded_is_right_to_the_last_digit():
    n = 100_000
    i = np.arange(1.0, n + 1)
    x, report = ordlu.solve_banded(
        (1, 1), np.outer([-1, 2, -1], np.ones(n)), np.ones(n), report=True
    )
    assert_close(x, i * (n + 1 - i) / 2, units=2)
    assert report.forward_error < 1e-15


def test_solve_banded_takes_a_stack_with_singular_lines():
    ab = np.tile([[-1.0], [2], [-1]], (3, 1, 4))
    ab[1:, 1, [0, -1]] = 1
    b = np.array([[1, 0, 0, 1], [1, 0, 0, -1], [1, 0, 0, 1]])[..., None]
    with pytest.warns(ordlu.NotUniqueWarning, match=r"x\[1\]"):
        x = ordlu.solve_banded((1, 1), ab, b, errors="nan")
    assert_close(x[:2, :, 0], [[1, 1, 1, 1], [3, 2, 1, 0]])
    assert np.isnan(x[2]).all()


@pytest.mark.parametrize(
    ("widths", "ab", "cause"),
    [
        ((1, 1), np.ones((2, 3)), r"ab has shape \(2, 3\); it must be \(\.\.\., 3, n\)"),
        ((0, 0), np.ones(3), r"ab has shape \(3,\)"),
        ((0, 0), np.ones((1, 4)), r"b has shape \(3,\)"),
        ((0, 1), [[np.nan, 1, 1], [1, np.inf, 1]], r"ab\[1, 1\] is inf"),
        *[(bad, np.ones((1, 3)), "two integers") for bad in [(-1, 1), (0.0, 0), 0, (0, 0, 0)]],
    ],
)
def test_solve_banded_says_why_not(widths, ab, cause):
    with pytest.raises(ValueError, match=cause):
        ordlu.solve_banded(widths, ab, np.ones(3))
