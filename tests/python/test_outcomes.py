"""Refusals, warnings, zero tests and the repr."""

import pickle

import numpy as np
import pytest
import scipy.linalg
from matrices import assert_close, dominant

import ordlu

SWAP = [[0, 1], [1, 0]]


@pytest.mark.parametrize(
    ("function", "form"), [(ordlu.lu, "general"), (ordlu.lu_factor, "unit-lower")]
)
def test_refusal_carries_its_witness(function, form):
    with pytest.raises(np.linalg.LinAlgError, match=rf"no {form} LU.*a\[:1, :1\]") as caught:
        function(np.array(SWAP, float), overwrite_a=True)
    for error in caught.value, pickle.loads(pickle.dumps(caught.value)):
        assert type(error) is ordlu.NoLUError
        assert error.witness == ordlu.Witness(1, 1, nullity_columns=0, nullity_rows=0)
        assert (error.form, str(error)) == (form, str(caught.value))


def test_only_exact_arithmetic_proves_a_refusal():
    with pytest.raises(ordlu.NoLUError, match=r"rests on .* up to 5\.0e-10 times") as caught:
        ordlu.lu([[1e-9, 2], [1, 1]], zero=1e-8)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.certain, error.dropped, error.exact) == (True, 5e-10, False)
    assert "proof" not in str(error)
    with pytest.raises(ordlu.NoLUError, match="This is a proof"):
        ordlu.lu(SWAP, zero="exact")


def test_a_doubtful_refusal_says_so():
    a = scipy.linalg.block_diag(SWAP, scipy.linalg.hilbert(30))
    with pytest.warns(ordlu.UncertainWarning), pytest.raises(ordlu.NoLUError) as caught:
        ordlu.lu(a)
    assert caught.value.certain is False
    assert "uncertain" in str(caught.value)


def test_a_refusal_pickled_by_release_1_0_loads():
    witness = ordlu.Witness(1, 1, 0, 0)

    class Released:
        def __reduce__(self):
            return ordlu.NoLUError, (witness, "general"), {"witness": witness, "form": "general"}

    error = pickle.loads(pickle.dumps(Released()))
    assert (error.witness, error.form, error.indices) == (witness, "general", [])


@pytest.mark.parametrize("use", ["L", "U", "residual", "solve", "null_space", "slogdet"])
def test_missing_factors_cannot_be_used(use):
    f = ordlu.factor(SWAP)
    with pytest.raises(ordlu.NoLUError):
        getattr(f, use)(*[[1, 1]] if use == "solve" else [])


def test_repr():
    assert repr(ordlu.factor(np.float32([[1, 2, 3], [2, 4, 6]]))) == (
        "<ordlu.Factorization of a 2x3 float32 matrix: rank 1, general LU with growth 1, certain>"
    )
    assert repr(ordlu.factor(SWAP)).endswith("rank 2, no general LU (witness k=1), certain>")


@pytest.mark.filterwarnings("ignore::ordlu.UncertainWarning")
@pytest.mark.parametrize(("zero", "rank"), [("strict", 2), ("exact", 2), (0, 2), (1e-8, 1)])
def test_zero_test_decides_the_rank(zero, rank):
    assert ordlu.factor([[1, 1], [1, 1 + 2**-52]], zero=zero).rank == rank


@pytest.mark.parametrize("entry", [2**53 + 1, 2**63 - 1, 2**64 - 1])
def test_exact_refuses_to_round_integers(entry):
    with pytest.raises(ValueError, match=rf"a\[0, 0\] is {entry}"):
        ordlu.factor(np.array([[entry]]), zero="exact")
    assert ordlu.factor([[2**62]], zero="exact").rank == 1


def test_uncertain_result_points_to_the_remedy_for_its_data():
    with pytest.warns(ordlu.UncertainWarning, match="form='pivoted'.*zero='exact'"):
        ordlu.factor(scipy.linalg.pascal(25))
    with pytest.warns(ordlu.UncertainWarning, match="form='pivoted'.*tolerance") as caught:
        f = ordlu.factor(scipy.linalg.hilbert(30))
    assert "exact" not in str(caught[0].message)
    assert not f.certain
    assert repr(f).endswith(" uncertain>")
    assert caught[0].filename == __file__


@pytest.mark.filterwarnings("ignore::ordlu.UncertainWarning")
@pytest.mark.parametrize("overwrite_a", [False, True])
def test_growth_warns_the_caller(overwrite_a, dtype):
    a = np.array([[1e-20, 1], [1, 1]], dtype)
    with pytest.warns(ordlu.InaccurateWarning, match="growth 1.0e.20.*try") as caught:
        ordlu.lu_factor(a, overwrite_a)
    assert {warning.filename for warning in caught} == {__file__}


