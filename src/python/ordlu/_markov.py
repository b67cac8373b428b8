"""Stationary vectors of Markov chains."""

import warnings

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments as arguments
from . import _input as inputs
from ._input import Array
from ._library import stationary as find_stationary


def stationary(p: ArrayLike) -> Array:
    """The stationary vectors of the chain that goes from state i to state j at the rate p[i, j].

    `p` is a transition matrix or a generator: its diagonal does not enter the result. There is one
    row for each closed class, in the order of their first states, with zeros at all other states.
    Each probability is accurate relative to its own size. A `RuntimeWarning` says when the columns
    of `p`, and not its rows, sum to 1 or to 0.
    """
    given, char = inputs.matrix(p, "p")
    n = len(given)
    if given.shape != (n, n):
        raise ValueError(f"p has shape {given.shape}; it must be square")
    if given.dtype.kind == "c":
        raise TypeError(f"p has dtype {given.dtype}; the rates of a chain are real")

    rates = arguments.readable(given, char)
    probabilities, classes = np.empty(n, char), np.empty(n, np.int64)
    try:
        find_stationary(rates, rates.flags.c_contiguous, probabilities, classes)
    except ValueError:
        is_bad = ~((given >= 0) & np.isfinite(given) | np.eye(n, dtype=bool))
        inputs.reject_first(
            "p", given, is_bad, "; off the diagonal it must be finite and at least 0"
        )
        raise
    if not _has_row_sums_of_a_chain(rates) and _has_row_sums_of_a_chain(rates.T):
        warnings.warn(
            "the columns of p have the sums of a chain, and its rows do not. If p[i, j] leads from "
            "state j to state i, this result is wrong: pass p.T",
            RuntimeWarning,
            stacklevel=2,
        )

    vectors = np.zeros((classes.max(initial=-1) + 1, n), char)
    recurrent = np.flatnonzero(classes >= 0)
    vectors[classes[recurrent], recurrent] = probabilities[recurrent]
    return vectors


def _has_row_sums_of_a_chain(p: Array) -> bool:
    """The slack allows for two printed digits, and shrinks with the rates of a slow chain."""
    with np.errstate(all="ignore"):
        sums = p.sum(axis=1, dtype=float)
        slack = 0.05 * (sums - p.diagonal())
        rounding = 4 * arguments.EPSILON[p.dtype.char]
        return bool((abs(sums - 1) <= slack + rounding).all() or (abs(sums) <= slack).all())
