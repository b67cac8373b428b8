"""Runs the programs of this folder in a clean environment."""

import os
import resource
import subprocess
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["ORDLU_BUILD"])
SYSTEM = Path(os.environ["SYSTEM_LIBRARIES"])
PROBE = BUILD / "bin/probe"
# The portable kernels leave every update to the BLAS.
CLEAN = {"OMP_WAIT_POLICY": "passive", "ORDLU_KERNELS": "portable"}


def installed(path):
    if not path.exists():
        pytest.skip(f"{path} is not installed")
    return path


def openblas(build):
    return {"LD_LIBRARY_PATH": installed(SYSTEM / f"openblas-{build}/libopenblas.so.0").parent}


def start(*arguments, program=PROBE, limit=None, **environment):
    def set_limit():
        resource.setrlimit(limit[0], (limit[1] * 1024,) * 2)

    return subprocess.run(
        [program, *map(str, arguments)],
        env={name: str(value) for name, value in (CLEAN | environment).items()},
        preexec_fn=set_limit if limit else None,
        capture_output=True,
        text=True,
        timeout=60,
    )


def probe(*arguments, **settings):
    """The hash of the factors, the threads started, and what a mock reports."""
    done = start(*arguments, **settings)
    assert (done.returncode, done.stderr) == (0, ""), done.stdout
    bits, *numbers = done.stdout.split()
    return bits, *map(int, numbers)
