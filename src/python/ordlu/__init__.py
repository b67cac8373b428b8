"""A = LU with no row or column permutation, for every matrix that has one."""

from ._factorization import Factorization
from ._functions import factor, lu, lu_factor
from ._library import version as _version
from ._outcomes import InaccurateWarning, InconsistentError, NoLUError, UncertainWarning, Witness

__all__ = [
    "Factorization",
    "InaccurateWarning",
    "InconsistentError",
    "NoLUError",
    "UncertainWarning",
    "Witness",
    "factor",
    "lu",
    "lu_factor",
]
__version__ = _version

# Tracebacks and pickles then use the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__
