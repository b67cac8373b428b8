"""What users of scipy.linalg expect of arguments and results."""

from importlib import metadata, resources

import numpy as np
import pytest
import scipy.linalg
from matrices import assert_close, dominant, gaussian

import ordlu

ENTRY_POINTS = [ordlu.lu, ordlu.factor, ordlu.lu_factor]


@pytest.mark.parametrize(
    "shape", [(1, 1), (1, 4), (4, 1), (32, 32), (70, 45), (45, 70), (300, 300)]
)
def test_agrees_with_scipy_where_scipy_does_not_pivot(shape, dtype, order):
    a = dominant(*shape, dtype, order)
    a.setflags(write=False)
    ours = [*ordlu.lu(a), ordlu.lu_factor(a)[0]]
    scipys = [*scipy.linalg.lu(a)[1:], scipy.linalg.lu_factor(a)[0]]
    for actual, expected in zip(ours, scipys, strict=True):
        assert actual.dtype == dtype
        assert_close(actual, expected)
    assert ordlu.lu_factor(a)[1].tolist() == list(range(min(shape)))


@pytest.mark.parametrize("trans", [0, 1, 2])
@pytest.mark.parametrize("b_shape", [(40,), (40, 3)])
def test_solves(trans, b_shape, dtype, order):
    a, b = dominant(40, 40, dtype, order), gaussian(b_shape, dtype, seed=1)
    expected = np.linalg.solve([a, a.T, a.conj().T][trans], b)
    assert_close(scipy.linalg.lu_solve(ordlu.lu_factor(a), b, trans), expected)
    x = ordlu.factor(a).solve(b, trans)
    assert x.dtype == dtype
    assert_close(x, expected)


def test_complex_right_hand_side(dtype):
    a, b = dominant(9, 9, dtype), gaussian((9, 2), complex, seed=1)
    x = ordlu.factor(a).solve(b)
    assert x.dtype == np.result_type(dtype, np.complex64)
    assert_close(x, np.linalg.solve(a, b))


def test_lu_factor_keeps_the_rows_that_scipy_would_swap():
    packed, pivots = ordlu.lu_factor([[1, 2], [3, 4]], check_finite=False)
    assert packed.tolist() == [[1, 2], [3, -2]]
    assert_close(scipy.linalg.lu_solve((packed, pivots), [5, 11]), [1, 2])


def test_lu_solve_takes_every_argument_of_scipy():
    factors, b = ordlu.lu_factor([[1, 2], [3, 4]]), np.array([7.0, 10])
    assert_close(ordlu.lu_solve(factors, b, 1, True, False), [1, 2])
    x = ordlu.lu_solve(lu_and_piv=factors, b=b, trans=1, overwrite_b=True, check_finite=False)
    assert_close(x, [1, 2])


def unaligned(a):
    return np.frombuffer(bytearray(b"\0" + a.tobytes()), a.dtype, offset=1).reshape(a.shape)


VIEWS = {
    "every other": lambda a: a[::2, ::2],
    "block": lambda a: a[2:9, 2:7],
    "transposed block": lambda a: a[2:9, 2:7].T,
    "reversed": lambda a: a[::-1, ::-1],
    "one row": lambda a: a.T[:1],
    "one column": lambda a: a[:, :1],
    "broadcast": lambda a: np.broadcast_to(a[0], (5, 12)),
    "byte-swapped": lambda a: a.astype(a.dtype.newbyteorder()),
    "unaligned": unaligned,
    "read-only": lambda a: np.broadcast_to(a, a.shape),
}


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("overwrite_a", [False, True])
def test_any_strides(view, overwrite_a):
    a = VIEWS[view](dominant(12, 12))
    before = a.copy()
    f = ordlu.factor(a, overwrite_a=overwrite_a)
    assert_close(f.L @ f.U, before)
    assert f.residual < 1e-14
    b = before @ np.ones((a.shape[1], 4))
    assert_close(before @ f.solve(b[:, ::2]), b[:, ::2])
    assert np.array_equal(a, before)


@pytest.mark.parametrize("char", "?e" + np.typecodes["AllInteger"])
def test_promotion(char):
    L, U = ordlu.lu(np.array([[1, 1], [1, 0]], char))
    assert L.dtype == U.dtype == (np.float32 if char == "e" else np.float64)
    assert (L.tolist(), U.tolist()) == ([[1, 0], [1, 1]], [[1, 1], [0, -1]])


@pytest.mark.parametrize("convert", [np.ndarray.tolist, memoryview, np.ma.array])
def test_array_likes(convert):
    L, U = ordlu.lu(convert(np.array([[2.0, 1], [4, 5]])))
    assert type(L) is np.ndarray
    assert (L.tolist(), U.tolist()) == ([[1, 0], [2, 1]], [[2, 1], [0, 3]])


