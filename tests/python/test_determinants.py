"""Determinants, leading minors, and the signs of L D L'."""

import warnings

import numpy as np
import pytest
import scipy.sparse
from matrices import assert_close, bar, dominant, exact_pivots, gaussian

import ordlu


@pytest.mark.parametrize("form", ["general", "unit-lower", "unit-upper", "pivoted", "two-sided"])
@pytest.mark.parametrize("n", [0, 1, 6, 7])
def test_slogdet_agrees_with_numpy(form, n, dtype, order):
    a = (dominant(n, n, dtype) * (-1) ** np.arange(n, dtype=np.int8)).copy(order)
    if form in ("pivoted", "two-sided"):
        a = np.roll(a, 1, axis=0).copy(order)
    found, expected = ordlu.factor(a, form=form).slogdet(), np.linalg.slogdet(a.astype(complex))
    assert found.sign.dtype == dtype
    assert tuple(found) == pytest.approx(tuple(expected), rel=100 * float(np.finfo(dtype).eps))


def test_slogdet_of_huge_singular_and_oblong_matrices():
    sign, logabsdet = ordlu.factor(-1e300 * np.eye(5)).slogdet()
    assert (sign, logabsdet) == (-1, pytest.approx(1500 * np.log(10)))
    assert ordlu.factor(np.arange(1, 10).reshape(3, 3) / 10).slogdet() == (0, -np.inf)
    with pytest.raises(np.linalg.LinAlgError, match="only a square matrix"):
        ordlu.factor(np.ones((2, 3))).slogdet()


@pytest.mark.parametrize("shape", [(6, 6), (8, 5), (5, 8), (0, 3)])
def test_leading_minors(shape, dtype, order):
    a = gaussian(shape, dtype).copy(order)
    signs, logarithms = ordlu.factor(a).log_minors()
    expected = [np.linalg.det(a[:k, :k].astype(complex)) for k in range(1, min(shape) + 1)]
    assert_close(signs * np.exp(logarithms).astype(dtype), expected, units=1e3)


def test_minors_that_vanish():
    signs, logarithms = ordlu.factor([[2, 1, 0], [4, 2, 0], [1, 5, 3]]).log_minors()
    assert signs.tolist() == [1, 0, 0]
    assert logarithms.tolist() == [pytest.approx(np.log(2)), -np.inf, -np.inf]
    with pytest.raises(ValueError, match="reorders the rows"):
        ordlu.factor(np.eye(2), form="pivoted").log_minors()


@pytest.mark.parametrize("n", [0, 1, 7, 140, 300])
def test_ldl_reads_the_lower_triangle(n, dtype, order):
    half = gaussian((n, n), dtype)
    a = half + half.conj().T + np.diag(np.where(np.arange(n) % 3, 8 * n, -8 * n)).astype(dtype)
    given = np.where(np.tri(n), a, np.nan).astype(dtype, order)
    L, d, inertia = ordlu.ldl(given)
    assert (L.dtype, d.dtype) == (dtype, a.real.dtype)
    assert np.array_equal(np.triu(L), np.eye(n))
    assert_close(L * d @ L.conj().T, a)
    eigenvalues = np.linalg.eigvalsh(a)
    assert inertia == ((eigenvalues > 0).sum(), (eigenvalues < 0).sum(), 0)


@pytest.mark.parametrize("convert", [np.array, scipy.sparse.csr_array])
def test_ldl_counts_the_eigenvalues_below_a_shift(convert):
    stiffness = np.r_[0, np.random.default_rng(0).uniform(1, 9, 59), 0]
    stiffness[20] = 0
    a = bar(stiffness)
    assert ordlu.ldl(convert(a))[2] == ordlu.Inertia(positive=58, negative=0, zero=2)
    L, d, inertia = ordlu.ldl(convert(np.tril(a - 5 * np.eye(60))))
    assert inertia.negative == (np.linalg.eigvalsh(a) < 5).sum()
    L = L if convert is np.array else L.toarray()
    assert_close(L * d @ L.T, a - 5 * np.eye(60), units=1e4)


@pytest.mark.filterwarnings("ignore::ordlu.InaccurateWarning")
def test_ldl_warns_when_growth_may_have_changed_a_sign():
    with pytest.warns(ordlu.UncertainWarning, match="changed a sign") as caught:
        ordlu.ldl([[2e-12, 1, 0.7], [1, -1e-8, 0], [0.7, 0, -1e-8]])
    assert caught[0].filename == __file__


def test_no_inertia_is_wrong_in_silence():
    silent = 0
    for seed in range(300):
        rng = np.random.default_rng(seed)
        p, q = rng.integers(1, 5, 2)
        coupling = rng.standard_normal((q, p))
        first, second = (np.diag(10 ** rng.uniform(-13, 0, k)) for k in (p, q))
        a = np.block([[first, coupling.T], [coupling, -second]])
        assert sum(pivot > 0 for pivot in exact_pivots(a)) == p
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                inertia = ordlu.ldl(a)[2]
            except ordlu.NoLUError as error:
                inertia = error
        if ordlu.UncertainWarning not in [warning.category for warning in caught]:
            assert inertia == (p, q, 0)
            silent += 1
    assert silent > 100


@pytest.mark.parametrize(
    ("a", "error", "cause"),
    [
        ([[0, 1], [1, 0]], ordlu.NoLUError, r"a\[:1, :1\] has nullity 1"),
        ([[1, 2, 3]], ValueError, "must be square"),
        ([[1, 0], [np.nan, 1]], ValueError, r"a\[1, 0\] is nan"),
        (scipy.sparse.coo_array([[1, 0], [np.nan, 1]]), ValueError, r"a\[1, 0\] is nan"),
    ],
)
def test_ldl_says_why_not(a, error, cause):
    with pytest.raises(error, match=cause):
        ordlu.ldl(a)
