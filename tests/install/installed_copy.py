"""A pytest plugin that installs ordlu outside the checkout, and tools to build against it."""

import os
import subprocess
from pathlib import Path

import pytest
from manual import programs

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["ORDLU_BUILD"])
LAPACK = os.environ["LAPACK_LIBRARIES"].split()

SUFFIXES = {"c": ".c", "cpp": ".cpp", "fortran": ".f90"}
COMPILERS = {
    "c": ["cc", "-std=c11", "-Wall", "-Wextra", "-pedantic", "-Werror"],
    "cpp": ["c++", "-std=c++17", "-Wall", "-Wextra", "-pedantic", "-Werror"],
    "fortran": ["gfortran", "-std=f2018", "-Wall", "-Werror"],
}


def run(*command, cwd=None, **environment):
    done = subprocess.run(
        command, cwd=cwd, env={**os.environ, **environment}, capture_output=True, text=True
    )
    assert done.returncode == 0, f"{command}\n{done.stdout}\n{done.stderr}"
    return done.stdout


def is_on(option):
    return f"\n{option}:BOOL=ON\n" in (BUILD / "CMakeCache.txt").read_text()


def first_example(language):
    """A program that checks its own answer, and calls LAPACK too if it is C or Fortran."""
    return next(p.text for p in programs(SOURCE / "docs/migration.md") if p.language == language)


def write_source(folder, language, text):
    path = folder / f"main{SUFFIXES[language]}"
    path.write_text(text)
    return path


class Installed:
    def __init__(self, prefix):
        self.prefix = prefix
        self.lib = next(prefix.glob("lib*/**/libordlu.so")).parent

    def pkg_config(self, *flags):
        return run("pkg-config", *flags, "ordlu", PKG_CONFIG_PATH=self.lib / "pkgconfig").split()

    def build_and_run(self, folder, language, text, libraries=None, headers=None, launcher=()):
        source = write_source(folder, language, text)
        libraries = libraries or self.pkg_config("--libs")
        headers = headers or self.pkg_config("--cflags")
        lapacke = ["-llapacke"] if "<lapacke.h>" in text else []
        flags = [*headers, *libraries, *lapacke, *LAPACK, "-lm"]
        run(*COMPILERS[language], source, *flags, "-o", "main", cwd=folder)
        return run(*launcher, folder / "main", cwd=folder, LD_LIBRARY_PATH=self.lib)


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """Moved after installing, so that nothing can depend on the prefix."""
    folder = tmp_path_factory.mktemp("installed")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return Installed((folder / "first").rename(folder / "moved"))
