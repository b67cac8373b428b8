"""The calls whose answers do not depend on the order of the rows."""

import warnings

import numpy as np
import pytest
import scipy.linalg
from matrices import assert_close, gaussian
from scipy.interpolate import BSpline

import ordlu


def splines():
    """An intercept and 11 B-splines, which add up to it, on a sorted grid."""
    knots = np.r_[0, 0, 0, np.linspace(0, 1, 9), 1, 1, 1]
    return np.c_[np.ones(2000), BSpline.design_matrix(np.linspace(0, 1, 2000), knots, 3).toarray()]


@pytest.mark.parametrize(
    "rows", [slice(None), slice(None, None, -1), np.random.default_rng(0).permutation(2000)]
)
def test_any_order_of_the_rows(rows):
    a = splines()[rows]
    assert ordlu.independent_columns(a).tolist() == list(range(11))
    assert_close(ordlu.null_space(a), np.r_[-1, np.ones(11)][:, None], units=1e4)
    expected = np.r_[np.arange(11.0), 0]
    assert_close(ordlu.solve(a, a @ expected), expected, units=1e4)


def test_pivoted_factors(dtype, order):
    a = gaussian((9, 6), dtype).copy(order)
    a[0, 0], a[:, 2] = 0, 2 * a[:, 1]
    f = ordlu.factor(a, form="pivoted")
    rows, columns = f.pivots.T
    assert (f.exists, f.certain, f.witness) == (True, True, None)
    assert columns.tolist() == [0, 1, 3, 4, 5]
    assert np.array_equal(np.triu(f.L[rows]), np.eye(5))
    assert not np.tril(f.U[:, columns], -1).any()
    assert_close(f.L @ f.U, a)
    assert_close(a.T @ f.null_space("T"), np.zeros((6, 4)))
    assert_close(a @ f.solve(a[:, 2]), a[:, 2])


def test_a_tolerance_finds_rounded_units():
    kg, height = np.random.default_rng(0).normal([70, 170], 10, (300, 2)).T
    a = np.c_[np.ones(300), kg, np.round(kg / 0.45359237, 3), 1e-12 * height]
    assert ordlu.independent_columns(a).tolist() == [0, 1, 2, 3]
    assert ordlu.independent_columns(a, 1e-4).tolist() == [0, 1, 3]
    assert ordlu.null_space(a, tolerance=1e-4)[1, 0] == pytest.approx(-1 / 0.45359237, rel=1e-4)

    f = ordlu.factor(a, form="pivoted", tolerance=1e-4)
    assert f.dropped == pytest.approx(abs(a - f.L @ f.U).max() / a.max())
    b = np.round(a @ [1, 2, 0, 0], 3)
    with pytest.raises(ordlu.InconsistentError, match="pass a tolerance"):
        ordlu.solve(a, b)
    assert a @ ordlu.solve(a, b, tolerance=1e-4) == pytest.approx(b, abs=0.02)


@pytest.mark.filterwarnings("ignore::ordlu.UncertainWarning")
def test_a_column_of_pure_noise_needs_a_threshold():
    a = np.c_[gaussian((50, 2)), np.full(50, 0.1)]
    a -= a.mean(axis=0)
    assert ordlu.independent_columns(a, 1e-6).tolist() == [0, 1, 2]
    assert ordlu.factor(a, form="pivoted", zero=1e-12).independent_columns.tolist() == [0, 1]


def test_zero_and_tolerance_exclude_each_other():
    with pytest.raises(ValueError, match="give only one"):
        ordlu.factor([[1]], zero="exact", tolerance=1e-3)


@pytest.mark.parametrize("b_shape", [(40,), (40, 3)])
def test_solve_agrees_with_numpy(b_shape, dtype, order):
    a, b = gaussian((40, 40), dtype).copy(order), gaussian(b_shape, dtype, seed=1)
    a[0, 0] = 0
    for array in a, b:
        array.setflags(write=False)
    x = ordlu.solve(a, b)
    assert x.dtype == dtype
    assert_close(x, np.linalg.solve(a.astype(complex), b), units=1e3)


def test_solve_promotes_types_and_takes_any_shape():
    x = ordlu.solve(np.float32([[0, 2], [1, 0]]), [1e-60j, 3])
    assert (x.dtype, x.tolist()) == (np.complex128, [3, 0.5e-60j])
    assert ordlu.solve([[1, 1, 2]], [4]).tolist() == [4, 0, 0]
    assert ordlu.solve(np.ones((0, 2)), []).tolist() == [0, 0]
    assert ordlu.solve(np.eye(2), np.ones((2, 0))).shape == (2, 0)


@pytest.mark.parametrize(
    ("a", "b", "error", "cause"),
    [
        ([[1], [1]], [[1, 1], [1, 2]], ordlu.InconsistentError, r"b\[., 1\] contradicts"),
        ([[1, np.nan]], [1], ValueError, r"a\[0, 1\] is nan"),
        ([[1]], [np.inf], ValueError, r"b\[0\] is inf"),
        ([[1]], [1, 2], ValueError, r"must be \(1,\)"),
        ([[1e-300]], [1e300], OverflowError, "overflowed"),
    ],
)
def test_solve_says_why_not(a, b, error, cause):
    with pytest.raises(error, match=cause):
        ordlu.solve(a, b)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("decades", [0, 3])
