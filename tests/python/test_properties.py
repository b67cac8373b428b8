"""Small integer matrices against ranks from exact rational elimination."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from matrices import assert_close

import ordlu

FORMS = ["general", "unit-lower", "unit-upper"]
ZERO_TESTS = ["auto", "exact", 1e-9]


def rational_rank(a):
    rows = [[Fraction(int(entry)) for entry in row] for row in a]
    rank = 0
    while rows:
        top = rows.pop()
        if any(top):
            rank += 1
            j = next(j for j, entry in enumerate(top) if entry)
            rows = [[x - r[j] / top[j] * y for x, y in zip(r, top, strict=True)] for r in rows]
    return rank


def leading_ranks(a):
    m, n = a.shape
    return np.array([[rational_rank(a[:i, :j]) for j in range(n + 1)] for i in range(m + 1)])


def first_failure(ranks, form):
    """The nullity conditions, straight from their definition."""
    for k in range(1, min(ranks.shape)):
        leading, columns, rows = k - ranks[k, k], k - ranks[-1, k], k - ranks[k, -1]
        limit = {"general": columns + rows, "unit-lower": columns, "unit-upper": rows}[form]
        if leading > limit:
            return (k, leading, columns, rows)
    return None


def integers(*shape):
    return arrays(np.int64, shape, elements=st.sampled_from([0, 1, 0, -1, 2, 3]), fill=st.nothing())


@st.composite
def triangle_products(draw):
    """They have an LU, and are often singular."""
    m, n, inner = (draw(st.integers(1, 6)) for _ in range(3))
    return np.tril(draw(integers(m, inner))) @ np.triu(draw(integers(inner, n)))


any_matrices = st.tuples(st.integers(0, 5), st.integers(0, 5)).flatmap(lambda s: integers(*s))
orders = st.sampled_from("CF")


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("zero", ZERO_TESTS)
@given(a=any_matrices | triangle_products(), layout=orders)
def test_pivots_verdict_and_factors(a, layout, form, zero):
    f = ordlu.factor(a.copy(layout), form=form, zero=zero)
    ranks = leading_ranks(a)
    pivots = np.argwhere(np.diff(np.diff(ranks, axis=0), axis=1)).tolist()
    assert f.pivots.tolist() == sorted(pivots, key=lambda p: (min(p), max(p), p[0]))
    assert f.rank == ranks[-1, -1]
    assert f.certain
    assert f.independent_rows.tolist() == np.flatnonzero(np.diff(ranks[:, -1])).tolist()
    assert f.independent_columns.tolist() == np.flatnonzero(np.diff(ranks[-1])).tolist()
    assert f.witness == first_failure(ranks, form)
    assert f.exists == (f.witness is None)
    if not f.exists:
        return
    assert len(f.U) == (f.rank if form == "general" else min(a.shape))
    assert not np.triu(f.L, 1).any()
    assert not np.tril(f.U, -1).any()
    assert_close(f.L @ f.U, a)
    if form != "general":
        assert (np.diag(f.L if form == "unit-lower" else f.U) == 1).all()


@given(a=triangle_products(), layout=orders, trans=st.sampled_from("NT"), data=st.data())
def test_solve_and_null_space(a, layout, trans, data):
    f = ordlu.factor(a.copy(layout))
    system, independent = (a, f.independent_columns) if trans == "N" else (a.T, f.independent_rows)
    dependent = np.setdiff1d(np.arange(system.shape[1]), independent)

    basis = f.null_space(trans)
    assert np.array_equal(basis[dependent], np.eye(len(dependent)))
    assert_close(system @ basis, np.zeros((len(system), len(dependent))), units=1e5)

    b = data.draw(integers(len(system)) | integers(system.shape[1]).map(lambda x: system @ x))
    if rational_rank(np.column_stack([system, b])) > f.rank:
        with pytest.raises(ordlu.InconsistentError):
            f.solve(b, trans)
    else:
        x = f.solve(b, trans)
        assert not x[dependent].any()
        assert_close(system @ x, b, units=1e5)
