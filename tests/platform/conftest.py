"""Builds with other options that compile nothing: they link the objects of the main build."""

import re
import subprocess

import pytest
from programs import BUILD, SOURCE


class Variant:
    def __init__(self, folder):
        self.folder = folder

    def try_to_configure(self, *options, source=SOURCE):
        command = ["cmake", "-S", source, "-B", self.folder, "-G", "Ninja"]
        command += ["-DORDLU_FORTRAN=OFF", "-DORDLU_CLI=OFF"]
        # What the main build found out about the compiler saves time.
        known = r"^(?:ORDLU_INTRINSICS_|ORDLU_X86_|ORDLU_TEST_SKIPS_|OpenMP_).*=.*"
        cache = (BUILD / "CMakeCache.txt").read_text()
        command += [
            f"-D{line}" for line in re.findall(known, cache, re.M) if "ADVANCED" not in line
        ]
        return subprocess.run([*command, *options], capture_output=True, text=True, timeout=120)

    def configure(self, *options, **where):
        done = self.try_to_configure(*options, **where)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def commands(self, target):
        listing = ["ninja", "-C", self.folder, "-t", "commands", target]
        return subprocess.check_output(listing, text=True).splitlines()

    def link(self, *targets):
        (self.folder / "lib").mkdir(exist_ok=True)
        every = dict.fromkeys(command for target in targets for command in self.commands(target))
        for command in every:
            if " -c " not in command:
                command = re.sub(r" (\S+\.c\.o)\b", rf" {BUILD}/\1", command)
                subprocess.run(command, shell=True, cwd=self.folder, check=True)


@pytest.fixture
def variant(tmp_path):
    return Variant(tmp_path / "build")