@pytest.mark.filterwarnings("ignore::ordlu.NotUniqueWarning")
def test_solve_takes_sparse_systems_that_have_a_solution(dtype, decades):
    for seed in range(900, 1400):
        rng = np.random.default_rng(seed)
        n = rng.integers(5, 150)
        pattern = rng.random((n, n)) < 3 / n
        a = (pattern * 10 ** rng.uniform(-decades, decades, n)).astype(dtype)
        b = (pattern @ rng.integers(-5, 6, n)).astype(dtype)
        with warnings.catch_warnings(action="ignore", category=ordlu.UncertainWarning):
            x = ordlu.solve(a, b).astype(float)
        size = np.abs(a).sum(axis=1).max() * np.abs(x).max()
        assert np.abs(a @ x - b).max() <= 100 * np.finfo(dtype).eps * size


def test_solve_under_a_tolerance_keeps_no_rounded_copy_of_a_column():
    for seed in range(200):
        rng = np.random.default_rng(seed)
        data = rng.normal(50, 10, (60, 4))
        a = np.c_[data, 2.2046 * data[:, 0]].round(4)
        b = data.sum(axis=1)
        assert ordlu.solve(a, b, tolerance=1e-4) == pytest.approx([1, 1, 1, 1, 0], abs=1e-4)
        with pytest.raises(ordlu.InconsistentError, match="a larger tolerance"):
            ordlu.solve(a, b + rng.normal(0, 5, 60), tolerance=1e-4)


@pytest.mark.filterwarnings("ignore::ordlu.UncertainWarning", "ignore::ordlu.NotUniqueWarning")
def test_units_of_the_unknowns_excuse_no_miss():
    refused = 0
    for seed in range(60):
        rng = np.random.default_rng(seed)
        weights = np.triu(rng.random((100, 100)) < 0.02, 1) * rng.integers(1, 100, (100, 100))
        laplacian = np.diag((weights + weights.T).sum(axis=1)) - weights - weights.T
        b = (laplacian @ rng.integers(-5, 6, 100) + (np.arange(100) == 7)).astype(np.float32)
        a = (laplacian * 10 ** rng.uniform(-3, 3, 100)).astype(np.float32)
        try:
            x = ordlu.solve(a, b).astype(float)
        except np.linalg.LinAlgError:
            refused += 1
        else:  # Rounding has made the matrix nonsingular.
            assert np.abs(a @ x - b).max() <= 2e-5 * (np.abs(a) @ np.abs(x)).max()
    assert refused >= 40


@pytest.mark.filterwarnings("ignore::ordlu.NotUniqueWarning")
def test_solve_applies_the_tolerance_of_a_gram_matrix():
    for seed in range(50):
        rng = np.random.default_rng(seed)
        data = rng.standard_normal((3, 50))
        a = np.corrcoef([*data[:2], (2.2046 * data[0]).round(4), data[2]])
        x = ordlu.solve(a, a @ [1, 2, 0, 3], tolerance=1e-6)
        assert x[2] == 0
        assert x == pytest.approx([1, 2, 0, 3])


@pytest.mark.parametrize(
    ("dtype", "m", "n", "power"), [("f4", 400, 4, 3), ("f4", 1000, 5, 1), ("f8", 1000, 8, 7)]
)
@pytest.mark.filterwarnings("ignore::ordlu.IllConditionedWarning")
def test_solve_fits_a_polynomial_on_a_grid_from_zero(dtype, m, n, power):
    a = np.vander(np.arange(float(m)), n, increasing=True).astype(dtype)
    b = a[:, power]
    assert np.abs(a @ ordlu.solve(a, b) - b).max() <= 100 * np.finfo(dtype).eps * b.max()


@pytest.mark.filterwarnings("ignore::ordlu.UncertainWarning", "ignore::ordlu.InaccurateWarning")
@pytest.mark.parametrize(("n", "seeds"), [(20, range(300)), (30, [1642, 4812])])
def test_what_was_dropped_makes_no_certain_pivot(n, seeds):
    for seed in seeds:
        half = np.random.default_rng(seed).integers(-3, 4, (n, n))
        found, exact = (ordlu.factor(half - half.T, zero=zero) for zero in ("auto", "exact"))
        assert not found.certain or np.array_equal(found.pivots, exact.pivots)


def test_solve_warns_of_a_doubtful_answer():
    hilbert = scipy.linalg.hilbert(13)
    with pytest.warns(ordlu.UncertainWarning) as caught:
        ordlu.solve(hilbert, hilbert.sum(axis=1))
    assert caught[0].filename == __file__


def test_solve_survives_the_growth_of_partial_pivoting():
    wilkinson, b = 2 * np.eye(300) - np.tri(300), gaussian((300,))
    wilkinson[:, -1] = 1
    assert_close(ordlu.solve(wilkinson, b), np.linalg.lstsq(wilkinson, b, rcond=None)[0], units=1e4)


@pytest.mark.filterwarnings("ignore::ordlu.UncertainWarning", "ignore:the factors are inaccurate")
def test_overwritten_factors_do_not_solve_a_contradiction_in_silence():
    a = np.vander(np.linspace(0, 1, 10000), 4, increasing=True)
    b = a.sum(axis=1)
    b[5000:] *= 1.03
    f = ordlu.factor(a, overwrite_a=True)
    with pytest.raises((ordlu.InconsistentError, ordlu.InaccurateWarning)):
        f.solve(b)
