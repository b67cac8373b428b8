"""`matrix_rank`, the two-sided form, and the null spaces that need it."""

import numpy as np
import pytest
import scipy.linalg
import scipy.stats
from matrices import assert_close, bar, gaussian, queue

import ordlu


@pytest.mark.parametrize(("m", "n", "rank"), [(9, 9, 9), (30, 20, 7), (20, 30, 20), (4, 4, 0)])
def test_rank_of_a_product(m, n, rank, dtype, order):
    a = (gaussian((m, rank), dtype) @ gaussian((rank, n), dtype, seed=1)).copy(order)
    found = ordlu.matrix_rank(a)
    assert (type(found), found) == (int, rank)
    basis = ordlu.null_space(a)
    assert basis.dtype == dtype
    assert_close(a @ basis, np.zeros((m, n - rank)), units=1e4)


def test_ranks_of_a_stack():
    ranks = np.arange(6).reshape(2, 3)
    a = gaussian((2, 3, 7, 5)) * (np.arange(5) < ranks[..., None, None]) @ gaussian((5, 6), seed=1)
    assert np.array_equal(ordlu.matrix_rank(a), ranks)
    assert ordlu.matrix_rank(np.empty((0, 3, 3))).shape == (0,)
    assert ordlu.matrix_rank(np.empty((3, 0))) == 0
    with pytest.raises(ValueError, match="must be 2-D"):
        ordlu.matrix_rank([1, 2])


def test_units_do_not_change_the_rank():
    units = np.logspace(-15, 15, 12)
    a = gaussian((12, 12))
    a[:, -1] = a[:, 0] - a[:, 1]
    assert ordlu.matrix_rank(units[:, None] * a * units[::-1]) == 11


def test_rounded_data_needs_a_tolerance():
    a = (gaussian((40, 3)) @ gaussian((3, 5), seed=1)).round(6)
    assert (ordlu.matrix_rank(a), ordlu.matrix_rank(a, tolerance=1e-4)) == (5, 3)


@pytest.mark.parametrize("function", [ordlu.matrix_rank, ordlu.null_space])
def test_a_rank_without_a_gap_is_uncertain(function):
    with pytest.warns(ordlu.UncertainWarning, match="tolerance") as caught:
        function(scipy.linalg.hilbert(30))
    assert [warning.filename for warning in caught] == [__file__]


def test_uncertain_members_are_named():
    with pytest.warns(ordlu.UncertainWarning, match=r"rank of a\[1\] is"):
        ordlu.matrix_rank([np.eye(30), scipy.linalg.hilbert(30)])


@pytest.mark.parametrize("n", [10, 40, 100])
@pytest.mark.parametrize("service", [0.3, 0.7, 1])
def test_null_vector_of_a_queue(n, service, order):
    a = queue(n, 1, service).copy(order)
    expected = scipy.stats.poisson(1 / service).pmf(np.arange(n))
    assert ordlu.matrix_rank(a) == n - 1
    (vector,) = ordlu.null_space(a).T
    assert_close(vector / vector.sum(), expected / expected.sum(), units=1e4)


def test_null_vector_of_two_species():
    one = queue(10, 1, 300.0)
    a = np.kron(one, np.eye(10)) + np.kron(np.eye(10), one)
    marginal = scipy.stats.poisson(1 / 300).pmf(np.arange(10))
    (vector,) = ordlu.null_space(a).T
    assert_close(vector / vector.sum(), np.kron(marginal, marginal), units=1e4)


def test_null_space_of_a_wide_kernel():
    a = np.exp(-50 * (np.linspace(0, 1, 8)[:, None] - np.linspace(0, 1, 100)) ** 2)
    basis = ordlu.null_space(a)
    assert basis.shape == (100, 92)
    assert_close(a @ (basis / abs(basis).max(axis=0)), np.zeros((8, 92)))


@pytest.mark.filterwarnings("ignore::ordlu.UncertainWarning")
def test_a_stiff_spring_is_no_null_vector():
    a = bar(np.where(abs(np.linspace(-1, 1, 101)) < 1 / 3, 1e12, 1))
    assert ordlu.matrix_rank(a) == 100
    assert ordlu.null_space(np.c_[a, np.zeros(100)]).T.tolist() == [[0] * 100 + [1]]


def test_two_sided_factors(dtype, order):
    a = (gaussian((9, 4), dtype) @ gaussian((4, 7), dtype, seed=1)).copy(order)
    a[:, 0] = 0
    f = ordlu.factor(a, form="two-sided")
    rows, columns = f.pivots.T
    assert (f.exists, f.certain, f.witness, f.rank) == (True, True, None, 4)
    assert np.array_equal(np.triu(f.L[rows]), np.eye(4))
    assert not np.tril(f.U[:, columns], -1).any()
    assert_close(f.L @ f.U, a)
    assert f.residual < 100 * np.finfo(dtype).eps
    assert_close(a @ f.null_space(), np.zeros((9, 3)))
    assert_close(a.T @ f.null_space("T"), np.zeros((7, 5)))
    assert_close(a @ f.solve(a[:, 2]), a[:, 2])


def test_the_two_sided_form_finds_the_rank_of_a_queue():
    assert ordlu.factor(queue(100, 1, 0.7), form="two-sided").rank == 99
