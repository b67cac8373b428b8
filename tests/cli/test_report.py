"""What a person reads and sees of a factorization: the report and the plot."""

from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import scipy.linalg

SVG = "{http://www.w3.org/2000/svg}"
SWAP_AT_2 = [[1, 0, 0], [0, 0, 1], [0, 1, 0]]


def read_plot():
    root = ElementTree.parse("p.svg").getroot()
    groups = {group.get("class"): group for group in root.iter(SVG + "g")}
    return root, groups, [text.text for text in root.iter(SVG + "text")]


def test_a_dependent_column_is_named(ordlu, people):
    report = ordlu.report("factor", people)
    assert report.startswith("The matrix has an LU factorization.\n")
    assert "3 of 4 (singular)" in report
    assert "weight_lb depends on earlier columns" in report
    assert "\n  weight_lb = 2 weight_kg\n" in report
    assert "Row 4 depends on earlier rows." in report
    assert "Warning" not in report


def test_zero_lines_are_told_from_combinations(ordlu):
    report = ordlu.report("factor", [[0, 1, 2, 3, 0, 4], [0, 0, 0, 0, 0, 0]])
    assert "3 columns depend on earlier columns: 3-4, 6." in report
    assert "2 columns are zero: 1, 5." in report
    assert "Row 2 is zero." in report


@pytest.mark.parametrize(
    ("a", "form", "phrases"),
    [
        ([[0, 1], [1, 0]], "general", ["top left entry is zero", "ordlu solve"]),
        (SWAP_AT_2, "general", ["2 + 2 - 2 = 2, but its rank is 1"]),
        (SWAP_AT_2, "unit-upper", ["first 2 rows have rank 2", "2 x 2 block has rank 1"]),
        ([[0, 0], [1, 1]], "unit-lower", ["the first column is not", "try --form general"]),
    ],
)
def test_a_refusal_says_why(ordlu, a, form, phrases):
    report = ordlu.report("factor", a, "--form", form, status=1)
    assert report.startswith("The matrix has no LU factorization")
    assert [phrase for phrase in phrases if phrase not in report] == []


@pytest.mark.parametrize("form", ["general", "unit-lower"])
def test_a_dropped_corner_is_not_called_zero(ordlu, form):
    report = ordlu.report("factor", [[1e-9, 1], [1, 1]], "--zero", "1e-8", "--form", form, status=1)
    assert "top left entry counts as zero" in report


def test_the_map_shows_the_pivots_and_the_witness(ordlu):
    drawing = "  1  # . | .\n  2  . . | #\n    -----+--  the witness: k = 2\n  3  . # | .\n"
    assert drawing in ordlu.report("factor", SWAP_AT_2, status=1)


def test_only_exact_arithmetic_proves_a_refusal(ordlu):
    a = [[1, 1, 0], [1, 1 + 2.0**-30, 1], [0, 1, 0]]
    report = ordlu.report("factor", a, "--zero", "1e-8", "--plot", "p.svg", status=1)
    for words in report, " ".join(read_plot()[2]):
        assert "rests on counting entries as zero that were up to 9.3e-10 times" in words
        assert "proof" not in words
    assert "proof" not in ordlu.report("factor", SWAP_AT_2, status=1)
    assert "This is a proof" in ordlu.report("factor", SWAP_AT_2, "--zero", "exact", status=1)


def test_an_uncertain_result_points_to_the_remedy_for_its_data(ordlu):
    for a, remedy, useless in [
        (scipy.linalg.hilbert(20), "--tolerance", "--zero exact"),
        (scipy.linalg.pascal(25).astype(float), "--zero exact", "--tolerance"),
    ]:
        assert ordlu.json("factor", a)["certain"] is False
        warning = ordlu.report("factor", a).split("Warning:")[-1]
        assert "--form pivoted" in warning
        assert remedy in warning
        assert useless not in warning


@pytest.mark.parametrize("shape", [(600, 600), (20000, 3), (3, 20000)])
def test_report_and_plot_stay_small(ordlu, shape):
    a = np.random.default_rng(2).normal(size=shape) + 50 * np.eye(*shape)
    a[1::2] = a[:, 1::2] = 0
    report = ordlu.report("factor", a, "--plot", "p.svg").splitlines()
    assert report[0] == "The matrix has an LU factorization."
    assert len(report) < 36
    assert max(map(len, report)) < 160
    assert Path("p.svg").stat().st_size < 2e6
    assert len(read_plot()[1]["pivots"]) > 0


def test_the_plot_draws_factors_and_pivots(ordlu, people):
    ordlu("factor", people, "--plot", "p.svg")
    _, groups, texts = read_plot()
    assert {"L, 4 x 3", "U, 3 x 4", "weight_lb"} <= set(texts)
    assert "witness" not in groups
    boxes = [{key: float(box.get(key)) for key in ("x", "y", "width")} for box in groups["pivots"]]
    cells = [[(box[key] - boxes[0][key]) / box["width"] for key in "yx"] for box in boxes]
    assert cells == [[0, 0], [1, 1], [2, 3]]


def test_the_pivoted_plot_of_a_tall_table_has_room_for_its_columns(ordlu):
    a = np.zeros((100, 3))
    a[70, 0] = a[20, 2] = 1
    ordlu("factor", a, "--form", "pivoted", "--plot", "p.svg")
    _, groups, texts = read_plot()
    assert "dependent columns" in texts
    upper, lower = ({key: float(box.get(key)) for key in "xy"} for box in groups["pivots"])
    assert (upper["x"] - lower["x"], lower["y"] - upper["y"]) == (2 * 24, 50 * 3)


def test_the_plot_of_a_refusal_marks_the_witness(ordlu):
    ordlu("factor", SWAP_AT_2, "--plot", "p.svg", status=1)
    _, groups, texts = read_plot()
    assert "witness" in groups
    assert "Witness: k = 2" in texts


def test_names_stay_text(ordlu):
    names = ["<b>&amp;", 'a"b\\', "%s%n", "é体重", "\x1b[2J", "x\uffff", "é" * 500]
    header = ",".join('"' + name.replace('"', '""') + '"' for name in names)
    path = "<a>&\x1b.csv"
    Path(path).write_text(header + "\n1,2,3,4,5,6,7\n", encoding="utf-8")

    assert ordlu.json("factor", path)["column_names"][:4] == names[:4]
    for report in (
        ordlu.report("factor", path, "--plot", "p.svg"),
        ordlu.report("solve", path, [1]),
    ):
        assert "%s%n depends on earlier columns" in report
        assert "\x1b" not in report
        assert max(map(len, report.splitlines())) < 160
    root, _, texts = read_plot()
    assert set(names[:4]) <= set(texts)
    assert {node.tag.removeprefix(SVG) for node in root.iter()} <= {"svg", "g", "rect", "text"}
