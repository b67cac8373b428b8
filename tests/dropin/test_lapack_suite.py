"""The ?GE paths of LAPACK's own test programs, with ordlu as their ?getrf."""

import os
import re
import subprocess
from pathlib import Path

import pytest

FOLDER = Path(os.environ["LAPACK_TEST_FOLDER"])
FAILURE = re.compile(r"^ (.GESV)?.*type +(\d+), test\( ?(\d+)\) ?= *(\S+)", re.M)

# Random matrices of condition number 2: plain, scaled near underflow, and scaled near overflow.
RANDOM_TYPES = {4, 10, 11}
# |LU - A|, and the residual and the error of a solution that was not refined.
ROUTINE_RATIOS, DRIVER_RATIOS = {1, 3, 4}, {1, 2, 3}


def run_suite(letter, library, error_exits):
    """On the reference LAPACK, whose drivers call ?getrf by name, with the stock parameters."""
    stock = (FOLDER / f"{letter}test.in").read_text()
    parameters = re.match(r"(.*\n)T( +Put T to test the error exits\n.GE .*?\n)", stock, re.S)
    environment = {
        **os.environ,
        "LD_LIBRARY_PATH": f"{FOLDER}:{FOLDER.parent / 'blas'}",
        "LD_PRELOAD": os.environ[library],
    }
    report = subprocess.check_output(
        FOLDER / f"xlintst{letter}",
        input=parameters[1] + "FT"[error_exits] + parameters[2],
        env=environment,
        text=True,
    )
    assert "End of tests" in report
    assert "***" not in report, "a wrong info, or a wrong call of xerbla"
    return report


@pytest.mark.parametrize("letter", "sdcz")
def test_only_growth_on_random_matrices_fails(letter):
    report = run_suite(letter, "ORDLU_LAPACK_LIBRARY", error_exits=True)
    assert report.count("passed the tests of the error exits") == 2
    failures = FAILURE.findall(report)
    assert len(failures) == sum(map(int, re.findall(r"(\d+) out of +\d+ tests failed", report)))
    for driver, matrix_type, ratio, value in failures:
        assert int(matrix_type) in RANDOM_TYPES
        assert int(ratio) in (DRIVER_RATIOS if driver else ROUTINE_RATIOS)
        assert float(value) < 1e4
    # LAPACK's own ?getrf fails none, so these also show that ordlu was the one called.
    assert len(failures) in (range(1, 70) if letter in "sd" else range(1))


@pytest.mark.parametrize("letter", "sdcz")
def test_nothing_fails_once_the_rows_are_in_pivoting_order(letter):
    report = run_suite(letter, "PRESORTED_LIBRARY", error_exits=False)
    assert len(re.findall(r"All tests for .GE \w+ +passed", report)) == 2
