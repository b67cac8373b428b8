"""ordlu solve: every success is checked against the equations here, in double precision."""

import os
import re

import numpy as np
import pytest
import scipy.linalg


def solved(ordlu, a, b, *flags):
    a, b = np.asarray(a), np.asarray(b)
    found = ordlu.json("solve", a, b, "--output", "x.npy", *flags)
    x = np.load("x.npy")
    wide, b = a.astype(complex), b.reshape(len(a), -1)
    size = abs(wide).sum(axis=1).max() * abs(x).max(axis=0) + abs(b).max(axis=0)
    assert (abs(b - wide @ x).max(axis=0) <= 50 * np.finfo(x.dtype).eps * size).all()
    assert (found["solved"], found["reason"]) == (True, None)
    assert found["backward_error"] < 50 * np.finfo(x.dtype).eps
    return found, x


def refused(ordlu, a, b, *flags):
    found = ordlu.json("solve", a, b, "--output", "none.npy", *flags, status=1)
    assert (found["solved"], found["solution"]) == (False, None)
    assert not os.path.exists("none.npy")
    return found["reason"]


def wilkinson(n):
    a = np.eye(n) - np.tril(np.ones((n, n)), -1)
    a[:, -1] = 1
    return a


@pytest.mark.parametrize("corner", [60, 0])
def test_every_type_with_and_without_an_lu(ordlu, dtype, gaussian, corner):
    a, expected = gaussian(40, 40) + 60 * np.eye(40, dtype=dtype), gaussian(40, 3)
    a[0, 0], a[0, 1], a[1, 0] = corner, 30, 30
    found, x = solved(ordlu, a, a @ expected)
    assert found["fallback"] == (None if corner else "no-lu")
    assert x.dtype == dtype
    assert abs(x - expected).max() < 1e3 * np.finfo(dtype).eps


@pytest.mark.parametrize(
    ("of_a", "of_b"), [("f", "d"), ("d", "F"), ("F", "f"), ("f", "F"), ("D", "f")]
)
def test_mixed_types_are_promoted(ordlu, of_a, of_b):
    b = np.array([2, 9], of_b) * (1j if of_b == "F" else 1)
    _, x = solved(ordlu, np.array([[2, 0], [1, 4]], of_a), b)
    assert x.dtype == np.result_type(of_a, of_b)
    assert x.ravel().tolist() == [b[0] / 2, b[0]]


def test_the_report_says_that_it_pivoted(ordlu):
    report = ordlu.report("solve", [[0, 1], [1, 0]], [2, 3])
    assert "pivoted LU, since there is none without permutation" in report
    assert "  x1 =  3\n  x2 =  2\n" in report
    assert ordlu.json("solve", [[0, 1], [1, 0]], [2, 3])["way"] == "pivoted"
    assert "pivoted" not in ordlu.report("solve", [[2]], [1])


def test_the_tolerance_that_a_refusal_suggests_works(ordlu):
    a = np.vander(np.linspace(0, 1, 50), 3)
    b = np.round(a @ [1, 2, 3], 5)
    tolerance = re.search(r"--tolerance of about (\S+)\.", ordlu.report("solve", a, b, status=1))[1]
    found = ordlu.json("solve", a, b, "--tolerance", tolerance)
    assert np.ravel(found["solution"]) == pytest.approx([1, 2, 3], abs=1e-3)


def test_json_holds_the_solution_unless_a_file_does(ordlu):
    assert ordlu.json("solve", [[3]], [[1, 6]])["solution"] == [[1 / 3, 2]]
    assert ordlu.json("solve", [[2j]], [4 + 2j])["solution"] == [[[1, -2]]]
    assert solved(ordlu, [[3]], [1])[0]["solution"] is None


