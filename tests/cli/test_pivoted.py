"""The pivoted form, the tolerance, the null space and the relations that the report names."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy.interpolate import BSpline


def write_table(digits=17, **columns):
    rows = np.column_stack(list(columns.values()))
    np.savetxt("t.csv", rows, f"%.{digits}g", ",", header=",".join(columns), comments="")
    return "t.csv"


def relations(report):
    return re.findall(r"^  (\S+ = .*)", report, re.MULTILINE)


def test_splines_on_a_sorted_grid_add_up_to_the_intercept(ordlu):
    knots = np.r_[0, 0, 0, np.linspace(0, 1, 9), 1, 1, 1]
    splines = BSpline.design_matrix(np.linspace(0, 1, 2000), knots, 3).toarray()
    found = ordlu.json("factor", np.c_[np.ones(2000), splines], "--form", "pivoted")
    assert (found["dependent_columns"], found["certain"]) == ([12], True)
    assert (found["forms"], found["witness"]) == (["pivoted"], None)


def test_factors_and_null_space(ordlu, dtype, gaussian):
    a = gaussian(9, 6)
    a[0, 0], a[:, 2], a[:, 5] = 0, 2 * a[:, 1], a[:, 3] - a[:, 4]
    files = ("--lower", "L.npy", "--upper", "U.npy", "--null-space", "N.npy")
    found = ordlu.json("factor", a, "--form", "pivoted", *files)
    lower, upper, basis = (np.load(name) for name in files[1::2])
    rows, columns = np.transpose(found["pivots"]) - 1

    assert columns.tolist() == [0, 1, 3, 4]
    assert found["dependent_rows"] == [i + 1 for i in range(9) if i not in rows]
    assert np.array_equal(np.triu(lower[rows]), np.eye(4))
    assert not np.tril(upper[:, columns], -1).any()
    assert abs(lower @ upper - a).max() < 100 * np.finfo(dtype).eps
    expected = np.transpose([[0, -2, 1, 0, 0, 0], [0, 0, 0, -1, 1, 1]])
    assert basis.dtype == dtype
    assert abs(basis - expected).max() < 100 * np.finfo(dtype).eps


def test_a_null_space_may_be_empty_and_needs_factors(ordlu):
    assert "empty null space" in ordlu.report("factor", np.eye(2), "--null-space", "N.npy")
    assert np.load("N.npy").shape == (2, 0)
    report = ordlu.report("factor", [[0, 1, 1], [1, 0, 1]], "--null-space", "M.npy", status=1)
    assert "--form pivoted" in report
    assert not Path("M.npy").exists()


def test_a_null_space_too_large_for_memory_is_refused(ordlu):
    assert " GB" in ordlu.error("factor", np.ones((1, 10**6)), "--null-space", "N.npy")


def test_a_tolerance_finds_rounded_units(ordlu):
    kg, height = np.random.default_rng(0).normal([70, 170], 10, (300, 2)).T
    table = write_table(6, one=np.ones(300), height=height, kg=kg, lb=kg / 0.45359237, tiny=kg**-9)
    assert ordlu.json("factor", table, "--form", "pivoted")["rank"] == 5

    words = ("factor", table, "--form", "pivoted", "--tolerance", "1e-4")
    found = ordlu.json(*words)
    assert (found["dependent_columns"], found["certain"], found["accurate"]) == ([4], True, True)
    assert 1e-7 < found["dropped"] < 1e-4
    assert relations(ordlu.report(*words)) == ["lb = 2.2046 kg"]
    assert "Warning" not in ordlu.report(*words)


@pytest.mark.parametrize(("form", "status"), [("general", 1), ("pivoted", 0)])
def test_relations_are_named_with_or_without_an_lu(ordlu, form, status):
    age, smoker = np.arange(20.0, 60), np.arange(40) % 3 == 1
    columns = {"smoker": smoker, "one": np.ones(40), "age": age, "non-smoker": ~smoker}
    table = write_table(**columns, none=0 * age, born=2020 - age)
    assert relations(ordlu.report("factor", table, "--form", form, status=status)) == [
        "'non-smoker' = one - smoker",
        "born = 2020 one - age",
    ]


def test_only_short_relations_are_named(ordlu, dtype, gaussian):
    a = gaussian(30, 14)
    weight = 1 + 2j if dtype.kind == "c" else 0.5
    a[:, 12], a[:, 13] = a[:, :12].sum(axis=1), weight * a[:, 2] - a[:, 7]
    shown = "(1+2i)" if dtype.kind == "c" else "0.5"
    report = ordlu.report("factor", a, "--form", "pivoted")
    assert relations(report) == [f"A(:,14) = {shown} A(:,3) - A(:,8)"]
    assert "earlier rows" not in report


def test_a_small_term_is_not_left_out(ordlu):
    wage, tip = np.random.default_rng(0).random((2, 50))
    table = write_table(wage=wage, tip=tip, total=wage + 1e-7 * tip)
    assert relations(ordlu.report("factor", table)) == ["total = wage + 1e-07 tip"]


def test_two_sided_factors_and_null_space(ordlu, dtype, gaussian):
    a = gaussian(9, 4) @ gaussian(4, 7)
    files = ("--lower", "L.npy", "--upper", "U.npy", "--null-space", "N.npy")
    found = ordlu.json("factor", a, "--form", "two-sided", *files, "--plot", "a.svg")
    lower, upper, basis = (np.load(name) for name in files[1::2])
    rows, columns = np.transpose(found["pivots"]) - 1
    dependent = [j for j in range(7) if j not in columns]

    assert (found["rank"], found["forms"], found["accurate"]) == (4, ["two-sided"], True)
    assert found["dependent_columns"] == [j + 1 for j in dependent]
    assert np.array_equal(np.triu(lower[rows]), np.eye(4))
    assert not np.tril(upper[:, columns], -1).any()
    assert abs(lower @ upper - a).max() < 1000 * np.finfo(dtype).eps
    assert np.array_equal(basis[dependent], np.eye(3))
    assert abs(a @ basis).max() < 1000 * np.finfo(dtype).eps


def test_two_sided_relations_may_use_later_columns(ordlu):
    # The null vector falls by a factor of 1000 from each column to the next.
    a = np.eye(5, 6) / 10 - np.eye(5, 6, k=1) * 100
    report = ordlu.report("factor", a, "--form", "two-sided")
    assert "earlier" not in report
    assert "depends on other columns" in report
    (relation,) = relations(report)
    assert relation.startswith("A(:,1) = -0.001 A(:,2)")
