"""Coordinate files that go to band storage, beside the same matrices in dense files."""

import re
import resource
from pathlib import Path

import numpy as np
import pytest
from scipy import io, sparse

N = 300
HUGE = 50_000  # 20 GB if dense


@pytest.fixture(autouse=True)
def memory_limit():
    """The command inherits it, so HUGE is too large on any machine."""
    soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
    limit = min(size for size in (soft, 16 * 10**9) if size != resource.RLIM_INFINITY)
    resource.setrlimit(resource.RLIMIT_DATA, (limit, hard))
    yield
    resource.setrlimit(resource.RLIMIT_DATA, (soft, hard))


def coordinates(a, **options):
    io.mmwrite("a.mtx", sparse.coo_matrix(a), precision=17, **options)
    return "a.mtx"


def band(rows, columns, below, above, kind=float):
    rng = np.random.default_rng(0)
    a = rng.normal(size=(rows, columns)).astype(kind)
    if kind is complex:
        a += 1j * rng.normal(size=a.shape)
    return np.triu(np.tril(a, above), -below) + 12 * np.eye(rows, columns)


def bar(n, cuts=()):
    """Free at both ends, so each piece has one null vector."""
    springs = np.ones(n - 1)
    springs[list(cuts)] = 0
    return sparse.diags([-springs, np.r_[springs, 0] + np.r_[0, springs], -springs], [-1, 0, 1])


