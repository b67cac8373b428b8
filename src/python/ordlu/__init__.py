"""A = LU with no row or column permutation, for every matrix that has one."""

from ._factorization import Factorization, LogDeterminant
from ._functions import factor, lu
from ._lapack_style import lu_factor, lu_solve
from ._library import version as _version
from ._markov import stationary
from ._outcomes import (
    IllConditionedWarning,
    InaccurateWarning,
    InconsistentError,
    NoLUError,
    NotUniqueWarning,
    UncertainWarning,
    Witness,
)
from ._rank import independent_columns, matrix_rank, null_space
from ._solve import SolveReport, solve, solve_banded
from ._symmetric import Inertia, ldl

__all__ = [
    "Factorization",
    "IllConditionedWarning",
    "InaccurateWarning",
    "InconsistentError",
    "Inertia",
    "LogDeterminant",
    "NoLUError",
    "NotUniqueWarning",
    "SolveReport",
    "UncertainWarning",
    "Witness",
    "factor",
    "independent_columns",
    "ldl",
    "lu",
    "lu_factor",
    "lu_solve",
    "matrix_rank",
    "null_space",
    "solve",
    "solve_banded",
    "stationary",
]
__version__ = _version

# Tracebacks and pickles then use the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__
