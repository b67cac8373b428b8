"""Puts the solver's outcomes into exceptions and warnings, once for each kind in a stack."""

import math
from enum import Enum, auto

import numpy as np
from numpy.linalg import LinAlgError

from ._arguments import EPSILON, INACCURATE, INCONSISTENT, OK, SINGULAR
from ._input import Array
from ._outcomes import (
    IllConditionedWarning,
    InaccurateWarning,
    InconsistentError,
    NotUniqueWarning,
    UncertainWarning,
    name_matrices,
    warn,
)
from ._systems import Outcome

_LEAST_SQUARES = "numpy.linalg.lstsq gives the closest fit"

# A relative change of this size leaves no digit.
_FIRST_DIGIT = 0.1


class _Kind(Enum):
    NEEDS_PIVOTING = auto()
    CONTRADICTION = auto()
    SINGULAR = auto()
    OVERFLOW = auto()
    INACCURATE = auto()
    RANK_IN_DOUBT = auto()
    ILL_CONDITIONED = auto()
    NOT_UNIQUE = auto()


_NO_SOLUTION = {
    _Kind.CONTRADICTION: InconsistentError,
    _Kind.SINGULAR: InconsistentError,
    _Kind.OVERFLOW: OverflowError,
}
_WARNINGS = {
    _Kind.INACCURATE: InaccurateWarning,
    _Kind.RANK_IN_DOUBT: UncertainWarning,
    _Kind.ILL_CONDITIONED: IllConditionedWarning,
    _Kind.NOT_UNIQUE: NotUniqueWarning,
}


def has_solution(outcome: Outcome) -> bool:
    """Though perhaps an inaccurate one."""
    status = outcome.status
    return status == OK or (status == INACCURATE and math.isfinite(outcome.backward_error))


class Findings:
    """Of the solutions `x`, with the shape (..., n, k)."""

    def __init__(self, x: Array, is_vector: bool, has_tolerance: bool, expects_one: bool) -> None:
        self._leading, self._unknowns = x.shape[:-2], x.shape[-2]
        self._roundoff = EPSILON[x.dtype.char] / 2
        self._is_vector = is_vector
        self._has_tolerance = has_tolerance
        self._expects_one = expects_one

    def announce(self, outcomes: list[Outcome], raises: bool) -> list[tuple[int, ...]]:
        """Raises or warns, and returns the indices of the members with no solution."""
        members: dict[_Kind, list[int]] = {}
        for place, outcome in enumerate(outcomes):
            if kind := self._kind(outcome):
                members.setdefault(kind, []).append(place)
        if not members:
            return []

        def message(kind: _Kind) -> str:
            text = self._describe(kind, outcomes[members[kind][0]])
            if not self._leading:
                return text
            first = " (the figures are those of the first)" * (len(members[kind]) > 1)
            return f"for {name_matrices('x', self._indices(members[kind]))}{first}, {text}"

        if _Kind.NEEDS_PIVOTING in members:
            raise LinAlgError(message(_Kind.NEEDS_PIVOTING))
        failures = [kind for kind in members if kind in _NO_SOLUTION]
        if failures and raises:
            advice = ". With errors='nan' the other members keep their answers"
            raise _NO_SOLUTION[failures[0]](message(failures[0]) + advice * bool(self._leading))
        for kind in members:
            if kind in _WARNINGS:
                warn(message(kind), _WARNINGS[kind])
        return self._indices([place for kind in failures for place in members[kind]])

    def _indices(self, places: list[int]) -> list[tuple[int, ...]]:
        if not self._leading or not places:
            return [()] * len(places)
        return list(map(tuple, np.transpose(np.unravel_index(places, self._leading)).tolist()))

    def _kind(self, outcome: Outcome) -> _Kind | None:
        if outcome.status == OK:
            if not outcome.certain:
                return _Kind.RANK_IN_DOUBT
            if outcome.condition * self._roundoff >= _FIRST_DIGIT:
                return _Kind.ILL_CONDITIONED
            return _Kind.NOT_UNIQUE if self._expects_one and outcome.rank < self._unknowns else None
        if outcome.status == INCONSISTENT:
            return _Kind.CONTRADICTION
        if outcome.status == SINGULAR:
            return _Kind.SINGULAR
        if outcome.in_band:
            return _Kind.NEEDS_PIVOTING
        return _Kind.INACCURATE if has_solution(outcome) else _Kind.OVERFLOW

    def _describe(self, kind: _Kind, outcome: Outcome) -> str:
        remedy = "a larger tolerance" if self._has_tolerance else "a tolerance"
        unpivoted = ", or needs pivoting and is too large for it" * outcome.in_band
        match kind:
            case _Kind.NEEDS_PIVOTING:
                fault = "was inaccurate" if has_solution(outcome) else "overflowed"
                return (
                    f"the solution {fault} without pivoting, and the band is too large to pivot on "
                    "as a dense matrix. Use scipy.linalg.solve_banded or "
                    "scipy.sparse.linalg.spsolve"
                )
            case _Kind.CONTRADICTION:
                return self._describe_contradiction(outcome)
            case _Kind.SINGULAR:
                return (
                    "the system has no solution at this precision: the matrix is singular to "
                    f"rounding, with its rank in doubt{unpivoted}. No x is sure to fit b; "
                    f"{_LEAST_SQUARES}"
                )
            case _Kind.OVERFLOW:
                return "the numbers overflowed, even with pivoting. Try scaling a or b"
            case _Kind.INACCURATE:
                return (
                    "the solution is inaccurate: even with pivoting its backward error is "
                    f"{outcome.backward_error:.1e}. Try numpy.linalg.lstsq, which is stable for "
                    "every matrix"
                )
            case _Kind.RANK_IN_DOUBT:
                return (
                    f"rank {outcome.rank} is uncertain: the matrix is nearly singular{unpivoted}. "
                    f"x has a backward error of {outcome.backward_error:.1e}, but very different "
                    f"solutions may fit as well. If the data was rounded, pass {remedy}"
                )
            case _Kind.ILL_CONDITIONED:
                return (
                    "rounding the data would leave no digit of x: the condition number is about "
                    f"{outcome.condition:.1e}. Trust x only if a and b are exact"
                )
            case _Kind.NOT_UNIQUE:
                return (
                    f"the system has many solutions: its rank is {outcome.rank}, with "
                    f"{self._unknowns} unknowns. x is the one whose dependent unknowns are 0. Pass "
                    "report=True to learn which they are, without this warning"
                )

    def _describe_contradiction(self, outcome: Outcome) -> str:
        place = [outcome.equation, outcome.right_hand_side][: 1 if self._is_vector else 2]
        entry = f"b[{'..., ' * bool(self._leading)}{', '.join(map(str, place))}]"
        doubt = "" if outcome.certain else ", as far as rounding lets one tell"
        remedy = "a larger tolerance" if self._has_tolerance else "a tolerance well above that"
        return (
            f"the system has no solution{doubt}: the equation of {entry} contradicts the others, "
            f"with a backward error of {outcome.backward_error:.1e}. If the data was rounded, pass "
            f"{remedy}; {_LEAST_SQUARES}"
        )
