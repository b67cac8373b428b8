"""Markov chains whose stationary vectors are known in closed form."""

import numpy as np
import pytest
from matrices import assert_close

import ordlu


@pytest.mark.parametrize("rate", [0.25, 1e-5, 1e-17])
def test_two_states(rate):
    p = [[1 - rate, rate], [2 * rate, 1 - 2 * rate]]
    assert ordlu.stationary(p) == pytest.approx(np.array([[2 / 3, 1 / 3]]), rel=1e-15)


@pytest.mark.parametrize(("real", "orders"), [(np.float32, 20), (np.float64, 250)])
def test_a_reversible_chain_over_many_orders_of_magnitude(real, orders, order):
    expected = np.logspace(0, -orders, 120)
    expected /= expected.sum()
    flows = np.random.default_rng(0).random((120, 120))
    rates = (flows + flows.T) * np.minimum.outer(expected, expected) / expected[:, None]
    np.fill_diagonal(rates, np.nan)
    with pytest.warns(UserWarning, match="taken as rates"):
        (found,) = ordlu.stationary(rates.astype(real, order))
    assert found.dtype == real
    assert abs(found / expected - 1).max() < 100 * np.finfo(real).eps


def test_each_closed_class_gets_a_row():
    generator = [[-2, 0, 0, 2], [1, -3, 2, 0], [0, 0, 0, 0], [1, 0, 0, -1]]
    expected = np.array([[1 / 3, 0, 0, 2 / 3], [0, 0, 1, 0]])
    assert ordlu.stationary(generator) == pytest.approx(expected, abs=0, rel=1e-15)
    assert ordlu.stationary(np.empty((0, 0))).shape == (0, 0)


def test_a_transposed_chain_warns():
    with pytest.warns(RuntimeWarning, match=r"pass p\.T") as caught:
        ordlu.stationary([[0.9, 0.5], [0.1, 0.5]])
    assert caught[0].filename == __file__


def links(n, dtype=float):
    """A transition matrix with few links to a page."""
    rng = np.random.default_rng(n)
    p = (rng.random((n, n)) < 0.2) + np.roll(np.eye(n), 1, axis=1)
    return (p / p.sum(axis=1, keepdims=True)).astype(dtype)


@pytest.mark.parametrize("n", [1, 7, 8, 9, 40])
@pytest.mark.parametrize("real", [np.float32, np.float64])
def test_a_chain_is_taken_in_silence(n, real, order):
    p = links(n, real).copy(order)
    (found,) = ordlu.stationary(p)
    assert_close(found @ p, found)
    assert_close(ordlu.stationary(p - np.eye(n, dtype=real)), [found])
    assert ordlu.stationary(p.round(3)) == pytest.approx(found[None], abs=1e-3)


def test_counts_and_dangling_pages_warn():
    with pytest.warns(UserWarning, match="taken as rates.*divide each row") as caught:
        assert_close(ordlu.stationary([[90, 10], [5, 5]]), [[1 / 3, 2 / 3]])
    assert caught[0].filename == __file__
    p = links(9)
    p[-1] = 0
    with pytest.warns(UserWarning, match="dangling"):
        assert ordlu.stationary(p).tolist() == [[0] * 8 + [1]]


@pytest.mark.parametrize("n", [5, 9, 40])
@pytest.mark.parametrize("is_generator", [False, True])
def test_a_leaking_column_does_not_hide_a_transposition(n, is_generator, order):
    rates = np.diag(np.arange(1.0, n), -1) + 3 * np.eye(n, k=1)
    generator = rates - np.diag(rates.sum(axis=1))
    generator[-1, -1] -= 3  # a queue that was cut off
    p = generator if is_generator else np.eye(n) + generator / (n + 3)
    with pytest.warns(UserWarning, match="taken as rates"):
        ordlu.stationary(p.copy(order))
    with pytest.warns(RuntimeWarning, match=rf"{n - 1} of the {n} columns.*pass p\.T"):
        ordlu.stationary(p.T.copy(order))


@pytest.mark.parametrize(
    ("p", "error", "cause"),
    [
        ([[-1, 1], [-0.5, 1.5]], ValueError, r"p\[1, 0\] is -0.5"),
        ([[1, np.nan], [0, 1]], ValueError, r"p\[0, 1\] is nan"),
        ([[0.5, 0.5]], ValueError, "square"),
        ([[1j]], TypeError, "real"),
    ],
)
def test_what_is_no_chain(p, error, cause):
    with pytest.raises(error, match=cause):
        ordlu.stationary(p)
