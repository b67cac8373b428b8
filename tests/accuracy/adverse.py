"""Families with growth, deferred rows or sorted rows. They adapt to the precision `eps`.

Each gives (matrix, pivots), or None where rounding would leave that answer no meaning. A pivot's
row is None where only its column is meaningful.
"""

import numpy as np
import pivots
from matrices import leading, start
from scipy.interpolate import BSpline


def checked(a, known, eps):
    return (a, known) if known and pivots.survive_rounding(a, known, eps) else None


def design(x, columns, eps):
    return (x, [(None, j) for j in columns]) if pivots.stand_apart(x[:, columns], eps) else None


def tiny_corner(rng, _, eps):
    """Small integers, with an entry of 1e-3 to 1e-12 in the corner."""
    a = rng.integers(-3, 4, [rng.integers(4, 9)] * 2).astype(float)
    a[0, 0] = np.float32(10 ** rng.uniform(-12, -3))
    return checked(a, pivots.exact(a), eps)


def tiny_entries(rng, _, eps):
    """Sparse integers, a few of whose zeros are tiny entries instead."""
    n = rng.integers(5, 13)
    a = rng.integers(-3, 4, (n, n)) * (rng.random((n, n)) < 0.6) * 1.0
    tiny = (a == 0) & (rng.random((n, n)) < 0.05 + 0.5 * np.eye(n))
    a[tiny] = 2.0 ** np.round(np.log2(eps) * rng.uniform(0.12, 0.63, tiny.sum()))
    return checked(a, pivots.exact(a), eps)


def with_small_pivots(rng, n, sizes):
    """Well conditioned, but with pivots of these sizes at even places."""
    a = rng.normal(size=(n, n)) / n**0.5 + 2 * np.eye(n)
    places = np.sort(2 * rng.choice(n // 2, len(sizes), replace=False))
    for k, size in zip(places, sizes, strict=True):
        a[k, k + 1] = a[k + 1, k] = 2
        a[k, k] = size + a[k, :k] @ np.linalg.solve(a[:k, :k], a[:k, k])
    return a


def small_pivots(rng, n, eps):
    """Up to three pivots that each cost a tenth to a third of the digits."""
    sizes = eps ** rng.uniform(0.1, 0.33, rng.integers(1, 4))
    return checked(with_small_pivots(rng, n, sizes), leading(n), eps)


def tiny_pivots(rng, n, eps):
    """The same at a third to three quarters of the digits, with dependent lines after them."""
    rank = int(rng.integers(6, n + 1))
    core = with_small_pivots(rng, rank, eps ** rng.uniform(0.33, 0.75, rng.integers(1, 4)))
    left, right = (
        np.r_[np.eye(rank), rng.normal(size=(n - rank, rank)) / rank**0.5] for _ in range(2)
    )
    return checked(left @ core @ right.T, leading(rank), eps)


def with_repeated_rows(rng, n, differences, eps):
    """Some rows repeat an earlier one, up to a difference that begins in a later column."""
    count = len(differences)
    rows = np.sort(rng.choice(np.arange(1, n - count), count, replace=False))
    columns = np.sort(rng.choice(np.arange(rows[-1] + 1, n), count, replace=False))
    other_rows, other_columns = (np.delete(np.arange(n), taken) for taken in (rows, columns))
    a = rng.normal(size=(n, n)) / n**0.5
    a[other_rows, other_columns] += 2
    for row, column, difference in zip(rows, columns, differences, strict=True):
        a[row] = a[rng.choice(other_rows[other_rows < row])]
        a[row, column] += difference
    # The other rows take, in order, the columns that the deferred ones leave.
    known = zip(np.r_[rows, other_rows], np.r_[columns, other_columns], strict=True)
    return checked(a, [(int(i), int(j)) for i, j in known], eps)


def repeated_rows(rng, n, eps):
    return with_repeated_rows(rng, n, eps ** rng.uniform(0, 0.33, rng.integers(1, 4)), eps)


def nearly_repeated_rows(rng, n, eps):
    return with_repeated_rows(rng, n, eps ** rng.uniform(0.33, 0.75, rng.integers(1, 4)), eps)


def trend_with_steps(rng, n, eps):
    """Powers of the time, levels that each rise by 1 once, and the sum of two columns."""
    time = np.arange(10.0 * n)
    powers = np.vander(time, rng.integers(2, 6), increasing=True)
    jumps = rng.choice(np.arange(n, 9 * n), rng.integers(1, 4), replace=False)
    levels = 10.0 ** rng.integers(0, 6, len(jumps)) + (time[:, None] > jumps)
    x = np.c_[powers, levels]
    return design(np.c_[x, x[:, 1] + x[:, -1]], range(x.shape[1]), eps)


def splines(rng, n, eps):
    """An intercept and B-splines, which sum to it, then a covariate."""
    degree, grid = int(rng.integers(1, 4)), np.linspace(0, 1, 10 * n)
    knots = np.pad(np.linspace(0, 1, rng.integers(3, 16)), degree, "edge")
    basis = BSpline.design_matrix(grid, knots, degree).toarray()
    count = basis.shape[1]
    x = np.c_[grid**0, basis, rng.normal(size=len(grid))]
    return design(x, [*range(count), count + 1], eps)


def radial_bases(rng, n, eps):
    """Gaussian bumps along a sorted sample; one column is a mean of two earlier ones."""
    count = int(rng.integers(4, 25))
    offsets = np.sort(rng.random(10 * n))[:, None] - np.linspace(0, 1, count)
    x = np.exp(-((offsets * count / rng.uniform(0.7, 2)) ** 2))
    place = int(rng.integers(2, count + 1))
    x = np.insert(x, place, x[:, rng.choice(place, 2, replace=False)].mean(axis=1), axis=1)
    return design(x, [j for j in range(count + 1) if j != place], eps)


def queue(rng, n, _):
    """The generator of a queue with room for n - 1. Integer rates keep it exactly singular."""
    arrivals, services = rng.integers(1, 10, 2)
    rates = arrivals * np.eye(n, k=1) + services * np.eye(n, k=-1)
    return rates - np.diag(rates.sum(axis=1)), leading(n - 1)


def transposed_queue(rng, n, eps):
    """Where the last state is rare, the columns before it are nearly dependent."""
    a, known = queue(rng, n, eps)
    return a.T, known


FAMILIES = [
    small_pivots,
    repeated_rows,
    tiny_corner,
    tiny_entries,
    tiny_pivots,
    nearly_repeated_rows,
    trend_with_steps,
    splines,
    radial_bases,
    queue,
    transposed_queue,
]


def draw(family, seed, largest=300, single=False):
    """The first meaningful matrix of this seed, in its precision."""
    dtype = np.float32 if single else np.float64
    rng, n = start(family, seed, largest)
    while not (drawn := family(rng, n, float(np.finfo(dtype).eps))):
        pass
    return drawn[0].astype(dtype), drawn[1]
