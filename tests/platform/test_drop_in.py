"""How libordlu_lapack finds libordlu, and libordlu's BLAS."""

import os
import shutil
import subprocess

import pytest
from programs import BUILD, SYSTEM, installed, start

HOST = """
#include <stdio.h>
#include <unistd.h>

void dgetrf_(const int *m, const int *n, double *a, const int *lda, int *ipiv, int *info);
const char *ordlu_lapack_load_error(void);

int main(void) {
    double a[] = {1, 4, 2, 10};
    int two = 2, ipiv[2], info;
    if (chdir("/") != 0)
        return 1;
    dgetrf_(&two, &two, a, &two, ipiv, &info);
    printf("%d %g %s", info, a[3], info ? ordlu_lapack_load_error() : "");
    return !info && ordlu_lapack_load_error();
}
"""


@pytest.fixture
def lib(tmp_path):
    """Both libraries, where neither a run path nor the system's search leads."""
    folder = tmp_path / "lib"
    folder.mkdir()
    shutil.copy(BUILD / "lib/libordlu.so.1", folder)
    drop_in = installed(BUILD / "lib/libordlu_lapack.so.1").read_bytes()
    run_path = bytes(BUILD / "lib")
    (folder / "libordlu_lapack.so.1").write_bytes(drop_in.replace(run_path, run_path[:-1] + b"-"))
    return folder


def run_host(lib, *flags, **environment):
    program = lib.parent / "host"
    command = [os.environ["CC"], "-xc", "-", f"-L{lib}", "-l:libordlu_lapack.so.1", *flags]
    subprocess.run([*command, "-o", program], input=HOST, text=True, check=True)
    done = start(program=program, **environment)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_in_a_program_with_the_address_sanitizer(lib):
    flags = [f"-Wl,-rpath,{lib}", "-fsanitize=address"]
    assert run_host(lib, *flags, ASAN_OPTIONS="detect_leaks=0") == "0 2 "


def test_after_the_program_has_left_its_folder(lib, monkeypatch):
    monkeypatch.chdir(lib.parent)
    assert run_host(lib, LD_LIBRARY_PATH="lib") == "0 2 "


def test_a_missing_blas_is_named_or_found_on_the_programs_run_path(lib, tmp_path):
    library = lib / "libordlu.so.1"
    library.write_bytes(library.read_bytes().replace(b"libopenblas.so.0", b"libhomeblas.so.0"))
    flags = [f"-Wl,--enable-new-dtags,-rpath,{lib}:{tmp_path}/blas"]
    assert run_host(lib, *flags).startswith("-1010 nan libhomeblas.so.0: ")

    blas = installed(SYSTEM / "openblas-serial/libopenblas.so.0").read_bytes()
    (tmp_path / "blas").mkdir()
    renamed = blas.replace(b"libopenblas.so.0", b"libhomeblas.so.0")
    (tmp_path / "blas/libhomeblas.so.0").write_bytes(renamed)
    assert run_host(lib, *flags) == "0 2 "
