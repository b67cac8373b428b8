"""Ways of choosing the compiler's flags, the BLAS and MPI. `./dev test-variant` runs some."""

import os
import shutil
import subprocess
import sys

import pytest
from programs import BUILD, SOURCE, SYSTEM, installed


def output(*command, **options):
    return subprocess.check_output(command, text=True, timeout=120, **options)


def int_bits(folder):
    return int((folder / "include/ordlu_config.h").read_text().split("ORDLU_INT_BITS ")[1][:2])


def test_static_blas_of_any_width(variant):
    installed(SYSTEM / "libopenblas.a")
    assert "libopenblas.a" in variant.configure("-DBLA_STATIC=ON", "-DBLA_SIZEOF_INTEGER=ANY")
    assert int_bits(variant.folder) == 32


def test_the_blas_itself_shows_its_width(variant):
    variant.configure(f"-DBLAS_LIBRARIES={installed(SYSTEM / 'libopenblas64.so')}")
    assert int_bits(variant.folder) == 64


@pytest.mark.skipif("MKL_LIBRARY" not in os.environ, reason="./dev test-mkl runs this")
@pytest.mark.parametrize(("layer", "bits"), [("lp64", 32), ("ilp64", 64)])
def test_the_layers_of_mkl(variant, layer, bits):
    parts = [f"intel_{layer}", "sequential", "core"]
    libraries = [os.environ["MKL_LIBRARY"].replace("mkl_rt", f"mkl_{part}") for part in parts]
    variant.configure(f"-DBLAS_LIBRARIES={';'.join(libraries)}")
    assert int_bits(variant.folder) == bits


@pytest.mark.parametrize("imported", [False, True])
def test_the_blas_of_a_parent_project(variant, tmp_path, imported):
    wide = installed(SYSTEM / "libopenblas64.so")
    find = "set(BLA_SIZEOF_INTEGER 8)\nfind_package(BLAS REQUIRED)\nunset(BLA_SIZEOF_INTEGER)"
    if imported:
        find = "add_library(BLAS::BLAS SHARED IMPORTED)\n"
        find += f"set_property(TARGET BLAS::BLAS PROPERTY IMPORTED_LOCATION {wide})"
    start = "cmake_minimum_required(VERSION 3.22)\nproject(parent C)"
    (tmp_path / "CMakeLists.txt").write_text(f"{start}\n{find}\nadd_subdirectory({SOURCE} ordlu)")
    variant.configure("-DORDLU_INSTALL=ON", source=tmp_path)
    assert int_bits(variant.folder / "ordlu") == 64
    assert "-lopenblas64" in (variant.folder / "ordlu/ordlu.pc").read_text()


@pytest.mark.parametrize(
    "flags", ["-Ofast", "-ffast-math -ffinite-math-only -funsafe-math-optimizations"]
)
def test_fast_math_is_undone(variant, flags):
    places = ["CMAKE_C_FLAGS", "CMAKE_C_FLAGS_RELEASE", "CMAKE_SHARED_LINKER_FLAGS"]
    variant.configure(*(f"-D{place}={flags}" for place in places))
    (command, *_) = (line for line in variant.commands("ordlu") if "ORDLU_SCALAR_D" in line)
    macros = output(command.split(" -MD ")[0] + " -dM -E -xc /dev/null", shell=True)
    for unsafe in ("FAST_MATH", "FINITE_MATH_ONLY__ 1", "ASSOCIATIVE", "IEC_559_COMPLEX 0"):
        assert unsafe not in macros
    variant.link("ordlu")
    load = f"import ctypes; ctypes.CDLL('{variant.folder}/lib/libordlu.so')"
    assert (
        output(sys.executable, "-c", f"{load}; x = 2.0**-1020; print(x / 16 * 16 == x)") == "True\n"
    )


def test_an_installed_copy_keeps_to_its_blas(variant, tmp_path):
    own = tmp_path / "blas"
    own.mkdir()
    for name in ("libopenblas.so", "libopenblas.so.0"):
        (own / name).symlink_to(installed(SYSTEM / "openblas-serial/libopenblas.so.0"))
    variant.configure(f"-DBLAS_LIBRARIES={own}/libopenblas.so", "-DORDLU_LAPACK=OFF")
    variant.link("ordlu", "ordlu_static")
    output("cmake", "--install", variant.folder, "--prefix", tmp_path / "prefix")
    (library,) = tmp_path.glob("prefix/**/libordlu.so")
    assert f"{own}/libopenblas.so.0" in output("ldd", library, env={"PATH": os.environ["PATH"]})
    assert f"-rpath,{own}" in (library.parent / "pkgconfig/ordlu.pc").read_text()


needs_both_mpis = pytest.mark.skipif(
    not all(shutil.which(f"mpicc.{family}") for family in ("mpich", "openmpi")),
    reason="needs both families of MPI",
)


@needs_both_mpis
@pytest.mark.parametrize(("family", "other"), [("mpich", "openmpi"), ("openmpi", "mpich")])
def test_scalapack_follows_the_mpi(variant, family, other):
    variant.configure("-DORDLU_MPI=ON", f"-DMPI_EXECUTABLE_SUFFIX=.{family}")
    assert f"libscalapack-{family}.so" in (variant.folder / "CMakeCache.txt").read_text()
    libraries = f"{SYSTEM}/libm.so.6;{SYSTEM}/libscalapack-{other}.so"
    mixed = variant.try_to_configure(f"-DORDLU_SCALAPACK_LIBRARY={libraries}")
    assert mixed.returncode != 0
    assert "was built for" in " ".join(mixed.stderr.split())


@needs_both_mpis
def test_static_scalapack_and_blacs_serve_from_the_program(variant, tmp_path):
    installed(BUILD / "lib/libordlu_mpi.so")
    here = SOURCE / "tests/platform"
    output("mpicc.openmpi", "-fPIC", "-c", here / "mock_blacs.c", cwd=tmp_path)
    output("ar", "rc", "libblacs.a", "mock_blacs.o", cwd=tmp_path)
    output("ar", "rc", "libscalapack.a", cwd=tmp_path)
    archives = [f"{tmp_path}/libscalapack.a", f"{tmp_path}/libblacs.a"]
    mpi = ["-DORDLU_MPI=ON", "-DMPI_EXECUTABLE_SUFFIX=.openmpi"]
    variant.configure(*mpi, f"-DORDLU_SCALAPACK_LIBRARY={';'.join(archives)}")
    variant.link("ordlu_mpi")
    lib = variant.folder / "lib"
    headers = [f"-I{SOURCE}/include", f"-I{variant.folder}/include"]
    libraries = [f"-L{lib}", f"-Wl,-rpath,{lib}", "-lordlu_mpi", "-lordlu", *archives]
    output("mpicc.openmpi", *headers, here / "one_process.c", *libraries, cwd=tmp_path)
    alone = {"OMPI_MCA_ess_singleton_isolated": "1", "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self"}
    output(tmp_path / "a.out", env=os.environ | alone)
