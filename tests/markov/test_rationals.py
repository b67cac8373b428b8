"""Stationary vectors of chains that are not reversible, against exact rationals."""

import ctypes
import os
from fractions import Fraction

import numpy as np
import pytest

ROW_MAJOR = 101


def stationary(p):
    n, found = ctypes.c_int64(len(p)), np.empty(len(p))
    library = ctypes.CDLL(os.environ["ORDLU_LIBRARY"])
    assert library.ordlu_dstationary(ROW_MAJOR, n, p.ctypes, n, found.ctypes, None) == 0
    return found


def exact(p):
    """Gauss-Jordan on the balance equations, with the last replaced by the sum of 1."""
    n = len(p)
    rows = [[Fraction(rate) for rate in column] + [0] for column in p.T.tolist()]
    for j in range(n):
        rows[j][j] = -sum(rows[i][j] for i in range(n) if i != j)
    rows[-1] = [Fraction(1)] * (n + 1)
    for j in range(n):
        pivot = [entry / rows[j][j] for entry in rows[j]]
        rows = [[x - row[j] * y for x, y in zip(row, pivot, strict=True)] for row in rows]
        rows[j] = pivot
    return np.array([float(row[-1]) for row in rows])


def coupled_groups(rng, n):
    group = np.arange(n) % 3
    return rng.random((n, n)) * np.where(group[:, None] == group, 1, 10.0 ** -rng.integers(8, 18))


def sparse_ring(rng, n):
    edges = (rng.random((n, n)) < 1.5 / n) + np.roll(np.eye(n), 1, axis=1)
    return edges * 10 ** rng.uniform(-17, 0, (n, n))


def ladder(rng, n):
    """Each step up is rare, and a fall may go to any lower state: 290 orders of magnitude."""
    return np.tril(rng.random((n, n)), -1) + np.eye(n, k=1) * 10 ** (-285 / (n - 1))


def two_basins(rng, n):
    """A ring of rare steps joins two likely states, to which the others fall back."""
    p = np.roll(np.eye(n), 1, axis=1) * 1e-280 * (1 + rng.random((n, 1)))
    home = np.where(np.arange(n) < n // 2, 0, n // 2)
    p[np.arange(n), home] = 1 + rng.random(n)
    return p


@pytest.mark.parametrize("family", [coupled_groups, sparse_ring, ladder, two_basins])
@pytest.mark.parametrize("seed", range(8))
def test_every_probability_has_twelve_digits(family, seed):
    rng = np.random.default_rng(seed)
    p = family(rng, 4 + seed)
    order = rng.permutation(len(p)) if seed % 2 else np.arange(len(p))
    p = np.ascontiguousarray(p[np.ix_(order, order)])
    np.testing.assert_allclose(stationary(p), exact(p), rtol=1e-13, atol=1e-321, equal_nan=False)


def test_a_slow_chain_loses_nothing_to_its_diagonal():
    p = np.array([[0.99999, 0.00001], [0.00002, 0.99998]])
    np.testing.assert_allclose(stationary(p), [2 / 3, 1 / 3], rtol=1e-15, equal_nan=False)
