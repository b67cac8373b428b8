"""Ways of choosing the BLAS and MPI. `./dev test-variant` builds and runs some of them."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[2]
SYSTEM = Path(os.environ["SYSTEM_LIBRARIES"])


def configure(build, *options):
    command = ["cmake", "-S", SOURCE, "-B", build, "-DORDLU_FORTRAN=OFF", *options]
    return subprocess.run(command, capture_output=True, text=True, timeout=120)


@pytest.mark.skipif(not (SYSTEM / "libopenblas.a").exists(), reason="needs a static OpenBLAS")
def test_static_blas_of_any_width(tmp_path):
    done = configure(tmp_path, "-DBLA_STATIC=ON", "-DBLA_SIZEOF_INTEGER=ANY")
    assert done.returncode == 0, done.stderr
    assert "libopenblas.a" in done.stdout
    assert "ORDLU_INT_BITS 32" in (tmp_path / "include/ordlu_config.h").read_text()


@pytest.mark.skipif(
    not all(shutil.which(f"mpicc.{family}") for family in ("mpich", "openmpi")),
    reason="needs both families of MPI",
)
@pytest.mark.parametrize(("family", "other"), [("mpich", "openmpi"), ("openmpi", "mpich")])
def test_scalapack_follows_the_mpi(tmp_path, family, other):
    assert (
        configure(tmp_path, "-DORDLU_MPI=ON", f"-DMPI_EXECUTABLE_SUFFIX=.{family}").returncode == 0
    )
    assert f"libscalapack-{family}.so" in (tmp_path / "CMakeCache.txt").read_text()
    mixed = configure(tmp_path, f"-DORDLU_SCALAPACK_LIBRARY={SYSTEM}/libscalapack-{other}.so")
    assert mixed.returncode != 0
    assert "was built for" in " ".join(mixed.stderr.split())
