"""Seeded families. A structured one gives (matrix, pivots), the pivots known by construction."""

import numpy as np
import pivots


def leading(count):
    return [(k, k) for k in range(count)]


def scales(rng, n, decades):
    return 10 ** rng.uniform(-decades, decades, n)


def dominant(rng, n):
    a = rng.uniform(-1, 1, (n, n))
    return a + np.diag(1 + abs(a).sum(axis=1)), leading(n)


def gaussian(rng, n):
    return rng.standard_normal((n, n)), leading(n)


def low_rank(rng, n):
    rank = int(rng.integers(1, n))
    x, y = rng.standard_normal((2, n, rank))
    return x @ y.T, leading(rank)


def with_pivots(rng, shape, crossing):
    """Columns of two nearly diagonal triangles, paired in order or at random."""
    rank = rng.integers(1, min(shape))
    rows, columns = (np.sort(rng.permutation(size)[:rank]) for size in shape)
    if crossing:
        rng.shuffle(rows)
    x, y = (np.eye(k) + np.tril(rng.uniform(-1, 1, (k, k)), -1) / k**0.5 for k in shape)
    return x[:, rows] @ y[:, columns].T, list(zip(rows.tolist(), columns.tolist(), strict=True))


def planted(rng, n):
    return with_pivots(rng, (int(n * 2 ** rng.uniform(-1, 1)), n), crossing=False)


def planted_crossing(rng, n):
    return with_pivots(rng, (n, n), crossing=True)


def badly_scaled(rng, n):
    a, known = planted(rng, n)
    return scales(rng, len(a), 6)[:, None] * a * scales(rng, n, 6), known


def mixing(rng, n, share):
    """n lines in terms of the independent ones, and their indices. The others mix three."""
    free = np.flatnonzero((rng.random(n) > share) | (np.arange(n) < 3))
    weights = np.eye(n)[:, free]
    for line in np.setdiff1d(range(n), free):
        weights[line] = rng.standard_normal(3) @ weights[rng.integers(line, size=3)]
    return weights, free.tolist()


def scattered(rng, n):
    """A Gaussian matrix with dependent rows and columns put in at random places."""
    (left, rows), (right, columns) = mixing(rng, n, 0.2), mixing(rng, n, 0.1)
    core = rng.standard_normal((len(rows), len(columns)))
    return left @ core @ right.T, list(zip(rows, columns, strict=False))


def collinear_gram(rng, n):
    weights, free = mixing(rng, n, 0.2)
    x = rng.standard_normal((2 * n, len(free))) @ weights.T
    return x.T @ x, [(k, k) for k in free]


