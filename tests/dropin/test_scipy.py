"""An unchanged SciPy on top of libordlu_lapack, through LD_PRELOAD.

This needs a SciPy that links the system's LAPACK, as Debian's does; PyPI's renames the symbols.
"""

import os
import pickle
import subprocess
import sys

import numpy as np
import pytest
import scipy.linalg

PROGRAM = """
import pickle, sys, warnings
from scipy.linalg import lu_factor, lu_solve

answers = {}
for name, (a, b) in pickle.load(sys.stdin.buffer).items():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        lu, rows = lu_factor(a)
    x = lu_solve((lu, rows), b, check_finite=False)
    answers[name] = lu, rows, x, [str(warning.message) for warning in caught]
pickle.dump(answers, sys.stdout.buffer)
"""
DTYPES = ("float32", "float64", "complex64", "complex128")
CASES = [(dtype, n) for dtype in DTYPES for n in (5, 300)]


def system(dtype, n):
    """Rows of rising scale make LAPACK exchange them; dominance within rows makes it needless."""
    random = np.random.default_rng(n)
    a = random.uniform(1, 2, (n, n)) + (1j * random.random((n, n)) if "complex" in dtype else 0)
    a = (a + 3 * n * np.eye(n)) * np.geomspace(1, 1e4, n)[:, None]
    return a.astype(dtype), (a @ np.arange(1, n + 1)).astype(dtype)


@pytest.fixture(scope="module")
def preloaded():
    problems = {case: system(*case) for case in CASES}
    problems["singular"] = np.array([[1.0, 2], [2, 4]]), np.ones(2)
    problems["no LU"] = np.array([[0.0, 1], [1, 0]]), np.ones(2)
    environment = {**os.environ, "LD_PRELOAD": os.environ["ORDLU_LAPACK_LIBRARY"]}
    command = [sys.executable, "-c", PROGRAM]
    return pickle.loads(
        subprocess.check_output(command, input=pickle.dumps(problems), env=environment)
    )


@pytest.mark.parametrize(("dtype", "n"), CASES)
def test_solves_without_exchanging_rows(preloaded, dtype, n):
    a, _ = system(dtype, n)
    lu, rows, x, warnings = preloaded[dtype, n]
    assert list(scipy.linalg.lu_factor(a)[1]) != list(range(n))
    assert list(rows) == list(range(n))
    tolerance = 50 * np.finfo(dtype).eps
    product = (np.tril(lu, -1) + np.eye(n)) @ np.triu(lu)
    assert np.linalg.norm(product - a) <= tolerance * np.linalg.norm(a)
    assert np.abs(x - np.arange(1, n + 1)).max() <= tolerance * n
    assert not warnings


def test_singular_matrix_gets_its_factors_and_a_warning(preloaded):
    lu, _, _, warnings = preloaded["singular"]
    assert lu.tolist() == [[1, 2], [2, 0]]
    assert "number 2 is exactly zero" in warnings[0]


def test_refusal_gives_a_warning_and_no_plausible_solution(preloaded):
    _, _, x, warnings = preloaded["no LU"]
    assert np.isnan(x).all()
    assert "number 1 is exactly zero" in warnings[0]
