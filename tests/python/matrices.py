"""Seeded matrices, and a comparison that NaN fails."""

from fractions import Fraction

import numpy as np


def gaussian(shape, dtype=float, seed=0):
    real, imaginary = np.random.default_rng(seed).standard_normal((2, *shape))
    return (real + 1j * imaginary if np.dtype(dtype).kind == "c" else real).astype(dtype)


def dominant(rows, columns, dtype=float, order="C"):
    """Safe without pivoting; partial pivoting keeps its rows in order."""
    a = gaussian((rows, columns), dtype) + 4 * max(rows, columns) * np.eye(rows, columns)
    return a.astype(dtype, order)


def assert_close(actual, expected, units=200):
    """Within `units` epsilons of `actual`'s type, relative to the largest expected entry."""
    expected = np.asarray(expected)
    assert actual.shape == expected.shape
    tolerance = units * np.finfo(actual.dtype).eps * np.abs(expected).max(initial=1)
    assert np.abs(actual - expected).max(initial=0) <= tolerance


def bar(stiffness):
    """Springs in a row, with both ends held. Zeros at the ends set it free."""
    inner = stiffness[1:-1]
    return np.diag(stiffness[:-1] + stiffness[1:]) - np.diag(inner, 1) - np.diag(inner, -1)


def queue(n, arrival, service):
    """Its columns sum to 0, and its null vector is a Poisson distribution, cut off."""
    rates = arrival * np.eye(n, k=-1) + np.diag(service * np.arange(1.0, n), 1)
    return rates - np.diag(rates.sum(axis=0))


def exact_pivots(a):
    """Of elimination in order, in rational arithmetic on the stored values."""
    rows, pivots = [list(map(Fraction, row)) for row in a.tolist()], []
    while rows:
        (pivot, *top), *rows = rows
        pivots.append(pivot)
        rows = [[x - r[0] / pivot * y for x, y in zip(r[1:], top, strict=True)] for r in rows]
    return pivots
