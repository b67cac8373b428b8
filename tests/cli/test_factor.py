"""ordlu factor: its JSON and its files, against ranks and products that NumPy computes."""

from pathlib import Path

import numpy as np
import pytest
import scipy.io

FORMS = ("general", "unit-lower", "unit-upper")
OVERFLOWING = [[1e-300, 1e300], [1e300, 1.0]]


def rank(a):
    return np.linalg.matrix_rank(a) if a.size else 0


def witness_of(a, form):
    for k in range(1, min(a.shape) + 1):
        leading, columns, rows = (k - rank(block) for block in (a[:k, :k], a[:, :k], a[:k]))
        if leading > {"general": columns + rows, "unit-lower": columns, "unit-upper": rows}[form]:
            return {
                "k": k,
                "nullity_leading": leading,
                "nullity_columns": columns,
                "nullity_rows": rows,
            }
    return None


def dependent_rows(a):
    return [i + 1 for i in range(len(a)) if rank(a[: i + 1]) == rank(a[:i])]


@pytest.mark.parametrize("seed", range(24))
def test_json_agrees_with_the_ranks_of_leading_blocks(ordlu, seed):
    rng = np.random.default_rng(seed)
    shape = rng.integers(1, 7, 2)
    a = rng.integers(-2, 3, shape) * (rng.random(shape) < 0.5)
    form, zero = FORMS[seed % 3], ("auto", "exact", "1e-9", "auto")[seed % 4]
    witness = witness_of(a, form)
    found = ordlu.json("factor", a, "--form", form, "--zero", zero, status=int(bool(witness)))

    assert (found["rows"], found["columns"], found["rank"]) == (*a.shape, rank(a))
    assert (found["exists"], found["witness"]) == (not witness, witness)
    assert found["forms"] == [name for name in FORMS if not witness_of(a, name)]
    assert found["dependent_rows"] == dependent_rows(a)
    assert found["dependent_columns"] == dependent_rows(a.T)
    for p, q in np.ndindex(a.shape):
        inside = [i <= p + 1 and j <= q + 1 for i, j in found["pivots"]]
        assert sum(inside) == rank(a[: p + 1, : q + 1])
    assert found["accurate"] is (None if witness else True)
    assert (found["residual"] is None) == bool(witness)


@pytest.mark.parametrize("form", FORMS)
def test_written_factors_multiply_back(ordlu, dtype, gaussian, form):
    a = gaussian(9, 6) + 8 * np.eye(9, 6, dtype=dtype)
    a[:, 5] = 2 * a[:, 0]
    found = ordlu.json("factor", a, "--form", form, "--lower", "L.npy", "--upper", "U.npy")
    lower, upper = np.load("L.npy"), np.load("U.npy")

    assert lower.dtype == upper.dtype == dtype
    assert lower.shape == (9, 5 if form == "general" else 6)
    assert not np.triu(lower, 1).any()
    assert not np.tril(upper, -1).any()
    assert (np.diag(upper if form == "unit-upper" else lower) == 1).all()
    assert np.linalg.norm(lower @ upper - a) < 10 * np.finfo(dtype).eps * np.linalg.norm(a)
    assert found["residual"] < 10 * np.finfo(dtype).eps


def test_the_format_follows_the_extension(ordlu):
    report = ordlu.report("factor", [[2, 1], [1, 3]], "--lower", "L.mtx", "--upper", "U.csv")
    assert scipy.io.mmread("L.mtx").tolist() == [[1, 0], [0.5, 1]]
    assert np.loadtxt("U.csv", delimiter=",").tolist() == [[2, 1], [0, 2.5]]
    assert "Wrote L to L.mtx." in report


def test_a_refusal_leaves_old_factors_alone_and_says_so(ordlu):
    Path("L.csv").write_text("old")
    report = ordlu.report("factor", [[0, 1], [1, 0]], "--lower", "L.csv", status=1)
    assert Path("L.csv").read_text() == "old"
    assert "Did not write L.csv." in report


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0), (2, 3)])
def test_empty_and_zero_matrices(ordlu, shape):
    files = ("--lower", "L.npy", "--upper", "U.npy", "--plot", "p.svg")
    found = ordlu.json("factor", np.zeros(shape), *files)
    assert (found["rank"], found["pivots"], found["residual"]) == (0, [], 0)
    assert (np.load("L.npy") @ np.load("U.npy")).shape == shape
    assert ordlu.report("factor", np.zeros(shape)).startswith("The matrix has an LU")


def test_each_zero_test_reaches_the_library(ordlu):
    a = np.diag([1, 1e-9]) @ [[1, 1], [1, 2]]
    ranks = [ordlu.json("factor", a, "--zero", z)["rank"] for z in ("strict", "1e-8", "1e-10")]
    assert ranks == [2, 1, 2]
    assert ordlu.json("factor", [[1, 1], [1, 1 + 2.0**-52]], "--zero", "exact")["rank"] == 2


def test_inaccurate_factors_are_called_so(ordlu):
    words = ("factor", [[1e-20, 1], [1, 1]], "--zero", "strict")
    found = ordlu.json(*words)
    assert found["accurate"] is False
    assert found["residual"] == pytest.approx(3**-0.5)
    assert "inaccurate" in ordlu.report(*words).splitlines()[0]


def test_overflow_is_an_error(ordlu):
    assert "--zero NUMBER" in ordlu.error("factor", OVERFLOWING, "--zero", "strict", "--json")


def test_the_exact_verdict_outlives_factors_that_overflow(ordlu):
    words = ("factor", OVERFLOWING, "--zero", "exact")
    found = ordlu.json(*words, "--plot", "p.svg")
    assert (found["exists"], found["rank"], found["accurate"]) == (True, 2, False)
    assert found["residual"] is found["growth"] is found["dropped"] is None
    assert "overflow" in ordlu.report(*words).splitlines()[0]
    assert "overflow" in ordlu.error(*words, "--lower", "L.npy")
