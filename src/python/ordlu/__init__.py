"""A = LU with no row or column permutation, for every matrix that has one."""

from ._factorization import Factorization
from ._functions import factor, independent_columns, lu, null_space
from ._lapack_style import lu_factor, lu_solve
from ._library import version as _version
from ._markov import stationary
from ._outcomes import InaccurateWarning, InconsistentError, NoLUError, UncertainWarning, Witness
from ._solve import solve

__all__ = [
    "Factorization",
    "InaccurateWarning",
    "InconsistentError",
    "NoLUError",
    "UncertainWarning",
    "Witness",
    "factor",
    "independent_columns",
    "lu",
    "lu_factor",
    "lu_solve",
    "null_space",
    "solve",
    "stationary",
]
__version__ = _version

# Tracebacks and pickles then use the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__
