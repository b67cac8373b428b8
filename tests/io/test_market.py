import io
import itertools

import numpy as np
import pytest
import scipy.io
import scipy.sparse

REAL = "%%MatrixMarket matrix coordinate real general\n"
VARIANTS = [
    variant
    for variant in itertools.product(
        ["coordinate", "array"],
        ["real", "integer", "complex", "pattern"],
        ["general", "symmetric", "skew-symmetric", "hermitian"],
    )
    if variant[1] != "pattern" or (variant[0] == "coordinate" and variant[2] != "skew-symmetric")
]


@pytest.mark.parametrize(("layout", "field", "symmetry"), VARIANTS)
def test_every_banner_as_scipy_writes_it(files, layout, field, symmetry):
    x, y = np.random.default_rng(1).integers(-3, 4, (2, 5, 5))
    a = {"real": x / 8, "complex": x + 0.5j * y}.get(field, x)
    mirrors = {"symmetric": a.T, "skew-symmetric": -a.T, "hermitian": a.conj().T}
    a = a + mirrors[symmetry] if symmetry in mirrors else a[:3]
    a = (a != 0) * 1 if field == "pattern" else a
    saved = io.BytesIO()
    scipy.io.mmwrite(
        saved,
        scipy.sparse.coo_matrix(a) if layout == "coordinate" else a,
        field=field,
        symmetry=symmetry,
    )
    text = saved.getvalue()
    if layout == "array" and field == "complex" and symmetry == "skew-symmetric":
        # Some versions of SciPy list the diagonal here, which the format leaves out.
        below = (f"{z.real} {z.imag}\n".encode() for z in a.T[np.triu_indices(5, 1)])
        text = text.splitlines(True)[0] + b"5 5\n" + b"".join(below)
    for content in (text, text.upper(), text.lower().replace(b"\n", b" \r\n\r\n")):
        assert np.array_equal(files.read(content).values, a)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (REAL + "2 2 4\n2 2 1\n1 1 1D1\n% note\n2 2 .5\n1 2 -3", [[10, -3], [0, 1.5]]),
        (
            REAL.replace("general", "symmetric") + "3 3 3\n1 2 5\n3 1 6\n1 2 1\n",
            [[0, 6, 6], [6, 0, 0], [6, 0, 0]],
        ),
        (
            "%%MatrixMarket matrix coordinate complex hermitian\n2 2 1\n1 2 1 2\n",
            [[0, 1 + 2j], [1 - 2j, 0]],
        ),
        (
            "%%MatrixMarket matrix coordinate pattern skew-symmetric\n2 2 1\n2 1\n",
            [[0, -1], [1, 0]],
        ),
        ("%%MatrixMarket vector coordinate double general\n3 1\n2 7\n", [[0], [7], [0]]),
        ("\n```\n%MatrixMarket vector array real general\n2\n1\n2\n```\n", [[1], [2]]),
        ((REAL + "1 1 1\n1.0 1e0 2\n").encode("utf-16"), [[2]]),
        (REAL + "2 0 0\n", [[], []]),
    ],
)
def test_unusual_files(files, content, expected):
    assert files.read(content).values.tolist() == expected


@pytest.mark.parametrize(
    ("banner", "body", "expected"),
    [
        ("coordinate real general", "", ":1: the file is truncated"),
        (
            "coordinate real general",
            "2 2 2\n1 1 1\n\n",
            ":3: the file is truncated: it ends after 1 of 2",
        ),
        (
            "coordinate real general",
            "2 2 1\n1 1",
            ":3: the value is missing: the file is truncated",
        ),
        ("coordinate real general", "2 2 1\n1 1 1\n2 2 1\n", ":4: more entries follow the 1"),
        ("coordinate real general", "2 2\n1 1 1\n", ":2: the number of entries is missing"),
        ("coordinate real general", "-2 2 1\n", ':2: the number of rows is "-2"'),
        ("coordinate real general", "2 99999999999999999999 1\n", ":2: the number of columns is"),
        ("coordinate real general", "2 2 1\n0 1 1\n", "counts from 1"),
        ("coordinate real general", "2 2 1\n1 3 1\n", ':3: the column index is "3"'),
        ("coordinate real general", "2 2 1\n1.5 1 1\n", ':3: the row index is "1.5"'),
        ("coordinate real general", "2 2 1\n1 1 nan\n", ':3: the value is "nan"'),
        ("coordinate real general", "2 2 1\n1 1 1,5\n", "decimal comma"),
        ("coordinate real general", "2 2 1\n1 1 1 2\n", ':3: "2" follows the entry'),
        ("coordinate real general", "1 1 2\n1 1 1e308\n1 1 1e308\n", ":4: the sum"),
        (
            "coordinate real general",
            "9000000 9000000 1\n",
            ":2: a dense 9000000 x 9000000 matrix needs",
        ),
        ("array real general", "4294967296 4294967296\n", "but the limit is"),
        ("array real general", "0 9000000000000000000\n", "but the limit is"),
        ("array real general", "2 2\n1 2\n3 4\n", ':3: "2" follows the entry'),
        ("array real symmetric", "2 3\n", ":2: a matrix with symmetry must be square"),
        ("array pattern general", "1 1\n", ":1: a pattern must be in coordinate format"),
        ("array quaternion general", "1 1\n", ':1: the banner has "quaternion"'),
        ("array real", "1 1\n", ":1: the banner ends"),
        ("array complex general", "1 1\n1\n", ":3: the imaginary part is missing"),
        ("array complex hermitian", "1 1\n1 1\n", ":3: a hermitian matrix has real numbers"),
        ("array integer general", "1 1\n1.5\n", "the banner says integer"),
        ("array integer general", "1 1\n9007199254740993\n", "--integers round"),
        ("coordinate integer general", "1 1 2\n1 1 9007199254740992\n1 1 1\n", "--integers round"),
        ("coordinate real symmetric", "2 2 2\n2 1 1\n1 2 1\n", ":4: entry (1, 2) and its mirror"),
        (
            "coordinate real skew-symmetric",
            "2 2 1\n1 1 1\n",
            ":3: a skew-symmetric matrix has zeros",
        ),
    ],
)
def test_faults_give_file_line_and_cause(files, banner, body, expected):
    message = files.refusal(f"%%MatrixMarket matrix {banner}\n{body}")
    assert message.startswith("in:")
    assert expected in message


def test_coordinates_without_a_banner_are_not_a_table(files):
    assert "%%MatrixMarket" in files.refusal("2 2 1\n1 1 5\n", name="in.MTX")
