"""Writing each format, and naming those that are not read."""

import bz2
import gzip
import lzma
import resource
import tarfile
import zipfile

import numpy as np
import pytest
import scipy.io
import scipy.sparse

LOADERS = {
    "npy": lambda path, _: np.load(path),
    "MTX": lambda path, _: scipy.io.mmread(path.open("rb")),
    "csv": lambda path, kind: np.loadtxt(path, kind, delimiter=","),
    "tsv": lambda path, kind: np.loadtxt(path, kind, delimiter="\t"),
    "txt": np.loadtxt,
}


@pytest.mark.parametrize("code", "fdFD")
@pytest.mark.parametrize("extension", LOADERS)
def test_written_numbers_come_back_exactly(files, extension, code):
    real = np.dtype(code.lower())
    parts = np.frombuffer(np.random.default_rng(1).bytes(600 * real.itemsize), real).copy()
    parts[~np.isfinite(parts)] = 0.1
    parts[:6] = [0, 1, -0.0, 2**60, np.finfo(real).max, np.finfo(real).smallest_subnormal]
    a = parts.view(code).reshape(20, -1)
    wide = a.astype(complex if code.isupper() else float)
    np.save(files.folder / "a.npy", a)
    written = files.folder / f"b.{extension}"
    assert files.convert("a.npy", written).returncode == 0
    assert np.array_equal(LOADERS[extension](written, wide.dtype), wide)
    assert files.read(written.read_bytes()).values.astype(wide.dtype).tobytes() == wide.tobytes()


def test_standard_input_is_not_replaced(files):
    path = files.folder / "a.csv"
    path.write_text("1")
    with path.open() as stream:
        assert b"same file as the input" in files.convert("-", path, stdin=stream).stderr
    assert path.read_text() == "1"


def test_the_limit_follows_the_process(files):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))

    content = b"%%MatrixMarket matrix coordinate real general\n20000 20000 0\n"
    message = files.convert("-", "a.npy", input=content, preexec_fn=limit).stderr
    if b"AddressSanitizer" in message:
        pytest.skip("the sanitizer cannot start under this limit")
    assert b"needs 3.2 GB, but the limit is 1 GB" in message


@pytest.mark.parametrize(("path", "cause"), [("absent", b"No such file"), (".", b"Is a directory")])
def test_unreadable_paths(files, path, cause):
    assert cause in files.convert(path, "a.npy").stderr


def write_workbook(path):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("[Content_Types].xml", "")


def write_tar(path):
    with tarfile.open(path, "w") as archive:
        archive.addfile(tarfile.TarInfo("a.mtx"))


@pytest.mark.parametrize(
    ("name", "write", "expected"),
    [
        ("a", lambda path: path.write_bytes(gzip.compress(gzip.compress(b"1"))), "gzip twice"),
        ("a", lambda path: path.write_bytes(bz2.compress(b"1")), "bzip2"),
        ("a", lambda path: path.write_bytes(lzma.compress(b"1")), "xz"),
        ("a", write_workbook, ".xlsx"),
        ("a", write_tar, "tar archive"),
        ("a.npz", lambda path: np.savez(path, np.eye(2)), ".npz archive"),
        ("a.mat", lambda path: scipy.io.savemat(path, {"a": np.eye(2)}), "MATLAB"),
        ("a.mat", lambda path: scipy.io.savemat(path, {"a": np.eye(2)}, format="4"), "MATLAB"),
        (
            "a",
            lambda path: scipy.io.hb_write(path, scipy.sparse.eye(2, format="csc")),
            "Harwell-Boeing",
        ),
        ("a", lambda path: path.write_text("[[1, 2],\n [3, 4]]"), "brackets"),
        ("a", np.eye(3).tofile, "binary data"),
    ],
)
def test_other_formats_are_named(files, name, write, expected):
    write(files.folder / name)
    assert expected in files.refusal((files.folder / name).read_bytes(), name=name)
