"""Lists and DataFrames, and values that would change on their way in."""

import numpy as np
import pandas as pd
import pytest
from matrices import assert_close

import ordlu

ODD = 2**53 + 1


@pytest.mark.parametrize("zero", ["auto", "exact"])
@pytest.mark.parametrize(
    ("a", "place"),
    [
        ([[1.0, ODD]], r"a\[0, 1\]"),
        ([[1j, -ODD]], r"a\[0, 1\]"),
        (((1, 2), (ODD, 4)), r"a\[1, 0\]"),
        ([[-1, 2**63 + 1]], r"a\[0, 1\]"),
        ([[1, 10**30]], r"a\[0, 1\]"),
        ([[1, 10**400]], r"a\[0, 1\]"),
        ([np.ones(2), np.array([1, ODD])], r"a\[1, 1\]"),
        (pd.DataFrame({"x": [0.5, 1], "n": [1, ODD]}), r"a\['n'\].iloc\[1\]"),
        (pd.DataFrame({"n": pd.array([ODD, 1], "Int64")}), r"a\['n'\]"),
    ],
)
def test_integers_are_not_rounded_in_silence(a, place, zero):
    with pytest.raises(ValueError, match=f"^{place}.* is -?[0-9]+, which float64 cannot hold"):
        ordlu.factor(a, zero=zero)


def test_large_values_that_fit_are_taken():
    row = [1.5, 2**62, 2**100, 1e300]
    assert ordlu.lu([row], zero="exact")[1].tolist() == [row]
    with pytest.raises(ValueError, match=rf"b\[1\] is {ODD}"):
        ordlu.solve(np.eye(2), [0.5, ODD])


@pytest.mark.parametrize("entry", [1e300, -1e300j, 1e-60, 1e-60j, -1e-44])
def test_right_hand_side_must_fit_the_factors(entry):
    a = np.eye(3, dtype=np.float32)
    with pytest.raises(ValueError, match=r"b\[1\] is .*range of the float32 factors"):
        ordlu.factor(a).solve([0, entry, 1])
    assert ordlu.lu_solve(ordlu.lu_factor(a), [0, entry, 1]).tolist() == [0, entry, 1]


@pytest.mark.parametrize("real", [np.float32, np.float64])
def test_a_frame_of_floats_and_dummies(real):
    frame = pd.DataFrame({"one": 1, "x": [3, 1, 4, 1, 5]}, dtype=real)
    frame = pd.get_dummies(frame.assign(group=list("abbca")))
    for a in frame, frame.to_numpy(), frame.convert_dtypes():
        assert ordlu.independent_columns(a).tolist() == [0, 1, 2, 3]
    basis = ordlu.null_space(frame)
    assert basis.dtype == real
    assert_close(basis, [[-1], [0], [1], [1], [1]])


@pytest.mark.parametrize(
    "column",
    [["a", "b"], pd.array([1, None], "Int64"), pd.to_datetime(["2020-01-01", "2020-01-02"])],
)
def test_a_bad_column_is_named(column):
    with pytest.raises((TypeError, ValueError), match=r"^a\[('bad'|1, 1)\]"):
        ordlu.factor(pd.DataFrame({"x": [0.5, 1], "bad": column}))