def exchanges(n, corner):
    return sparse.kron(sparse.identity(n // 2), [[corner, 1], [1, 1]], format="csr")


def wilkinson(n, order=64):
    """Each block grows by a factor of 1e60 without pivoting, though it is well conditioned."""
    block = np.eye(order) - np.eye(order, k=-1) * 9.1
    block[:, -1] = np.linspace(1, 2, order)
    return sparse.block_diag([sparse.coo_matrix(block), sparse.identity(n - order)], "csr")


def is_banded(report):
    return re.search("Stored as +a band", report) is not None


def gaps():
    a = band(N, N, 2, 2)
    a[:, 40], a[90], a[:, 200] = 0, 0, 0
    return a


MATRICES = {
    "square": lambda: band(N, N, 3, 1),
    "tall": lambda: band(N + 50, N, 1, 4),
    "wide": lambda: band(N, N + 50, 2, 2),
    "complex": lambda: band(N, N, 2, 3, complex),
    "triangle": lambda: band(N, N, 0, 2),
    "pieces": lambda: bar(N, [9, 150]).toarray(),
    "gaps": gaps,
    "no LU": lambda: exchanges(N, 0).toarray(),
    "zero": lambda: np.zeros((N, N)),
}


@pytest.mark.parametrize("form", ["general", "unit-lower", "unit-upper"])
@pytest.mark.parametrize("name", MATRICES)
def test_a_band_gives_what_dense_storage_gives(ordlu, name, form):
    a = MATRICES[name]()
    dense = ordlu.json("factor", a, "--form", form, status=None)
    words = ["factor", coordinates(a), "--form", form]
    status = 0 if dense["exists"] else 1
    assert is_banded(ordlu.report(*words, "--plot", "a.svg", status=status))
    words += ["--lower", "L.mtx", "--upper", "U.npy", "--null-space", "N.npy"]
    found = ordlu.json(*words, status=status)
    assert list(found) == list(dense)
    for field in dense.keys() - {"residual", "growth", "dropped"}:
        assert found[field] == dense[field], field
    if dense["exists"]:
        lower, upper, basis = io.mmread("L.mtx"), np.load("U.npy"), np.load("N.npy")
        assert sparse.issparse(lower)
        assert sparse.triu(lower, 1).nnz == 0
        assert not np.tril(upper, -1).any()
        assert abs(lower @ upper - a).max() < 1e-12
        assert basis.shape == (a.shape[1], a.shape[1] - dense["rank"])
        assert abs(a @ basis).max(initial=0) <= 1e-12 * abs(basis).max(initial=0)


@pytest.mark.parametrize(
    ("symmetry", "sign", "kind"),
    [("symmetric", 1, float), ("skew-symmetric", -1, float), ("hermitian", 1, complex)],
)
def test_either_triangle_is_mirrored(ordlu, symmetry, sign, kind):
    a = band(N, N, 1, 3, kind)
    a = a + sign * a.conj().T
    lines = Path(coordinates(a, symmetry=symmetry)).read_text().splitlines()
    for k in range(len(lines) - 200, len(lines), 3):
        j, i = (int(word) - 1 for word in lines[k].split()[:2])
        imaginary = f" {a[i, j].imag:.17g}" if kind is complex else ""
        lines[k] = f"{i + 1} {j + 1} {a[i, j].real:.17g}{imaginary}"
    Path("a.mtx").write_text("\n".join(lines))
    assert "3 below the diagonal and 3 above" in ordlu.report("factor", "a.mtx", status=None)
    b = a @ np.ones(N)
    ordlu("solve", "a.mtx", b, "--output", "x.npy")
    assert abs(a @ np.load("x.npy")[:, 0] - b).max() < 1e-11


def test_the_report_names_zero_lines_and_relations(ordlu):
    def findings(report):
        return report[report.index("Pivots") :]

    for a in (gaps(), bar(N, [2, 150]).toarray()):
        report = ordlu.report("factor", coordinates(a), status=None)
        assert findings(report) == findings(ordlu.report("factor", a, status=None))
    assert "A(:,3) = -A(:,1) - A(:,2)" in report


@pytest.mark.parametrize("flag", ["--form pivoted", "--form two-sided", "--zero exact"])
def test_what_needs_dense_storage_gets_it_if_it_fits(ordlu, flag):
    report = ordlu.report("factor", coordinates(bar(N)), *flag.split())
    assert f"{N - 1} of {N}" in report
    assert not is_banded(report)
    Path("a.mtx").write_text(f"%%MatrixMarket matrix coordinate real general\n{HUGE} {HUGE} 0\n")
    assert f"{flag} needs it dense" in ordlu.error("factor", "a.mtx", *flag.split())


def test_small_matrices_and_wide_bands_stay_dense(ordlu):
    for a in (band(20, 20, 1, 1), band(N, N, 2, N // 3)):
        assert not is_banded(ordlu.report("factor", coordinates(a), "--lower", "L.mtx"))
        assert isinstance(io.mmread("L.mtx"), np.ndarray)


def test_a_bar_that_only_fits_as_a_band(ordlu):
    a = bar(HUGE, [1000, 30_000])
    found = ordlu.json("factor", coordinates(a), "--lower", "L.mtx", "--upper", "U.mtx")
    assert (found["rank"], found["certain"]) == (HUGE - 3, True)
    assert found["dependent_columns"] == [1001, 30_001, HUGE]
    assert abs(io.mmread("L.mtx") @ io.mmread("U.mtx") - a).max() < 1e-14
    assert "to .mtx files" in ordlu.error("factor", "a.mtx", "--upper", "U.npy")

    x = np.arange(HUGE) % 7.0
    assert is_banded(ordlu.report("solve", "a.mtx", a @ x, "--output", "x.npy"))
    assert abs(a @ np.load("x.npy")[:, 0] - a @ x).max() < 1e-13
    assert ordlu.json("solve", "a.mtx", np.ones(HUGE), status=1)["reason"] == "inconsistent"


def test_a_real_band_takes_complex_right_hand_sides(ordlu):
    a, x = band(N, N, 2, 1), np.arange(2 * N).reshape(N, 2) * (1 + 2j)
    found = ordlu.json("solve", coordinates(a), a @ x, "--output", "x.npy")
    assert list(found) == list(ordlu.json("solve", a, a @ x))
    assert found["forward_error"] < 1e-14
    assert abs(np.load("x.npy") - x).max() < 1e-11


@pytest.mark.parametrize("a", [exchanges(N, 0), exchanges(N, 1e-300), wilkinson(N)])
def test_a_band_that_needs_pivoting_is_solved(ordlu, a):
    x = np.random.default_rng(0).normal(size=N)
    ordlu("solve", coordinates(a), a @ x, "--output", "x.npy")
    assert abs(np.load("x.npy")[:, 0] - x).max() < 1e-12


def test_a_band_that_needs_pivoting_and_does_not_fit_dense(ordlu):
    a = wilkinson(HUGE)
    report = ordlu.report("solve", coordinates(a), a @ np.sin(np.arange(HUGE)), status=1)
    assert "dgbsv" in report
    assert "even with pivoting" not in report


def test_what_fits_neither_storage_is_refused_with_both_sizes(ordlu):
    n = 10**6
    ring = f"%%MatrixMarket matrix coordinate real general\n{n} {n} 2\n1 1 1\n{n // 2} 1 1\n"
    message = ordlu.error("factor", "-", input=ring)
    assert "1.6e+04 GB if it is stored dense, or 8000 GB as a band of 500000 diagonals" in message
    assert "reorders" in message


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("1 1 x\n0 1 1\n", ':3: the value is "x"'),
        ("1 1 1\n301 1 1\n", ':4: the row index is "301"'),
        ("1 1 1\n", "it ends after 1 of 2 entries"),
        ("1 1 1\n2 2 1\n300 1 1\n", "more entries follow"),
        ("2 1 1\n1 2 1\n", "its mirror image"),
    ],
)
def test_the_first_fault_in_a_band_is_reported(ordlu, body, expected):
    start = f"%%MatrixMarket matrix coordinate real symmetric\n{N} {N} 2\n"
    assert expected in ordlu.error("factor", "-", input=start + body)
