"""What `cmake --install` leaves, and programs built on it."""

import json
import re

import pytest
from installed_copy import BUILD, LAPACK, SOURCE, first_example, is_on, run, write_source

CONSUMER = """
cmake_minimum_required(VERSION 3.22)
project(consumer {language})
find_package(ordlu 1.0 REQUIRED)
foreach(library ordlu ordlu_static)
  add_executable(with_${{library}} {source})
  target_link_libraries(with_${{library}} PRIVATE ordlu::${{library}} {lapack})
endforeach()
"""

UNCHANGED_PROGRAM = """
program unchanged
  implicit none
  double precision :: a(2, 2) = reshape([1, 4, 2, 10], [2, 2])
  integer :: ipiv(2), info
  call dgetrf(2, 2, a, 2, ipiv, info)
  print *, info, ipiv
end program
"""


def defined_symbols(library, *flags):
    listing = run("nm", "--defined-only", "--extern-only", *flags, library)
    return set(re.findall(r"^\w+ \w (\S+)$", listing, re.M))


def declared_functions(header):
    return set(re.findall(r"ORDLU_API[^(;]*?(ordlu_\w+)\(", header.read_text()))


def needs_libordlu(program):
    return "libordlu.so" in run("readelf", "--dynamic", program)


def test_shared_library_exports_its_header_and_nothing_else(installed):
    library = installed.lib / "libordlu.so"
    declared = declared_functions(installed.prefix / "include/ordlu.h")
    assert defined_symbols(library, "--dynamic") == declared
    assert "soname: [libordlu.so.1]" in run("readelf", "--dynamic", library)


def test_static_library_defines_only_ordlu_names(installed):
    symbols = defined_symbols(installed.lib / "libordlu.a")
    assert "ordlu_dfactor" in symbols
    # OpenMP gives a critical section's name a prefix.
    assert {name for name in symbols if not re.match(r"(\.gomp\w+)?ordlu_", name)} == set()


@pytest.mark.skipif(not is_on("ORDLU_MPI"), reason="built without MPI")
def test_mpi_library_exports_its_header_and_nothing_else(installed):
    declared = declared_functions(installed.prefix / "include/ordlu_mpi.h")
    assert defined_symbols(installed.lib / "libordlu_mpi.so", "--dynamic") == declared


def test_drop_in_library_exports_the_documented_names(installed):
    fortran = ["?getrf", "mkl_?getrfnp", "mkl_?getrfnpi"]
    fortran += ["?getrfnp_batch_strided", "?getrsnp_batch_strided"]
    lapacke = ["LAPACKE_?getrf", "LAPACKE_mkl_?getrfnp", "LAPACKE_mkl_?getrfnpi"]
    names = fortran + [f"{n}_" for n in fortran] + lapacke + [f"{n}_work" for n in lapacke]
    names += ["?getrfnp_", "?getrfnpi_"]
    names += ["ordlu_lapack_load_error"]
    expected = {name.replace("?", letter) for name in names for letter in "sdcz"}
    expected |= {name.replace("?", letter).upper() for name in fortran for letter in "sdcz"}
    assert defined_symbols(installed.lib / "libordlu_lapack.so", "--dynamic") == expected


def test_fortran_module_matches_the_header(installed):
    header, module = installed.prefix / "include/ordlu.h", installed.prefix / "include/ordlu.f90"
    procedures = re.findall(r"(?:function|subroutine) (ordlu_\w+)\(", module.read_text())
    assert set(procedures) == declared_functions(header)
    constant = re.compile(r"(ORDLU_\w+) = (-?\d+)")
    assert set(constant.findall(module.read_text())) == set(constant.findall(header.read_text()))


def test_no_installed_text_names_the_checkout(installed):
    for pattern in ("*.cmake", "*.pc", "*.h"):
        for path in installed.prefix.rglob(pattern):
            assert str(SOURCE) not in path.read_text()
            assert str(BUILD) not in path.read_text()


@pytest.mark.skipif(not is_on("ORDLU_CLI"), reason="built without the command")
def test_command_runs(installed, tmp_path):
    (tmp_path / "a.csv").write_text("1,2\n2,4\n")
    report = run(installed.prefix / "bin/ordlu", "factor", tmp_path / "a.csv", "--json")
    assert json.loads(report)["rank"] == 1


@pytest.mark.parametrize(("language", "name"), [("c", "C"), ("cpp", "CXX"), ("fortran", "Fortran")])
def test_find_package_from_a_project_of_one_language(installed, tmp_path, language, name):
    source = write_source(tmp_path, language, first_example(language))
    lapack = " ".join(["lapacke", *LAPACK])
    project = CONSUMER.format(language=name, source=source.name, lapack=lapack)
    (tmp_path / "CMakeLists.txt").write_text(project)
    build = tmp_path / "build"
    run("cmake", "-S", tmp_path, "-B", build, f"-DCMAKE_PREFIX_PATH={installed.prefix}")
    run("cmake", "--build", build)
    run(build / "with_ordlu")
    run(build / "with_ordlu_static")
    assert needs_libordlu(build / "with_ordlu")
    assert not needs_libordlu(build / "with_ordlu_static")


def test_pkg_config_links_the_static_library(installed, tmp_path):
    flags = installed.pkg_config("--static", "--libs")
    flags[flags.index("-lordlu")] = "-l:libordlu.a"
    installed.build_and_run(tmp_path, "c", first_example("c"), flags)
    assert not needs_libordlu(tmp_path / "main")


def test_drop_in_library_takes_over_when_linked_first_or_preloaded(installed, tmp_path):
    def info_and_rows(*libraries):
        return installed.build_and_run(tmp_path, "fortran", UNCHANGED_PROGRAM, libraries).split()

    assert info_and_rows(f"-L{installed.lib}", "-lordlu_lapack") == ["0", "1", "2"]
    assert info_and_rows(*LAPACK) == ["0", "2", "2"]
    preloaded = run(tmp_path / "main", LD_PRELOAD=installed.lib / "libordlu_lapack.so")
    assert preloaded.split() == ["0", "1", "2"]


HOST = """
#include <dlfcn.h>
#include <stdio.h>

void xerbla_(const char *routine, const int *argument, size_t length) {
    printf("%.*s %d\\n", (int)length, routine, *argument);
}

void dgetrf_(const int *m, const int *n, double *a, const int *lda, int *ipiv, int *info);

int main(void) {
    double a[] = {1, 4, 2, 10};
    int two = 2, one = 1, ipiv[2], info;
    dgetrf_(&two, &two, a, &one, ipiv, &info);
    dgetrf_(&two, &two, a, &two, ipiv, &info);
    return info != 0 || a[3] != 2 || dlsym(dlopen(NULL, RTLD_NOW), "dgemm_") != NULL;
}
"""


def test_drop_in_library_brings_no_blas_into_view(installed, tmp_path):
    """A plugin would get that BLAS in place of its own."""
    source = write_source(tmp_path, "c", HOST)
    link = [f"-L{installed.lib}", f"-Wl,-rpath,{installed.lib}", "-lordlu_lapack", "-ldl"]
    run("cc", source, *link, "-o", tmp_path / "main")
    assert run(tmp_path / "main") == "DGETRF 4\n"