@pytest.mark.parametrize(("m", "n"), [(0, 0), (0, 3), (3, 0)])
def test_empty(m, n, dtype):
    a = np.empty((m, n), dtype)
    f = ordlu.factor(a)
    assert (f.exists, f.rank, f.pivots.shape, f.residual) == (True, 0, (0, 2), 0)
    assert (f.L.shape, f.U.shape, f.L.dtype) == ((m, 0), (0, n), dtype)
    assert f.solve(np.zeros(m)).tolist() == [0] * n
    assert f.solve(np.zeros((m, 0))).shape == (n, 0)
    assert np.array_equal(f.null_space(), np.eye(n))
    assert [part.shape for part in ordlu.lu_factor(a)] == [(m, n), (0,)]


@pytest.mark.parametrize("function", ENTRY_POINTS)
@pytest.mark.parametrize("n", [20, 260])
def test_overwrites_only_when_allowed(function, n, order):
    a = dominant(n, n, order=order)
    function(a)
    assert np.array_equal(a, dominant(n, n))
    function(a, overwrite_a=True)
    assert_close(a, scipy.linalg.lu_factor(dominant(n, n))[0])


@pytest.mark.parametrize("overwrite_a", [False, True])
def test_result_outlives_its_input(overwrite_a):
    a = dominant(6, 6)
    f = ordlu.factor(a, overwrite_a=overwrite_a)
    if not overwrite_a:
        a[:] = 0
    del a
    assert (f.residual is None) == overwrite_a
    assert_close(f.solve(dominant(6, 6)), np.eye(6))


@pytest.mark.parametrize("function", ENTRY_POINTS)
@pytest.mark.parametrize(
    ("a", "error", "cause"),
    [
        (1.0, ValueError, r"shape \(\).*2-D"),
        ([1, 2], ValueError, r"shape \(2,\).*2-D"),
        (np.ones((2, 2, 3)), ValueError, "2-D|square"),
        ([[1, 2], [3]], ValueError, "not a rectangular"),
        ([["1"]], TypeError, "dtype .U1"),
        (None, TypeError, "dtype object"),
        (np.ones((1, 1), np.longdouble), TypeError, "convert it to float32"),
        (np.ones((1, 1), "m8[s]"), TypeError, "timedelta"),
        (np.ma.array([[1, 2]], mask=[[0, 1]]), ValueError, "masked"),
        ([[1, np.nan], [3, 4]], ValueError, r"a\[0, 1\] is nan"),
        (np.array([[1, -np.inf], [3, 4]]).T, ValueError, r"a\[1, 0\] is -inf"),
        ([[complex(1, np.inf)]], ValueError, r"a\[0, 0\] is \(1\+infj\)"),
        (np.empty((0, 2**32)), ValueError, "too large"),
    ],
)
def test_bad_matrix(function, a, error, cause):
    with pytest.raises(error, match=cause):
        function(a)


@pytest.mark.parametrize(
    ("name", "value", "error"),
    [("form", value, ValueError) for value in ("lower", None, [])]
    + [("zero", value, ValueError) for value in ("1e-8", -1, np.nan, np.inf)]
    + [("zero", value, TypeError) for value in (None, True, 1j, np.ones(2))]
    + [
        ("tolerance", -1, ValueError),
        ("tolerance", np.nan, ValueError),
        ("tolerance", [], TypeError),
    ],
)
def test_bad_option_leaves_the_matrix(name, value, error):
    a = dominant(3, 3)
    with pytest.raises(error, match=f"^{name} is .* must be"):
        ordlu.factor(a, overwrite_a=True, **{name: value})
    assert np.array_equal(a, dominant(3, 3))


@pytest.mark.parametrize(
    ("b", "trans", "cause"),
    [
        ([1, 2], "N", r"shape \(2,\); it must be \(3,\)"),
        ([1, 2, 3], "T", r"shape \(3,\); it must be \(2,\)"),
        (1, "N", r"shape \(\)"),
        ([1, 2, np.nan], "N", r"b\[2\] is nan"),
        ([1, 2, 3], "H", "trans is 'H'"),
    ],
)
def test_bad_right_hand_side(b, trans, cause):
    with pytest.raises(ValueError, match=cause):
        ordlu.factor(dominant(3, 2)).solve(b, trans)


def test_package_metadata():
    assert ordlu.__version__ == metadata.version("ordlu")
    assert (resources.files("ordlu") / "py.typed").is_file()
