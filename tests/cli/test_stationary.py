"""ordlu stationary, on chains whose answers are known in closed form."""

from pathlib import Path

import numpy as np
import pytest

WEATHER = "sun,rain,snow\n0.9,0.075,0.025\n0.15,0.8,0.05\n0.25,0.25,0.5\n"
# State 2 drains into the class {1, 4} and the absorbing state 3.
REDUCIBLE = [[0.5, 0, 0, 0.5], [0.25, 0.25, 0.5, 0], [0, 0, 1, 0], [0.25, 0, 0, 0.75]]


def test_states_take_their_names_from_the_file(ordlu):
    report = ordlu.report("stationary", "-", input=WEATHER)
    assert "  sun   0.625\n  rain  0.3125\n  snow  0.0625\n" in report
    assert "Warning" not in report
    found = ordlu.json("stationary", "-", input="up,-1,1\ndown,3,-3\n")
    assert (found["state_names"], found["kind"]) == (["up", "down"], "generator")
    assert found["stationary"] == [pytest.approx([0.75, 0.25], rel=1e-15)]


@pytest.mark.parametrize(
    ("table", "names"),
    [
        ("0,1,2\n0.5,0.25,0.25\n0.5,0,0.5\n0.25,0.25,0.5\n", ["0", "1", "2"]),
        ("0 1 2\n0.5 0.25 0.25\n# calm\n0.5 0 0.5\n0.25 0.25 0.5\n\n", ["0", "1", "2"]),
        ("1\t2\t3\n1/2\t1/4\t1/4\n1/2\t0\t1/2\n1/4\t1/4\t1/2", ["1", "2", "3"]),
        ("0,0.5,0.25,0.25\n1,0.5,0,0.5\n2,0.25,0.25,0.5\n", ["0", "1", "2"]),
        ("a,b,c\n50%,25%,25%\n50%,0%,50%\n25%,25%,50%\n", ["a", "b", "c"]),
        ("a;50,0 %;25 %;25 %\nb;50\xa0%;0;50\u202f%\nc;25%;0,25;50%\n", ["a", "b", "c"]),
        ('1/2, 1/4, 1/4\n"3/6", 0, 50%\n0.25, 1/4, 1/2\n', None),
        ("-2/3 1/3 1/3\n2/3 -4/3 2/3\n1/3 1/3 -2/3\n", None),
    ],
)
def test_tables_as_people_write_them(ordlu, table, names):
    found = ordlu.json("stationary", "-", input=table)
    assert found["stationary"] == [pytest.approx([0.4, 0.2, 0.4], rel=1e-15)]
    assert found["state_names"] == names
    assert found["kind"] == ("generator" if table[0] == "-" else "probabilities")


def test_a_square_table_keeps_a_first_row_that_counts(ordlu):
    found = ordlu.json("stationary", "-", input="0,1\n1/2,1/2\n")
    assert found["stationary"] == [pytest.approx([1 / 3, 2 / 3], rel=1e-15)]
    assert "is 3 x 2" in ordlu.error("stationary", "-", "--header=no", input="0,1\n1,0\n1,0\n")


@pytest.mark.parametrize("cell", ["1/0", "1/", "1/2/3", "1 1/2", "5%%", "1e-323%"])
def test_a_share_that_is_no_number_is_refused(ordlu, cell):
    assert f'"{cell}"' in ordlu.error("stationary", "-", input=f"1,0\n0,{cell}\n")


def test_other_commands_do_not_take_quantile_names_for_a_row(ordlu):
    assert "--header yes" in ordlu.error("factor", "-", input="5%,95%\n1,2\n3,4\n")


@pytest.mark.parametrize("rate", [1e-5, 1e-17])
def test_a_slow_chain(ordlu, rate):
    found = ordlu.json("stationary", [[1 - rate, rate], [2 * rate, 1 - 2 * rate]])
    assert found["kind"] == "probabilities"
    assert found["stationary"] == [pytest.approx([2 / 3, 1 / 3], rel=1e-15)]


@pytest.mark.parametrize("real", [np.float32, np.float64])
def test_each_closed_class_gets_a_row(ordlu, real):
    p = np.array(REDUCIBLE, real)
    found = ordlu.json("stationary", p, "--output", "pi.npy")
    assert (found["classes"], found["transient_states"]) == ([[1, 4], [3]], [2])
    assert (found["states"], found["stationary"]) == (4, None)
    assert np.load("pi.npy").dtype == real
    assert np.load("pi.npy") == pytest.approx(np.array([[1 / 3, 0, 0, 2 / 3], [0, 0, 1, 0]]))
    lines = [line.split() for line in ordlu.report("stationary", p).splitlines()]
    assert ["state", "2", "0", "transient"] in lines
    assert ["state", "3", "1", "class", "2"] in lines


def test_a_long_queue_is_cut_short_in_the_report(ordlu):
    rates = np.eye(200, k=1) + 8 * np.eye(200, k=-1)
    q = rates - np.diag(rates.sum(axis=1))
    expected = 7 / 8 * 8.0 ** -np.arange(200)
    assert ordlu.json("stationary", q)["stationary"] == [pytest.approx(expected, rel=1e-12, abs=0)]
    assert "the first 20 of 200 states" in ordlu.report("stationary", q)


@pytest.mark.parametrize(
    ("p", "kind", "advice"),
    [
        (np.transpose(REDUCIBLE), "transposed", "transpose"),
        ([[-3, 1, 5], [2, -1, 1], [1, 0, -9]], "transposed", "transpose"),
        ([[90, 10], [3, 7]], "rates", "counts"),
    ],
)
def test_suspect_sums_get_a_warning(ordlu, p, kind, advice):
    assert ordlu.json("stationary", p)["kind"] == kind
    assert advice in ordlu.report("stationary", p).split("Warning:")[1]


def test_what_is_no_chain_is_refused(ordlu):
    assert "is 1 x 2" in ordlu.error("stationary", [[0.5, 0.5]])
    assert "complex" in ordlu.error("stationary", [[1j]])
    assert "different orders" in ordlu.error("stationary", "-", input=",a,b\nb,1,0\na,0,1\n")
    message = ordlu.error("stationary", [[1, 0], [-0.5, 1.5]], "--output", "pi.npy")
    assert "row 2, column 1" in message
    assert not Path("pi.npy").exists()


def test_an_empty_chain(ordlu):
    assert ordlu.json("stationary", np.zeros((0, 0)))["stationary"] == []
    assert "no states" in ordlu.report("stationary", np.zeros((0, 0)))
