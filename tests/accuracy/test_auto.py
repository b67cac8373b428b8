"""The promises of docs/internals/zeros.md, on a quick sample."""

import os

import adverse
import matrices
import numpy as np
import pytest
import study
from library import GENERAL, PIVOTED, Library

SEEDS = range(25)
each_precision = pytest.mark.parametrize("single", [False, True])


@pytest.fixture(scope="module")
def library():
    return Library(os.environ["ORDLU_LIBRARY"])


@pytest.mark.parametrize("family", matrices.STRUCTURED)
def test_double_is_right_and_single_is_never_wrong_though_certain(library, family):
    for seed in SEEDS:
        a, pivots = matrices.draw(family, seed, 120)
        assert library.factor(a).pivots == set(pivots), seed
        verdict = library.factor(matrices.in_precision(a, single=True))
        assert verdict.pivots == set(pivots) or not verdict.certain, seed


@each_precision
@pytest.mark.parametrize("form", [GENERAL, PIVOTED])
@pytest.mark.parametrize("family", adverse.FAMILIES)
def test_growth_and_sorted_rows_never_make_it_wrong_though_certain(library, family, form, single):
    for seed in SEEDS:
        a, pivots = adverse.draw(family, seed, 60, single)
        verdict = library.factor(a, form=form)
        certain = verdict is not None and verdict.certain
        assert not certain or study.is_right(verdict, pivots, form), seed
        assert certain or single or family in study.NO_CLEAR_GAP[form], seed


def test_a_step_on_a_high_level_is_not_dropped_in_silence(library):
    k = np.arange(1000.0)
    a = np.c_[k**0, k, k**2, k**3, 10000 + (k > 900)]
    in_order, pivoted = library.factor(a), library.factor(a, form=PIVOTED)
    assert len(in_order.pivots) == 5 or not in_order.certain
    assert len(pivoted.pivots) == 5
    assert pivoted.certain


@pytest.mark.parametrize("n", [14, 20, 40])
def test_the_largest_entry_of_a_row_is_never_noise(library, n):
    verdict = library.factor(np.vander(np.arange(1.0, n + 1)), measure=True)
    assert (0, 0) in verdict.pivots
    assert verdict.residual <= 1e-12


@each_precision
@pytest.mark.parametrize("family", matrices.DEFINITE)
def test_a_definite_matrix_has_every_form(library, family, single):
    for seed in SEEDS:
        a = matrices.in_precision(matrices.draw(family, seed, 120), single)
        verdict = library.factor(a, measure=True)
        assert all(verdict.forms), seed
        assert verdict.residual <= 10 * np.finfo(a.dtype).eps ** 0.5, seed


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_diagonal_at_noise_level_above_a_larger_entry_stays_the_pivot(library, dtype):
    eps = np.finfo(dtype).eps
    root = 1.2 * eps**0.5
    a = np.array([[1, 1, 0], [1, 1 + 2 * eps, root], [0, root, 1]], dtype)
    verdict = library.factor(a, measure=True)
    assert verdict.pivots == set(matrices.leading(3))
    assert not verdict.certain
    assert verdict.residual <= eps


def test_a_positive_diagonal_alone_does_not_hide_a_refusal(library):
    verdict = library.factor(np.array([[1, 1, 0], [1, 1, 0.5], [0, 0.5, 1]]))
    assert verdict.pivots == {(0, 0), (2, 1), (1, 2)}
    assert verdict.certain
    assert not any(verdict.forms)


def test_an_input_entry_that_looks_like_noise_leaves_doubt(library):
    a = np.array([[1, 1, 0], [0, -1e-20, 1], [0, 0, 1]])
    verdict = library.factor(a)
    assert verdict.pivots == set(matrices.leading(3)) or not verdict.certain


@pytest.mark.parametrize(
    ("dtype", "s"), [(np.float32, 1e6), (np.float64, 1e13), (np.float64, 1e99)]
)
def test_a_heavy_row_or_column_with_a_zero_keeps_the_rank(library, dtype, s):
    a = np.array([[2 * s, 0, s], [1, 2, 1], [1, 3, 2]], dtype)
    for verdict in map(library.factor, (a, a.T)):
        assert verdict.pivots == set(matrices.leading(3))
        assert verdict.certain


@pytest.mark.parametrize(
    ("dtype", "huge", "small", "root"),
    [(np.float32, 1e35, 1e-4, 1e25), (np.float64, 1e300, 1e-9, 1e170)],
)
def test_the_ends_of_the_range_are_right_or_uncertain(library, dtype, huge, small, root):
    cases = [
        (
            huge * np.array([[1, 1, 1], [0, small, 1], [0, 0, 0], [0, 0, 1]]),
            {(0, 0), (1, 1), (3, 2)},
        ),
        ([[0, 1 / root], [root, root]], {(1, 0), (0, 1)}),
        ([[1, 1 / root], [1 / root, 0]], {(0, 0), (1, 1)}),
    ]
    for a, pivots in cases:
        verdict = library.factor(np.array(a, dtype))
        assert verdict.pivots == pivots or not verdict.certain, a


@each_precision
def test_grading_that_defeats_the_scales_leaves_doubt(library, single):
    for seed in range(100):
        a, pivots = matrices.draw(matrices.graded_pattern, seed)
        verdict = library.factor(matrices.in_precision(a, single))
        assert verdict is None or verdict.pivots == set(pivots) or not verdict.certain, seed


def test_rounding_errors_that_keep_in_step_are_still_noise(library):
    n = 1500
    verdict = library.factor(0.1 * (n * np.eye(n) - 1))
    assert verdict.pivots == set(matrices.leading(n - 1))
    assert verdict.certain