@pytest.mark.filterwarnings("ignore::ordlu.UncertainWarning")
def test_harmless_growth_does_not_warn():
    a = np.array([[2.0**-40, 1], [1, 1]])
    f = ordlu.factor(a, zero="strict")
    assert f.growth > 1e12
    assert np.array_equal(f.L @ f.U, a)


def test_factors_that_cannot_follow_exact_pivots_warn():
    lower, upper = np.random.default_rng(0).random((2, 400, 400)) < 0.5
    a = np.tril(lower).astype(float) @ np.triu(upper)
    with pytest.warns(ordlu.InaccurateWarning):
        f = ordlu.factor(a.copy(), zero="exact", overwrite_a=True)
    assert f.residual > 1e-8
    assert np.linalg.norm(a - f.L @ f.U) > 1e-8 * np.linalg.norm(a)


@pytest.mark.filterwarnings("ignore::ordlu.UncertainWarning", "ignore:the factors are inaccurate")
def test_refinement_repairs_a_solution_or_warns():
    repaired = ordlu.factor([[1e-20, 1], [1, 1]], zero="strict").solve([1, 2])
    assert_close(repaired, [1, 1])

    wilkinson = 2 * np.eye(200) - np.tri(200)
    wilkinson[:, -1] = 1
    f = ordlu.factor(wilkinson, zero=0)
    with pytest.warns(ordlu.InaccurateWarning, match="stopped at a backward error") as caught:
        f.solve(np.random.default_rng(0).standard_normal(200))
    assert caught[0].filename == __file__


def test_singular_lu_factor_warns():
    with pytest.warns(ordlu.InaccurateWarning, match=r"U\[1, 1\] is exactly zero"):
        packed, _ = ordlu.lu_factor([[1, 2], [2, 4]])
    assert packed.tolist() == [[1, 2], [2, 0]]


@pytest.mark.parametrize("overwrite_a", [False, True])
@pytest.mark.parametrize("n", [3, 40, 260])
@pytest.mark.parametrize("spread", [0, 6])
def test_lu_factor_warns_of_a_pivot_that_is_noise(n, spread, overwrite_a, dtype, order):
    rng = np.random.default_rng(n)
    scales = np.outer(*10 ** rng.uniform(-spread, spread, (2, n)))
    weights = rng.random((n, n))
    laplacian = np.diag(weights.sum(axis=1)) - weights
    ordlu.lu_factor(np.array((laplacian + np.eye(n)) * scales, dtype, order=order), overwrite_a)
    # Rounding may also leave an exact zero.
    either = (ordlu.UncertainWarning, ordlu.InaccurateWarning)
    with pytest.warns(either, match=r"lu_solve would.*Try ordlu\.solve") as caught:
        ordlu.lu_factor(np.array(laplacian * scales, dtype, order=order), overwrite_a)
    assert caught[0].filename == __file__


def test_lu_factor_warns_of_a_matrix_that_only_rounding_keeps_regular():
    with pytest.warns(ordlu.UncertainWarning, match="may be singular"):
        ordlu.lu_factor(np.arange(1, 10).reshape(3, 3) / 10)


@pytest.mark.filterwarnings("ignore::ordlu.UncertainWarning")
def test_a_huge_solution_is_blamed_on_the_matrix():
    f = ordlu.factor(np.arange(1, 10).reshape(3, 3) / 10, zero="strict")
    with pytest.warns(ordlu.InaccurateWarning, match="singular to working precision"):
        f.solve([1, 2, 4])


def test_overflow_is_an_error():
    with pytest.raises(OverflowError):
        ordlu.lu([[1e-200, 1e200], [1e200, 1]], zero="strict")
    with pytest.raises(OverflowError):
        ordlu.lu_factor([[1e-200, 1e200], [1e200, 1]])


@pytest.mark.parametrize("shape", [(3, 11), (11, 3)])
@pytest.mark.parametrize("value", [np.nan, -np.inf])
def test_lu_factor_refuses_a_bad_entry_anywhere(shape, value, dtype, order):
    for i, j in np.ndindex(shape):
        a = dominant(*shape, dtype, order)
        a[i, j] = value
        before = a.copy()
        with pytest.raises(ValueError, match=rf"a\[{i}, {j}\]"):
            ordlu.lu_factor(a, overwrite_a=True)
        assert np.array_equal(a, before, equal_nan=True)