def laplacian(rng, n):
    """Each component is a random tree with a few more edges; its last vertex is dependent."""
    component = np.minimum(rng.geometric(0.5, n), n // 4)
    a, known = np.zeros((n, n)), []
    for label in np.unique(component):
        members = np.flatnonzero(component == label)
        known += [(k, k) for k in members[:-1].tolist()]
        rng.shuffle(members)
        for count, vertex in enumerate(members[1:], 1):
            others = rng.choice(members[:count], rng.integers(1, 3))
            a[vertex, others] = a[others, vertex] = -scales(rng, 1, 2)
    return a - np.diag(a.sum(axis=1)), known


def stiffness(rng, n):
    """A free plane truss, each node braced to three before it: three rigid-body modes."""
    nodes = max(n // 2, 4)
    place = np.c_[np.arange(nodes) / 2, np.arange(nodes) % 2] + rng.uniform(-0.2, 0.2, (nodes, 2))
    k = np.zeros((2 * nodes, 2 * nodes))
    for node in range(1, nodes):
        for other in range(max(0, node - 3), node):
            along = place[node] - place[other]
            stretch = np.r_[along, -along] / np.linalg.norm(along)
            freedoms = [2 * node, 2 * node + 1, 2 * other, 2 * other + 1]
            k[np.ix_(freedoms, freedoms)] += scales(rng, 1, 1) * np.outer(stretch, stretch)
    return k, leading(2 * nodes - 3)


def covariance(rng, n):
    """Fewer samples than variables, which have units of their own."""
    samples = int(rng.integers(3, n // 2))
    return np.cov(rng.normal(size=(samples, n)) * scales(rng, n, 3), rowvar=False), leading(
        samples - 1
    )


def markov_chain(rng, n):
    steps = rng.random((n, n)) * (rng.random((n, n)) < 5 / n) + np.roll(np.eye(n), 1, axis=1)
    return np.eye(n) - steps / steps.sum(axis=1, keepdims=True), leading(n - 1)


def graded_low_rank(rng, n):
    rank = int(rng.integers(1, n))
    a = rng.normal(size=(n, rank)) @ rng.normal(size=(rank, n))
    return a * np.logspace(6, -6, n)[:, None] * np.logspace(-6, 6, n), leading(rank)


def graded_sparse(rng, n):
    """Diagonally dominant before its scaling: tridiagonal, triangular or an arrow."""
    i, j = np.indices((n, n))
    pattern = [abs(i - j) == 1, i > j, i < j, (i == n - 1) != (j == n - 1)][rng.integers(4)]
    a = rng.uniform(-1, 1, (n, n)) * pattern
    a += np.diag(1 + abs(a).sum(axis=1))
    return a * scales(rng, n, 6)[:, None] * scales(rng, n, 6), leading(n)


def heavy_line(rng, n):
    """Diagonally dominant, but one row or column with zeros in it is far larger than the rest."""
    a = rng.uniform(-1, 1, (n, n))
    heavy = rng.integers(n)
    a[heavy] *= rng.random(n) < 0.7
    a -= np.diag(n + a.diagonal())
    a[heavy] *= 10 ** rng.uniform(4, 20)
    return a if rng.random() < 0.5 else a.T, leading(n)


def complex_low_rank(rng, n):
    rank = int(rng.integers(1, n))
    x, y = (rng.normal(size=(n, rank)) + 1j * rng.normal(size=(n, rank)) for _ in range(2))
    return x @ y.T, leading(rank)


STRUCTURED = [
    dominant,
    gaussian,
    low_rank,
    planted,
    planted_crossing,
    badly_scaled,
    scattered,
    collinear_gram,
    laplacian,
    stiffness,
    covariance,
    markov_chain,
    graded_low_rank,
    graded_sparse,
    heavy_line,
    complex_low_rank,
]


def graded_pattern(rng, n):
    """Sparse integers with pivots anywhere, rows and columns each graded over 10^16."""
    n = min(n, 60)
    lower, upper = (
        np.eye(n) + np.tril(rng.integers(-2, 3, (n, n)) * (rng.random((n, n)) < 2 / n), -1)
        for _ in range(2)
    )
    rows, columns = (rng.permutation(n)[: n - 3] for _ in range(2))
    a = lower[:, rows] @ upper[:, columns].T * 2.0 ** rng.integers(-27, 28, n)
    known = list(zip(rows.tolist(), columns.tolist(), strict=True))
    return a * 2.0 ** rng.integers(-27, 28, (n, 1)), known


def zero_one_product(rng, n):
    """The product of two sparse triangles of zeros and ones, as in Darve's paper."""
    x, y = np.tril(rng.random((2, n, n)) < 0.1).astype(float)
    a = x @ y.T
    return a, pivots.exact(a)


def decaying_spectrum(rng, n):
    q = np.linalg.qr(rng.normal(size=(n, n)))[0]
    return (q * np.logspace(0, -rng.uniform(2, 20), n)) @ q.T


def gaussian_kernel(rng, n):
    x = rng.random((n, int(rng.integers(1, 4))))
    distances = ((x[:, None] - x) ** 2).sum(axis=2)
    return np.exp(-scales(rng, 1, 1.5) * 20 * distances) + rng.choice([0, 1e-12]) * np.eye(n)


def nearly_collinear_gram(rng, n):
    """Some variables repeat an earlier one up to a difference of any size."""
    x = rng.normal(size=(2 * n, n))
    for j in np.flatnonzero(rng.random(n) < 0.1)[1:]:
        x[:, j] = x[:, rng.integers(j)] + 10 ** rng.uniform(-16, -2) * x[:, j]
    return x.T @ x


def graded_definite(rng, n):
    units = scales(rng, n, 8)
    a = 2 * np.eye(n) - np.eye(n, k=1) - np.eye(n, k=-1)
    return (a if rng.random() < 0.5 else gaussian_kernel(rng, n)) * units[:, None] * units


def cauchy(rng, n):
    x = rng.permutation(n) + 0.5
    return 1 / (x[:, None] + x)


# Positive definite before rounding.
DEFINITE = [decaying_spectrum, gaussian_kernel, nearly_collinear_gram, graded_definite, cauchy]


def start(family, seed, largest):
    """A generator and an order. Orders are spread evenly on a logarithmic scale, from 10."""
    rng = np.random.default_rng([seed, *family.__name__.encode()])
    return rng, int(10 * (largest / 10) ** rng.random())


def draw(family, seed, largest=300):
    return family(*start(family, seed, largest))


def in_precision(a, single):
    return a.astype(np.complex64 if np.iscomplexobj(a) else np.float32) if single else a
