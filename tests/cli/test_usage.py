"""The command line, the output files and standard output."""

import os
import re
import resource
from pathlib import Path

import numpy as np
import pytest

SQUARE = [[2.0, 1.0], [4.0, 5.0]]
DOCS = Path(__file__).resolve().parents[2] / "docs"


def test_version(ordlu):
    assert re.fullmatch(r"ordlu \d+\.\d+\.\d+\n", ordlu.report("--version"))


def test_help_is_narrowed_to_the_command(ordlu):
    whole, solve = ordlu.report("--help"), ordlu.report("solve", "-h")
    assert "--lower" in whole
    assert "--output" in whole
    assert "--lower" not in solve
    assert max(map(len, whole.splitlines())) <= 100


def test_the_manual_covers_every_flag_and_field(ordlu):
    manual = (DOCS / "command.md").read_text()
    refused = ordlu.json("factor", [[0, 1], [1, 0]], status=1)
    fields = [*refused, *refused["witness"], *ordlu.json("solve", SQUARE, [1, 2])]
    fields += ordlu.json("stationary", [[1]])
    flags = re.findall(r"--[a-z-]+", ordlu.report("--help"))
    assert [name for name in fields if f"`{name}`" not in manual] == []
    assert [name for name in flags if name not in manual] == []


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "give a command"),
        (["a.mtx"], "'a.mtx' is not a command"),
        (["factor"], "needs a file"),
        (["factor", "a", "b"], "'b' is one file too many"),
        (["factor", "missing.mtx"], "missing.mtx"),
        (["factor", "a", "--pivot"], "unknown flag '--pivot'"),
        (["factor", "a", "--js"], "unknown flag '--js'; did you mean --json?"),
        (["factor", "a", "--del=comma"], "did you mean --delimiter?"),
        (["factor", "a", "-xy"], "unknown flag '-xy'"),
        (["factor", "a", "--json=1"], "takes no value"),
        (["factor", "a", "--form"], "--form needs a value"),
        (["factor", "a", "--form", "lower"], "not 'lower'"),
        *[(["factor", "a", "--zero", z], f"not '{z}'") for z in ("-1", "nan", "inf", "1x", "")],
        *[(["solve", "a", "b", "--tolerance", t], f"not '{t}'") for t in ("-1", "nan", "auto")],
        (["factor", "a", "--tolerance", "1e-3", "--zero", "exact"], "give only one"),
        (["factor", "a", "--plot", "p.png"], ".svg"),
        (["factor", "a", "--output", "x.npy"], "--output belongs to solve and stationary"),
        (["stationary", "a", "--zero", "exact"], "--zero belongs to factor and solve, not to"),
        (["stationary"], "stationary needs a file"),
        (["solve", "a", "b", "--form", "general"], "--form belongs to factor"),
        (["solve", "a"], "two files"),
        (["solve", "-", "-"], "only one"),
    ],
)
def test_bad_usage_names_its_cause(ordlu, words, cause):
    assert cause in ordlu.error(*words)


def test_messages_hold_no_control_characters(ordlu):
    for words in (["\x1b[2J"], ["factor", "\x1b[2J.mtx"], ["factor", "a", "--zero", b"\x1b\xff"]):
        assert "\x1b" not in ordlu.error(*words)


def test_flags_stand_anywhere_and_two_dashes_end_them(ordlu):
    np.save("-a.npy", SQUARE)
    assert '"rank": 2' in ordlu.report("--json", "factor", "--zero=strict", "--", "-a.npy")


def test_standard_input_and_reading_flags(ordlu):
    text = "10,20\n1,2\n2,4\n"
    assert ordlu.json("factor", "-", "--header", "no", input=text)["rows"] == 3
    assert ordlu.json("factor", "-", "--header", "yes", input=text)["column_names"] == ["10", "20"]


def test_outputs_never_replace_inputs_or_each_other(ordlu):
    np.save("a.npy", SQUARE)
    np.save("b.npy", [1.0, 2.0])
    before = {path: path.read_bytes() for path in Path().iterdir()}
    ordlu.error("factor", "a.npy", "--upper", "./a.npy")
    ordlu.error("factor", "a.npy", "--null-space", "a.npy")
    ordlu.error("factor", "a.npy", "--lower", "f.npy", "--upper", "f.npy")
    ordlu.error("factor", "a.npy", "--lower", "f.npy", "--plot", "nowhere/p.svg")
    ordlu.error("solve", "a.npy", "b.npy", "--output", "b.npy")
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_no_output_appears_when_the_last_does_not_fit(ordlu):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    words = ("factor", SQUARE, "--lower", "L.npy", "--plot", "p.svg")
    assert "p.svg" in ordlu.error(*words, preexec_fn=limit_file_size)
    assert os.listdir() == ["input1.npy"]


@pytest.mark.parametrize(
    "words",
    [["--help"], ["--version"], ["factor", [[0, 1], [1, 0]]], ["solve", SQUARE, [1, 2], "--json"]],
)
def test_a_failed_write_to_standard_output_is_an_error(ordlu, words):
    reader, writer = os.pipe()
    os.close(reader)
    with open("/dev/full", "w") as full, open(writer, "w") as closed_pipe:
        for stream in (full, closed_pipe):
            assert "standard output" in ordlu.error(*words, stdout=stream)


def test_a_matrix_that_fits_once_but_not_twice_is_refused(ordlu):
    def sparse(n):
        return f"%%MatrixMarket matrix coordinate real general\n{n} {n} 1\n{n} 1 1\n"

    gigabytes = re.search(r"limit is (\S+) GB", ordlu.error("factor", "-", input=sparse(10**8)))[1]
    n = int((0.55e9 * float(gigabytes) / 8) ** 0.5)
    assert f"working on this {n} x {n} matrix" in ordlu.error("factor", "-", input=sparse(n))
