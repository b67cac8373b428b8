"""Stationary vectors of Markov chains."""

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments as arguments
from . import _input as inputs
from ._input import Array
from ._library import count_rows_of_a_chain
from ._library import stationary as find_stationary
from ._outcomes import warn


def stationary(p: ArrayLike) -> Array:
    """The stationary vectors of the chain that goes from state i to state j at the rate p[i, j].

    `p` is a transition matrix or a generator: its diagonal does not enter the result. There is one
    row for each closed class, in the order of their first states, with zeros at all other states.
    Each probability is accurate relative to its own size. A `RuntimeWarning` says when the columns
    of `p`, and not its rows, sum to 1 or to 0, and a `UserWarning` when neither do.
    """
    given = inputs.numeric_array("p", p)
    char, n = inputs.matrix_type(given, "p"), len(given)
    if given.shape != (n, n):
        raise ValueError(f"p has shape {given.shape}; it must be square")
    if char in "FD":
        raise TypeError(f"p has dtype {given.dtype}; the rates of a chain are real")

    rates = arguments.readable(given, char)
    probabilities, classes = np.empty((1, n), char), np.empty(n, np.int64)
    try:
        count = find_stationary(rates, rates.flags.c_contiguous, probabilities, classes)
    except ValueError:
        is_bad = ~((given >= 0) & np.isfinite(given) | np.eye(n, dtype=bool))
        inputs.reject_first(
            "p", given, is_bad, "; off the diagonal it must be finite and at least 0"
        )
        raise
    if (rows := count_rows_of_a_chain(rates)) < n:
        _warn_of_sums(n, rows, count_rows_of_a_chain(rates.T))
    if count == 1:
        return probabilities

    vectors = np.zeros((count, n), char)
    recurrent = np.flatnonzero(classes >= 0)
    vectors[classes[recurrent], recurrent] = probabilities[0, recurrent]
    return vectors


def _warn_of_sums(n: int, rows: int, columns: int) -> None:
    """`rows` and `columns` count those with the sums of a chain. Some columns may leak."""
    if columns > rows and 2 * columns >= n:
        warn(
            f"{'the' if columns == n else f'{columns} of the {n}'} columns of p have the sums of a "
            "chain, and its rows do not. If p[i, j] leads from state j to state i, this result is "
            "wrong: pass p.T",
            RuntimeWarning,
        )
    else:
        warn(
            "the rows of p neither all sum to 1 nor all to 0, so the entries off the diagonal were "
            "taken as rates, and a state with none is never left. If they are counts, first divide "
            "each row by its sum, and give a dangling page its links. If they are rates, set the "
            "diagonal so that each row sums to 0",
            UserWarning,
        )
