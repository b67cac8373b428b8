"""Stacks, the report and the warnings of `solve`."""

import pickle
import warnings
from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg
from matrices import assert_close, gaussian

import ordlu

SINGULAR = [[1, 2, 0], [2, 4, 0], [0, 0, 1]]


def test_a_stack_pivots_where_it_must(dtype, order):
    a, b = gaussian((2, 5, 6, 6), dtype).copy(order), gaussian((2, 5, 6, 3), dtype, seed=1)
    a[:, ::2, 0, 0] = 0
    for array in a, b:
        array.setflags(write=False)
    x = ordlu.solve(a, b)
    assert x.dtype == dtype
    assert_close(x, np.linalg.solve(a.astype(complex), b), units=1e3)


@pytest.mark.parametrize("leading", [(), (5,), (1, 5), (2, 1)])
@pytest.mark.parametrize(
    "b_shape", [(3,), (3, 2), (5, 3, 1), (4, 2, 1, 3, 2), (3, 0), (0, 1, 1, 3, 1)]
)
def test_b_broadcasts_as_in_numpy(leading, b_shape):
    a, b = gaussian((*leading, 3, 3)), gaussian(b_shape, complex, seed=1)
    assert_close(ordlu.solve(a, b), np.linalg.solve(a, b))


@pytest.mark.parametrize(("m", "n"), [(5, 2), (2, 5), (1, 3), (3, 1), (0, 2), (2, 0)])
def test_members_may_have_any_shape(m, n):
    a = gaussian((4, m, n))
    b = a @ gaussian((4, n, 2), seed=1)
    assert_close(a @ ordlu.solve(a, b), b)


def test_a_member_with_no_solution_spoils_no_other(dtype):
    a, b = gaussian((2, 4, 3, 3), dtype), np.array([1, 1, 1], dtype)
    expected = np.linalg.solve(a.astype(complex), b)
    a[0, 1], a[1, 3] = SINGULAR, 0
    with pytest.raises(ordlu.InconsistentError, match=r"x\[0, 1\], x\[1, 3\].*errors='nan'"):
        ordlu.solve(a, b)
    x, report = ordlu.solve(a, b, errors="nan", report=True)
    assert np.argwhere(~report.solved).tolist() == [[0, 1], [1, 3]]
    assert np.isnan(x[~report.solved]).all()
    assert_close(x[report.solved], expected[report.solved], units=1e3)
    assert report.rank.tolist() == [[3, 2, 3, 3], [3, 3, 3, 0]]
    assert np.argwhere(report.dependent).tolist() == [[0, 1, 1], [1, 3, 0], [1, 3, 1], [1, 3, 2]]


def test_nan_also_marks_one_matrix_and_an_overflow():
    assert np.isnan(ordlu.solve(SINGULAR, [1, 1, 1], errors="nan")).all()
    x = ordlu.solve([[[1e-300]], [[2]]], [1e300], errors="nan")
    assert np.array_equal(x, [[np.nan], [5e299]], equal_nan=True)


@pytest.mark.parametrize(
    ("a", "b", "options", "cause"),
    [
        ([np.eye(2), [[1, np.nan], [0, 1]]], [1, 2], {"errors": "nan"}, r"a\[1, 0, 1\] is nan"),
        ([np.eye(2)], [[[1], [np.inf]]], {}, r"b\[0, 1, 0\] is inf"),
        (np.ones((5, 2, 2)), np.ones((5, 2)), {}, r"b\[\.\.\., None\]"),
        (np.ones((5, 2, 2)), np.ones((4, 2, 1)), {}, r"broadcast against \(5,\)"),
        ([1, 2], [1, 2], {}, r"a has shape \(2,\)"),
        (np.eye(2), [1, 2], {"errors": "ignore"}, "errors is 'ignore'"),
    ],
)
def test_bad_arguments(a, b, options, cause):
    with pytest.raises(ValueError, match=cause):
        ordlu.solve(a, b, **options)


def test_a_square_system_with_many_solutions_says_so():
    with pytest.warns(ordlu.NotUniqueWarning, match="rank is 2, with 3 unknowns") as caught:
        assert ordlu.solve(SINGULAR, [1, 2, 3]).tolist() == [1, 0, 3]
    assert caught[0].filename == __file__
    # Programs that make errors of the warnings of earlier releases go on working.
    assert not issubclass(ordlu.NotUniqueWarning, RuntimeWarning)
    with pytest.warns(ordlu.NotUniqueWarning, match=r"for x\[1\], x\[2\] ") as caught:
        ordlu.solve([np.eye(3), SINGULAR, SINGULAR], [1, 2, 3])
    assert len(caught) == 1


def test_the_report_takes_the_place_of_that_warning():
    x, report = ordlu.solve(SINGULAR, [1, 2, 3], report=True)
    report = pickle.loads(pickle.dumps(report))
    assert (x.tolist(), report.solved, report.rank, report.certain) == ([1, 0, 3], True, 2, True)
    assert report.dependent.tolist() == [False, True, False]
    assert report.backward_error == 0
    assert report.forward_error < 1e-15


@pytest.mark.parametrize("n", [4, 7, 10])
def test_the_forward_error_is_that_of_x(n):
    scale = np.lcm.reduce(np.arange(1, 2 * n))
    a = scale // (np.arange(n) + np.arange(1, n + 1)[:, None])  # Hilbert's, in integers
    exact = [Fraction(int(entry), int(scale)) for entry in scipy.linalg.invhilbert(n, True)[:, 0]]
    x, report = ordlu.solve(a, np.eye(n)[0], report=True)
    error = max(abs(Fraction(u) - v) for u, v in zip(x, exact, strict=True)) / max(map(abs, exact))
    assert error <= report.forward_error < 1e-15
    assert 1e-4 < report.condition / np.linalg.cond(a) < 10


def test_no_silence_where_rounding_the_data_leaves_no_digit():
    warned = 0
    for seed in range(100):
        rng = np.random.default_rng(seed)
        left, right = np.linalg.qr(rng.standard_normal((2, 12, 12)))[0]
        a = left * np.logspace(0, -rng.uniform(12, 19), 12) @ right
        b = a @ rng.standard_normal(12)
        with warnings.catch_warnings(record=True, action="always") as caught:
            x = ordlu.solve(a, b, errors="nan")
            silent = not caught and np.isfinite(x).all()
            moved = ordlu.solve(a, np.nextafter(b, rng.choice([-9, 9], 12)), errors="nan")
        assert not silent or abs(moved - x).max() < abs(x).max()
        assert not any("satisf" in str(warning.message) for warning in caught)
        warned += not silent
    assert 20 < warned < 100


def test_an_exact_x_may_still_hang_on_the_last_bit_of_the_data():
    a, b = [[1, 1e20], [0, 1]], [1e20, 1]
    with pytest.warns(ordlu.IllConditionedWarning, match="no digit") as caught:
        assert ordlu.solve(a, b).tolist() == [0, 1]
    assert caught[0].filename == __file__
    assert not issubclass(ordlu.IllConditionedWarning, RuntimeWarning)


def test_a_doubtful_rank_is_no_certain_contradiction():
    with pytest.raises(ordlu.InconsistentError, match="singular to rounding, with its rank in"):
        ordlu.solve(scipy.linalg.hilbert(20), gaussian((20,)))
