"""The examples of each release, built against that release's headers, on today's library."""

import os
import re
import subprocess

import pytest
from installed_copy import SOURCE, examples, is_on, run

RELEASES = {"1.0.0": "0b80427", "1.1.0": "a0881e9"}
PYTHON_BLOCK = re.compile(r"^```python\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", re.M | re.S)


@pytest.fixture(scope="module", params=RELEASES)
def release(request, tmp_path_factory):
    """Its sources. Configuring them writes its ordlu_config.h and ordlu.f90."""
    folder = tmp_path_factory.mktemp("release")
    archive, commit = folder / "release.tar", RELEASES[request.param]
    if subprocess.run(["git", "archive", "--output", archive, commit], cwd=SOURCE).returncode:
        pytest.skip(f"release {request.param} is {commit}, which only a full git clone holds")
    run("tar", "-xf", archive, cwd=folder)
    run("cmake", "-S", folder, "-B", folder / "build", "-DORDLU_FORTRAN=OFF", "-DORDLU_CLI=OFF")
    return folder


def pages(release):
    return [release / "README.md", *sorted(release.glob("docs/*.md"))]


def headers(release):
    return [f"-I{release}/include", f"-I{release}/build/include"]


@pytest.mark.parametrize("language", ["c", "cpp", "fortran"])
def test_compiled_examples(installed, release, tmp_path, language):
    blocks = [block for page in pages(release) if page.name != "mpi.md" for block in examples(page)]
    programs = [text for name, text in blocks if name == language]
    assert programs
    if language == "fortran":
        run("gfortran", "-fsyntax-only", release / "build/include/ordlu.f90", cwd=tmp_path)
    for text in programs:
        installed.build_and_run(tmp_path, language, text, headers=headers(release))


@pytest.mark.skipif(not is_on("ORDLU_MPI"), reason="built without MPI")
def test_mpi_example(installed, release, tmp_path):
    page = release / "docs/mpi.md"
    ((_, text),) = examples(page)
    libraries = ["-lordlu_mpi", *installed.pkg_config("--libs"), *os.environ["MPI_FLAGS"].split()]
    launcher = [*os.environ["MPI_LAUNCHER"].split(), "4"]
    printed = installed.build_and_run(tmp_path, "c", text, libraries, headers(release), launcher)
    assert f"It prints:\n\n```text\n{printed}```" in page.read_text()


@pytest.mark.skipif("PACKAGE_PYTHON" not in os.environ, reason="the package was not built")
def test_python_examples(release, tmp_path):
    blocks = [block for page in pages(release) for block in PYTHON_BLOCK.findall(page.read_text())]
    assert blocks
    python = [os.environ["PACKAGE_PYTHON"], "-W", "error::RuntimeWarning"]
    for program, expected in blocks:
        printed = run(*python, "-c", program, cwd=tmp_path)
        assert printed == expected or not expected
