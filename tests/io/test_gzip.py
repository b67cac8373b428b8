"""Gzipped files of each format."""

import gzip
import io
import resource
import tarfile

import numpy as np
import pytest
import scipy.io
import scipy.sparse

A = np.random.default_rng(1).standard_normal((150, 130))
WRITERS = {
    "a.mtx.gz": lambda file: scipy.io.mmwrite(file, scipy.sparse.coo_matrix(A), precision=17),
    "a.npy.GZ": lambda file: np.save(file, A),
    "a.csv": lambda file: np.savetxt(file, A, delimiter=","),
    "-": lambda file: np.savetxt(file, A),
}
SMALL = gzip.compress(b"1,2\n3,4\n")


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_under_any_name(files, name):
    plain = io.BytesIO()
    WRITERS[name](plain)
    assert np.array_equal(files.read(gzip.compress(plain.getvalue(), 1), name=name).values, A)


def test_members_are_joined_and_padding_is_ignored(files):
    content = gzip.compress(b"1,2\n3") + gzip.compress(b"") + gzip.compress(b"0,4\n") + bytes(100)
    assert files.read(content).values.tolist() == [[1, 2], [30, 4]]


def test_every_truncation_is_refused(files):
    for length in range(2, len(SMALL)):
        assert "truncated" in files.refusal(SMALL[:length])


@pytest.mark.parametrize(
    ("content", "name", "expected"),
    [
        (SMALL[:-8] + bytes(4) + SMALL[-4:], "a.gz", "incorrect data check"),
        (SMALL + b"5,6\n", "a.gz", "other data follows"),
        (gzip.compress(b""), "a.gz", "empty"),
        (gzip.compress(b"1,2\n3,x\n"), "a.gz", "a.gz:2:"),
        (gzip.compress(b"2 2 1\n1 1 5\n"), "a.MTX.gz", "%%MatrixMarket"),
    ],
    ids=["checksum", "trailing", "empty", "line", "banner"],
)
def test_faults_are_named(files, content, name, expected):
    assert expected in files.refusal(content, name=name)


def test_an_archive_inside_is_named(files):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("a.mtx"))
    assert "tar archive" in files.refusal(packed.getvalue(), name="a.tar.gz")


def test_unpacking_stops_at_half_of_the_limit(files):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (10**8, 10**8))

    endless = gzip.compress(b"0," * 10**6) * 1000
    message = files.convert("-", "a.npy", input=endless, preexec_fn=limit).stderr
    if b"AddressSanitizer" in message:
        pytest.skip("the sanitizer cannot start under this limit")
    assert b"too long to hold in memory (over 0.05 GB)" in message
