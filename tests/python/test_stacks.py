"""lu_factor and lu_solve on stacks, against NumPy and SciPy."""

import pickle

import numpy as np
import pytest
import scipy.linalg
from matrices import assert_close, gaussian

import ordlu


def stack(*leading, n, dtype=float):
    return gaussian((*leading, n, n), dtype) + 4 * n * np.eye(n, dtype=dtype)


@pytest.mark.parametrize(("leading", "n"), [((1,), 1), ((37,), 3), ((2, 1, 9), 8), ((3,), 70)])
def test_factors_and_solutions(leading, n, dtype, order):
    a, b = stack(*leading, n=n, dtype=dtype).copy(order), gaussian((*leading, n, 2), dtype, seed=1)
    for array in a, b:
        array.setflags(write=False)
    lu, piv = ordlu.lu_factor(a)
    assert (lu.dtype, piv.shape) == (dtype, (*leading, n))
    for index in np.ndindex(leading):
        assert_close(lu[index], scipy.linalg.lu_factor(a[index])[0])
    assert_close(a[index] @ scipy.linalg.lu_solve((lu[index], piv[index]), b[index]), b[index])

    for trans, system in enumerate([a, a.swapaxes(-1, -2), a.swapaxes(-1, -2).conj()]):
        for factors in lu, lu.copy("F"):
            x = ordlu.lu_solve((factors, piv), b, trans)
            assert x.dtype == dtype
            assert_close(system @ x, b)


@pytest.mark.parametrize("leading", [(), (5,), (1, 5), (2, 1)])
@pytest.mark.parametrize(
    "b_shape", [(3,), (3, 2), (5, 3, 1), (4, 2, 1, 3, 2), (3, 0), (0, 1, 1, 3, 1)]
)
def test_b_broadcasts_as_in_numpy(leading, b_shape, order):
    a, b = stack(*leading, n=3).copy(order), gaussian(b_shape, complex, seed=1)
    assert_close(ordlu.lu_solve(ordlu.lu_factor(a), b), np.linalg.solve(a, b))


@pytest.mark.parametrize("shape", [(0, 3, 3), (2, 0, 0)])
def test_empty_stacks(shape):
    factors = ordlu.lu_factor(np.empty(shape))
    assert ordlu.lu_solve(factors, np.ones(shape[-1])).shape == shape[:-1]


def test_overwrites_only_a_stack_that_can_hold_the_factors():
    a = stack(40000, n=3)
    expected, _ = ordlu.lu_factor(a)
    assert np.array_equal(ordlu.lu_factor(a[::2], overwrite_a=True)[0], expected[::2])
    assert ordlu.lu_factor(a, overwrite_a=True)[0] is a
    assert np.array_equal(a, expected)


@pytest.mark.parametrize("overwrite_a", [False, True])
def test_every_matrix_without_an_lu_is_named(overwrite_a):
    a = stack(2, 20000, n=3)
    a[1, 7] = [[1, 2, 3], [2, 4, 6], [1, 3, 4]]
    a[1, -6:, 0, 0] = 0
    with pytest.raises(ordlu.NoLUError, match=r"a\[1, 7\], .* 2 more: a\[1, 7, :2, :2\]") as caught:
        ordlu.lu_factor(a, overwrite_a)
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.indices == [(1, 7)] + [(1, k) for k in range(19994, 20000)]
    assert (error.witness, str(error)) == ((2, 1, 0, 1), str(caught.value))


@pytest.mark.parametrize("overwrite_a", [False, True])
@pytest.mark.parametrize("value", [np.nan, -np.inf])
def test_a_bad_entry_leaves_the_stack(value, overwrite_a, dtype):
    a = stack(40000, n=3, dtype=dtype)
    a[-1, 2, 0] = value
    before = a.copy()
    with pytest.raises(ValueError, match=r"a\[39999, 2, 0\] is"):
        ordlu.lu_factor(a, overwrite_a)
    assert np.array_equal(a, before, equal_nan=True)


def test_singular_matrices_are_named():
    a = stack(9, n=2)
    a[4], a[6] = [[1, 2], [2, 4]], 0
    with pytest.warns(ordlu.InaccurateWarning, match=r"diagonal for a\[4\], a\[6\],") as caught:
        factors = ordlu.lu_factor(a)
    assert caught[0].filename == __file__
    assert factors[0][4].tolist() == [[1, 2], [2, 0]]
    with pytest.raises(np.linalg.LinAlgError, match=r"lu\[4\], lu\[6\]\..*errors='nan'"):
        ordlu.lu_solve(factors, [1, 2])


def test_growth_is_judged_matrix_by_matrix(dtype):
    a = stack(9, n=2, dtype=dtype)
    a[0] *= 1e15
    a[1, 0] *= 1e-15
    a[5] = np.array([[1e-12, 1], [1, 1]]) * (1e-3j if dtype.kind == "c" else 1e-3)
    with pytest.warns(ordlu.InaccurateWarning, match=r"of a\[5\] may be inaccurate.* 1.0e\+12"):
        ordlu.lu_factor(a)


def test_overflow_is_an_error():
    with pytest.raises(OverflowError, match=r"a\[1\]"):
        ordlu.lu_factor([np.eye(2), [[1e-200, 1e200], [1e200, 1]]])
    with pytest.raises(OverflowError):
        ordlu.lu_solve(ordlu.lu_factor([[1e-200]]), [1e200])


@pytest.mark.parametrize(
    ("factors", "b", "cause"),
    [
        (scipy.linalg.lu_factor([[1, 2], [3, 4]]), [1, 2], "row exchanges"),
        ((np.ones((2, 3)), [0, 1]), [1, 2], r"lu has shape \(2, 3\)"),
        (([[1, np.nan], [0, 1]], [0, 1]), [1, 2], r"lu\[0, 1\] is nan"),
        ((np.eye(2), [0, 1]), [1, np.nan], r"b\[1\] is nan"),
        ((np.eye(2), [0, 1]), 1, r"b has shape \(\)"),
        ((stack(5, n=2), [0, 1]), np.ones((5, 2)), r"b\[\.\.\., None\]"),
        ((stack(5, n=2), [0, 1]), np.ones((4, 2, 1)), r"broadcast against \(5,\)"),
    ],
)
def test_bad_arguments(factors, b, cause):
    with pytest.raises(ValueError, match=cause):
        ordlu.lu_solve(factors, b)
