"""Seeded matrices, and a comparison that NaN fails."""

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
