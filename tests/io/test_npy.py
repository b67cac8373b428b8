import io

import numpy as np
import pytest

TYPES = [
    "?",
    "i1",
    "i2",
    "i4",
    "i8",
    "u1",
    "u2",
    "u4",
    "u8",
    "f2",
    "f4",
    "f8",
    "g",
    "c8",
    "c16",
    "G",
]
READ_AS = {"f2": "f4", "f4": "f4", "c8": "c8", "c16": "c16", "G": "c16"}


def saved(array, version=None):
    stream = io.BytesIO()
    np.lib.format.write_array(stream, np.asanyarray(array), version)
    return stream.getvalue()


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("byte_order", "<>")
@pytest.mark.parametrize("code", TYPES)
def test_every_type_and_order(files, code, byte_order, order):
    x, y = np.random.default_rng(1).integers(-128, 128, (2, 37, 3))
    dtype = np.dtype(code).newbyteorder(byte_order)
    a = {"f": x / 8, "c": x + 0.5j * y, "u": x + 128, "b": x > 0}.get(dtype.kind, x)
    values = files.read(saved(a.astype(dtype, order=order))).values
    assert values.dtype == READ_AS.get(code, "f8")
    assert np.array_equal(values, a)


def test_every_finite_half(files):
    halves = np.arange(2**16, dtype="u2").view("f2")
    halves = halves[np.isfinite(halves)]
    assert np.array_equal(files.read(saved(halves)).values[:, 0], halves)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (saved([[1, 2]], (2, 0)), [[1, 2]]),
        (saved([[1, 2]], (3, 0)), [[1, 2]]),
        (saved([1, 2]), [[1], [2]]),
        (saved(7), [[7]]),
        (saved(np.zeros((2, 0))), [[], []]),
        (saved([[-(2**63), 2**53 + 2]]), [[-(2**63), 2**53 + 2]]),
        (saved(np.array([[2**64 - 2048]], "u8")), [[2**64 - 2048]]),
    ],
    ids=lambda _: "",
)
def test_unusual_files(files, content, expected):
    assert files.read(content, name="-").values.tolist() == expected


def test_large_integers_are_rounded_only_on_request(files):
    content = saved([[0, -(2**53) - 1]])
    assert "row 1, column 2 is so large an integer" in files.refusal(content)
    assert files.read(content, "--integers round").values.tolist() == [[0, -(2**53)]]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (saved([[1, 2, 3], [np.nan, 5, 6]]), "row 2, column 1 is NaN"),
        (
            saved(np.array([[1, 2, complex(3, np.inf)], [4, 5, 6]], order="F")),
            "row 1, column 3 is Inf",
        ),
        (
            saved(np.eye(2))[:-1],
            "truncated: its header promises 32 bytes of values, but it holds 31",
        ),
        (saved(np.eye(2))[:40], "truncated"),
        (saved(np.eye(2)) * 2, "goes on after the array"),
        (
            saved(np.eye(2)).replace(b"2, 2), }" + 12 * b" ", b"9000000, 9000000), }"),
            "the limit is",
        ),
        (saved(np.eye(2)).replace(b"(2, 2)", b"(-2,2)"), "shape"),
        (saved(np.eye(2)).replace(b"NUMPY\1", b"NUMPY\4"), "version is 4"),
        (saved(np.zeros((2, 2, 2))), "3 dimensions"),
        (saved(["a"]), '"<U1"'),
        (saved([None]), "Python objects"),
        (saved(np.zeros(1, "f8,f8")), "structured"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_faults_give_file_and_cause(files, content, expected):
    message = files.refusal(content)
    assert message.startswith("in: ")
    assert expected in message
