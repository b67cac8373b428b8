import os
import subprocess
from typing import NamedTuple

import numpy as np
import pytest


class Table(NamedTuple):
    values: np.ndarray
    row_names: list
    column_names: list


class Files:
    """Runs io_convert in a folder of its own."""

    def __init__(self, folder):
        self.folder = folder

    def convert(self, source, target, flags="", **options):
        command = [os.environ["IO_CONVERT"], source, target, *flags.split()]
        return subprocess.run(command, cwd=self.folder, capture_output=True, timeout=60, **options)

    def _read(self, content, flags, name):
        data = content.encode() if isinstance(content, str) else content
        if name == "-":
            return self.convert(name, "out.npy", flags, input=data)
        (self.folder / name).write_bytes(data)
        return self.convert(name, "out.npy", flags)

    def read(self, content, flags="", name="in"):
        done = self._read(content, flags, name)
        assert done.returncode == 0, done.stderr
        lines = done.stdout.decode().splitlines()
        names = ([line[1:] for line in lines if line[0] == tag] for tag in "rc")
        return Table(np.load(self.folder / "out.npy"), *names)

    def refusal(self, content, flags="", name="in"):
        done = self._read(content, flags, name)
        assert done.returncode == 2, done
        assert not (self.folder / "out.npy").exists()
        return done.stderr.decode()


@pytest.fixture
def files(tmp_path):
    return Files(tmp_path)
