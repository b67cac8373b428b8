"""Just enough of libordlu, through ctypes, to judge its verdicts."""

import ctypes
from dataclasses import dataclass

import numpy as np

COLUMN_MAJOR = 102
OVERFLOW = -5
GENERAL, PIVOTED = 0, 3
LETTERS = {"float32": "s", "float64": "d", "complex64": "c", "complex128": "z"}


class Options(ctypes.Structure):
    _fields_ = (
        ("size", ctypes.c_size_t),
        ("form", ctypes.c_int),
        ("zero", ctypes.c_int),
        ("threshold", ctypes.c_double),
        ("progress", ctypes.c_void_p),
        ("progress_data", ctypes.c_void_p),
    )


@dataclass
class Verdict:
    pivots: set
    certain: bool
    forms: list
    residual: float


class Library:
    def __init__(self, path):
        self.c = ctypes.CDLL(str(path))
        self.c.ordlu_rank.restype = ctypes.c_int64
        self.c.ordlu_pivots.restype = ctypes.POINTER(ctypes.c_int64)
        self.c.ordlu_certain.restype = self.c.ordlu_exists.restype = ctypes.c_bool

    def factor(self, a, measure=False, form=GENERAL):
        """The factorization of a copy under the auto test; None where it overflows."""
        a = np.asfortranarray(a)
        lu, factors, letter = a.copy("F"), ctypes.c_void_p(), LETTERS[a.dtype.name]
        m, n = map(ctypes.c_int64, a.shape)
        options = Options(ctypes.sizeof(Options), form)
        status = self.c[f"ordlu_{letter}factor"](
            COLUMN_MAJOR, m, n, lu.ctypes, m, ctypes.byref(options), ctypes.byref(factors)
        )
        if status == OVERFLOW:
            return None
        if status < 0:
            raise RuntimeError(f"ordlu_{letter}factor returned {status}")
        residual = ctypes.c_double(np.nan)
        if measure and status == 0:
            self.c[f"ordlu_{letter}residual"](
                factors, lu.ctypes, m, a.ctypes, m, ctypes.byref(residual)
            )
        indices = self.c.ordlu_pivots(factors)[: 2 * self.c.ordlu_rank(factors)]
        verdict = Verdict(
            set(zip(indices[::2], indices[1::2], strict=True)),
            self.c.ordlu_certain(factors),
            [self.c.ordlu_exists(factors, form) for form in range(3)],
            residual.value,
        )
        self.c.ordlu_free(factors)
        return verdict
