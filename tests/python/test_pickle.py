"""A `Factorization` as a stored format."""

import copy
import multiprocessing
import pickle
from operator import methodcaller
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse
from matrices import assert_close, dominant

import ordlu


def singular_band(dtype=float):
    a = np.triu(np.tril(dominant(20, 20, dtype), 1), -2)
    a[3], a[:, 3] = 0, 0
    return a


@pytest.mark.parametrize("form", ["general", "unit-upper", "pivoted", "two-sided"])
@pytest.mark.parametrize("convert", [np.array, np.asfortranarray, scipy.sparse.csr_matrix])
@pytest.mark.parametrize("protocol", [2, 5])
def test_a_copy_gives_the_same_bits(form, convert, protocol, dtype):
    a = singular_band(dtype)
    f = ordlu.factor(convert(a), form=form)
    g = pickle.loads(pickle.dumps(f, protocol))
    assert (repr(g), g.dropped, g.residual) == (repr(f), f.dropped, f.residual)
    assert np.array_equal(g.pivots, f.pivots)
    for ours, theirs in (g.L, f.L), (g.U, f.U):
        assert type(ours) is type(theirs)
        assert (ours != theirs).sum() == 0
    assert np.array_equal(g.solve(a[:, 5]), f.solve(a[:, 5]))
    assert np.array_equal(g.null_space("T"), f.null_space("T"))


def test_refusals_and_overwritten_input_survive():
    refused = copy.deepcopy(ordlu.factor([[0, 1], [1, 0]], zero="exact"))
    assert (refused.exists, refused.rank, refused.witness) == (False, 2, (1, 1, 0, 0))
    with pytest.raises(ordlu.NoLUError, match="This is a proof"):
        refused.solve([1, 2])
    overwritten = copy.deepcopy(ordlu.factor(dominant(5, 5), overwrite_a=True))
    assert overwritten.residual is None
    assert_close(overwritten.solve(dominant(5, 5)), np.eye(5))


def test_factors_in_read_only_memory(order):
    a, buffers = dominant(6, 6, order=order), []
    stream = pickle.dumps(ordlu.factor(a), 5, buffer_callback=buffers.append)
    f = pickle.loads(stream, buffers=[bytes(buffer.raw()) for buffer in buffers])
    assert len(buffers) == 2
    assert_close(f.solve(a), np.eye(6))


def test_it_reaches_a_worker_process():
    a = dominant(6, 6)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        x = pool.apply_async(methodcaller("solve", a), [ordlu.factor(a)]).get(120)
    assert_close(x, np.eye(6))


@pytest.mark.parametrize(
    ("change", "cause"), [({"version": 2}, "version 2 .* Upgrade"), ({"saved": b"junk"}, "")]
)
def test_what_cannot_be_read_is_refused(change, cause):
    state = ordlu.factor(np.eye(2)).__getstate__() | change
    with pytest.raises(ValueError, match=cause or None):
        object.__new__(ordlu.Factorization).__setstate__(state)


def test_version_1_stays_readable():
    """The file holds these three results as release 1.2.0 pickled them. Never write it anew."""
    text = Path(__file__).with_name("factorizations_version_1.hex").read_text()
    dense, band, refused = pickle.loads(bytes.fromhex(text))
    assert (dense.L @ dense.U).tolist() == [[0, 0, 0], [0, 2, 1], [0, 4, 5]]
    assert (dense.rank, dense.certain, dense.residual) == (2, True, 0)
    assert dense.solve([0, 4, 14]).tolist() == [0, 1, 2]
    assert np.array_equal((band.L @ band.U).toarray(), 2 * np.eye(8) + np.eye(8, k=-1))
    assert band.solve([2] + [3] * 7).tolist() == [1] * 8
    assert (refused.exists, refused.witness) == (False, (1, 1, 0, 0))
