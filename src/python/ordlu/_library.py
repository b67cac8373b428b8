"""Loads the C library without starting another pool of BLAS threads.

ordlu calls its private OpenBLAS from OpenMP tasks, one thread to a call. OpenBLAS sizes its pool
from the environment as it loads, so the variable is set for that moment only.
"""

import os

import numpy  # noqa: F401 (first, so that its OpenBLAS sees the user's setting)

__all__ = [
    "Elimination",
    "count_rows_of_a_chain",
    "factor_stack",
    "find_largest",
    "linsolve",
    "solve_stack",
    "stationary",
    "version",
]

_VARIABLE = "OPENBLAS_NUM_THREADS"
_users_setting = os.environ.get(_VARIABLE)
os.environ[_VARIABLE] = "1"
try:
    from ._native import (
        Elimination,
        count_rows_of_a_chain,
        factor_stack,
        find_largest,
        linsolve,
        solve_stack,
        stationary,
        version,
    )
finally:
    if _users_setting is None:
        del os.environ[_VARIABLE]
    else:
        os.environ[_VARIABLE] = _users_setting