def test_dependent_unknowns_are_zero_and_named(ordlu, people):
    b = np.loadtxt(people, delimiter=",", skiprows=1) @ [1, 0, 1, 3]
    found = ordlu.json("solve", people, b)
    assert np.allclose(found["solution"], [[1], [2], [0], [3]])
    assert found["dependent_columns"] == [3]
    report = ordlu.report("solve", people, b)
    assert "one of many solutions" in report
    assert "weight_lb =  0\n" in report
    assert "weight_lb = 2 weight_kg\n" in report


@pytest.mark.parametrize("shape", [(30, 30), (50, 20), (20, 50)])
@pytest.mark.parametrize("has_lu", [True, False])
def test_rank_deficient_systems(ordlu, shape, has_lu):
    rng = np.random.default_rng(3)
    left, right = rng.normal(size=(shape[0], 12)), rng.normal(size=(12, shape[1]))
    if not has_lu:
        left[0, :6] = right[6:, 0] = 0
    a = left @ right
    b = a @ rng.normal(size=shape[1])
    found, x = solved(ordlu, a, b)
    assert found["rank"] == 12
    assert has_lu or found["fallback"] == "no-lu"
    assert not x[12:].any()
    b[-1] += 1e-6
    assert refused(ordlu, a, b) == "inconsistent"


@pytest.mark.parametrize("zero", ["auto", "strict", "exact"])
@pytest.mark.parametrize("n", [3, 10, 60])
@pytest.mark.parametrize("corner", [True, False])
def test_a_huge_x_for_a_singular_matrix_is_no_solution(ordlu, zero, n, corner):
    """Plain dgesv returns one here, with a tiny backward error."""
    rng = np.random.default_rng(n)
    a = rng.normal(size=(n, n))
    a[0, 0] *= corner
    a[-1] = rng.normal(size=n - 1) @ a[:-1]
    b = a @ rng.normal(size=n) + 1e-3 * np.eye(n)[-1]
    assert refused(ordlu, a, b, "--zero", zero) in ("inconsistent", "singular")


def test_a_laplacian_is_consistent_despite_the_rounding_of_b(ordlu):
    rng = np.random.default_rng(4)
    weights = np.triu(rng.random((400, 400)), 1)
    a = np.diag((weights + weights.T).sum(axis=1)) - weights - weights.T
    b = a @ rng.normal(size=400)
    b[0] += 1.5e-13 * 400 * 6
    assert ordlu.json("solve", a, b)["rank"] == 399
    b[0] += 1e-6
    assert "misfit is small" in ordlu.report("solve", a, b, status=1)


def test_a_small_equation_cannot_hide_behind_a_large_one(ordlu):
    assert refused(ordlu, [[1, 1], [1e-20, 1e-20]], [1, 5e-20]) == "inconsistent"
    assert refused(ordlu, [[0, 1], [1, 0], [1e-20, 0]], [1, 1, 5e-20]) == "inconsistent"


def test_bad_scaling_is_not_singularity(ordlu):
    for a, b, expected in [
        ([[0, 1e-30], [1e30, 0]], [1, 1], [1e-30, 1e30]),
        ([[1e20, -1e20], [1, 1]], [0, 2], [1, 1]),
        ([[1, 1e-25], [1, -1e-25]], [2, 0], [1, 1e25]),
    ]:
        assert solved(ordlu, a, b)[1].ravel() == pytest.approx(expected, rel=1e-14, abs=0)


def test_a_tiny_pivot(ordlu):
    _, x = solved(ordlu, [[1e-20, 1], [1, 1]], [1, 2], "--zero", "strict")
    assert x.ravel() == pytest.approx([1, 1], rel=1e-14)


def test_a_threshold_does_not_hide_a_solution(ordlu):
    found, x = solved(ordlu, np.diag([1, 1e-3]), [1, 1], "--zero", "0.01")
    assert (found["rank"], found["fallback"], found["dependent_columns"]) == (1, "failed-check", [])
    assert x.ravel() == pytest.approx([1, 1000])


