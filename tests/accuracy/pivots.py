"""Pivots found without ordlu, and whether rounding leaves them meaningful."""

import numpy as np
import scipy.linalg

# Not 2**31 - 1, modulo which the powers of two repeat after 31 steps.
PRIME = 2**31 - 19


def residue(value):
    numerator, denominator = float(value).as_integer_ratio()
    return numerator * pow(denominator, -1, PRIME) % PRIME


def exact(a):
    """The pivots of the stored values as rationals, computed modulo a large prime."""
    values, places = np.unique(a, return_inverse=True)
    rest = np.array([residue(value) for value in values], np.int64)[places].reshape(a.shape)
    pivots = []
    for j, column in enumerate(rest.T):
        below = np.flatnonzero(column)
        if below.size:
            top = int(below[0])
            multiples = column[below] * pow(int(column[top]), -1, PRIME) % PRIME
            rest[below] = (rest[below] - multiples[:, None] * rest[top]) % PRIME
            pivots.append((top, j))
    return pivots


def survive_rounding(a, pivots, eps):
    """Whether each pivot is 100 times what relative errors of `eps` in `a` would change it by."""
    rows, columns = zip(*sorted(pivots, key=lambda pivot: pivot[1]), strict=True)
    block = a[np.ix_(rows, columns)]
    lu, identity = block.copy(), np.eye(len(block))
    for k in range(len(lu)):
        if lu[k, k] == 0:
            return False
        lu[k + 1 :, k] /= lu[k, k]
        lu[k + 1 :, k + 1 :] -= lu[k + 1 :, k, None] * lu[k, k + 1 :]
    # The relative change of pivot k is entry (k, k) of inverse(L) E inverse(U).
    left = scipy.linalg.solve_triangular(lu, identity, lower=True, unit_diagonal=True)
    right = scipy.linalg.solve_triangular(lu, identity)
    return 100 * eps * np.sqrt((left**2 @ block**2 * right.T**2).sum(axis=1).max()) < 1


def stand_apart(columns, eps):
    """Whether these columns, each of length 1, are independent by 1000 times the rounding."""
    return scipy.linalg.svdvals(columns / np.linalg.norm(columns, axis=0))[-1] > 1000 * eps
