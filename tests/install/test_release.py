"""The examples of each release, built against that release's headers, on today's library."""

import os
import subprocess

import pytest
from installed_copy import SOURCE, is_on, run
from manual import pages, portable, programs

RELEASES = {"1.0.0": "0b80427", "1.1.0": "a0881e9"}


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


def examples(release, language):
    found = [p for page in pages(release) if page.name != "mpi.md" for p in programs(page)]
    chosen = [program for program in found if program.language == language]
    assert chosen
    return chosen


def headers(release):
    return [f"-I{release}/include", f"-I{release}/build/include"]


@pytest.mark.parametrize("language", ["c", "cpp", "fortran"])
def test_compiled_examples(installed, release, tmp_path, language):
    if language == "fortran":
        run("gfortran", "-fsyntax-only", release / "build/include/ordlu.f90", cwd=tmp_path)
    for _, text, shown in examples(release, language):
        printed = installed.build_and_run(tmp_path, language, text, headers=headers(release))
        assert portable(printed) == portable(shown) or not shown


@pytest.mark.skipif(not is_on("ORDLU_MPI"), reason="built without MPI")
def test_mpi_example(installed, release, tmp_path):
    page = release / "docs/mpi.md"
    ((_, text, _),) = programs(page)
    libraries = ["-lordlu_mpi", *installed.pkg_config("--libs"), *os.environ["MPI_FLAGS"].split()]
    launcher = [*os.environ["MPI_LAUNCHER"].split(), "4"]
    printed = installed.build_and_run(tmp_path, "c", text, libraries, headers(release), launcher)
    assert f"It prints:\n\n```text\n{printed}```" in page.read_text()


@pytest.mark.skipif("PACKAGE_PYTHON" not in os.environ, reason="the package was not built")
def test_python_examples(release, tmp_path):
    python = [os.environ["PACKAGE_PYTHON"], "-W", "error::RuntimeWarning"]
    for _, program, expected in examples(release, "python"):
        printed = run(*python, "-c", program, cwd=tmp_path)
        assert printed == expected or not expected