def test_overflow_falls_back(ordlu):
    found, x = solved(ordlu, [[1e-300, 1e100], [1e100, 1]], [1e100, 1e100], "--zero", "strict")
    assert (found["fallback"], found["rank"]) == ("overflow", None)
    assert x.ravel() == pytest.approx([1, 1])


def test_a_solution_out_of_range_is_refused(ordlu):
    assert refused(ordlu, [[1e-300]], [1e300]) == "inaccurate"
    assert refused(ordlu, wilkinson(140).astype("f"), np.arange(140, dtype="f")) == "inaccurate"


@pytest.mark.parametrize("n", [30, 70, 120, 300])
def test_wilkinson_is_solved_or_refused(ordlu, n):
    expected = np.random.default_rng(n).normal(size=(n, 1))
    words = ("solve", wilkinson(n), wilkinson(n) @ expected)
    found = ordlu.json(*words, status=None)
    if found["solved"]:
        assert abs(found["solution"] - expected).max() < 1e-10
    else:
        assert n > 30
        assert found["reason"] == "inaccurate"


def test_an_ill_conditioned_solution_carries_a_warning(ordlu):
    a, b = scipy.linalg.hilbert(9), (-1.0) ** np.arange(9)
    assert 1e8 < solved(ordlu, a, b)[0]["condition"] < np.linalg.cond(a, np.inf)
    assert "ill-conditioned" in ordlu.report("solve", a, b)


def test_the_right_hand_side_at_fault_is_named(ordlu):
    report = ordlu.report("solve", [[1, 1], [1, 1]], [[1, 1], [1, 2]], status=1)
    assert "no solution for right-hand side 2" in report


def test_shapes(ordlu):
    assert ordlu.json("solve", np.eye(2), "-", input="5 7\n")["solution"] == [[5], [7]]
    assert "is 2 x 2 and input2.npy is 3 x 1" in ordlu.error("solve", np.eye(2), [1, 2, 3])
    assert ordlu.json("solve", np.zeros((0, 2)), np.zeros((0, 1)))["solution"] == [[0], [0]]
    assert ordlu.json("solve", [[0, 1], [1, 0]], np.zeros((2, 0)))["solution"] == [[], []]
    assert refused(ordlu, np.zeros((2, 0)), [1, 2]) == "inconsistent"
    assert refused(ordlu, np.zeros((2, 2)), [0, 1]) == "inconsistent"


def test_a_large_matrix_with_no_lu_is_named_so_although_it_is_pivoted_at_once(ordlu):
    a = np.random.default_rng(0).normal(size=(300, 300))
    a[0, 0] = 0
    found = ordlu.json("solve", a, a.sum(axis=1))
    assert found["fallback"] == "no-lu"
    assert np.ravel(found["solution"]) == pytest.approx(np.ones(300))


def hilbert(n):
    return 1 / (1.0 + np.add.outer(np.arange(n), np.arange(n)))


def test_the_forward_error_covers_the_true_one(ordlu):
    a, x = np.round(360360 * hilbert(8)), np.arange(8.0) - 3  # all exact
    found = ordlu.json("solve", a, a @ x)
    assert abs(np.ravel(found["solution"]) - x).max() / 4 <= found["forward_error"] < 1e-14
    assert "Forward error" in ordlu.report("solve", a, a @ x)


def test_the_verdict_claims_only_what_is_known(ordlu):
    a = hilbert(14)
    words = ("solve", a, a @ np.ones(14), "--zero", "strict")
    found = ordlu.json(*words)
    assert (found["solved"], found["forward_error"]) == (True, None)
    assert "too near singular to know its error" in ordlu.report(*words)

    report = ordlu.report("solve", hilbert(30), np.eye(30)[-1], status=1)
    assert "singular to rounding" in report
    assert "contradict" not in report

    report = ordlu.report("solve", [[1, 2], [2, 1], [3, 3]], [3, 3, 6.00001], "--tolerance=1e-4")
    assert report.startswith("Solved the independent equations.")
