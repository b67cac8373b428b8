"""Runs the command that $ORDLU names, in a folder of the test's own."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest


def refuse_constant(name):
    raise AssertionError(f"{name} is not JSON")


class Command:
    def __init__(self):
        self.path = str(Path(os.environ["ORDLU"]).resolve())

    def __call__(self, *words, status=0, **options):
        """An array or a list among the words is saved as inputN.npy, N being its place."""
        arguments = [self.path]
        for place, word in enumerate(words):
            if isinstance(word, np.ndarray | list):
                np.save(f"input{place}.npy", word)
                word = f"input{place}.npy"
            arguments.append(word)
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        done = subprocess.run(arguments, encoding="utf-8", timeout=60, check=False, **options)
        assert status in (None, done.returncode), (done.stdout, done.stderr)
        assert bool(done.stderr) == (done.returncode == 2), done.stderr
        return done

    def report(self, *words, **options):
        return self(*words, **options).stdout

    def json(self, *words, **options):
        return json.loads(self.report(*words, "--json", **options), parse_constant=refuse_constant)

    def error(self, *words, **options):
        done = self(*words, status=2, **options)
        assert not done.stdout
        assert done.stderr.startswith("ordlu: ")
        return done.stderr


@pytest.fixture
def ordlu(tmp_path, monkeypatch):
    command = Command()
    monkeypatch.chdir(tmp_path)
    return command


@pytest.fixture(params=["float32", "float64", "complex64", "complex128"])
def dtype(request):
    return np.dtype(request.param)


@pytest.fixture
def gaussian(dtype):
    rng = np.random.default_rng(1)

    def draw(*shape):
        imaginary = 1j * rng.normal(size=shape) if dtype.kind == "c" else 0
        return (rng.normal(size=shape) + imaginary).astype(dtype)

    return draw


@pytest.fixture
def people(ordlu):
    """A table whose third column is twice its second."""
    Path("people.csv").write_text(
        "height,weight_kg,weight_lb,age\n170,60,120,30\n180,85,170,41\n165,52,104,27\n175,70,140,65\n"
    )
    return "people.csv"
