"""Run every linter over the files that git does not ignore.

usage: lint.py BUILD_FOLDER
"""

from __future__ import annotations

import json
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

Command = list[str]


def project_files(*patterns: str) -> list[str]:
    listing = ["git", "ls-files", "--cached", "--others", "--exclude-standard", "--", *patterns]
    names = subprocess.check_output(listing, text=True).splitlines()
    return [name for name in names if Path(name).exists()]


def distinct_compilations(build: Path) -> list[dict[str, str]]:
    """One compilation of a source for each instruction set and for real and complex scalars.

    Single precision is the same text as double, so it is linted only where double is not built.
    """
    chosen: dict[tuple[str, bool, str], dict[str, str]] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        command = entry["command"]
        is_complex = bool(re.search(r"-DORDLU_SCALAR_[CZ]\b", command))
        key = (entry["file"], is_complex, " ".join(re.findall(r" -m\S+", command)))
        if key not in chosen or re.search(r"-DORDLU_SCALAR_[DZ]\b", command):
            chosen[key] = entry
    return list(chosen.values())


def check_overrides(source: str) -> list[str]:
    """Most checks take minutes on the templates of Eigen and FFPACK."""
    if source.startswith("bench/peers/") and source.endswith(".cpp"):
        return ["--checks=-*,clang-diagnostic-*,misc-definitions-in-headers"]
    return []


def tidy_commands(build: Path, scratch: Path) -> list[Command]:
    """A source that the build skips is linted with the flags of its nearest neighbour."""
    (scratch / "compile_commands.json").write_text(json.dumps(distinct_compilations(build)))
    sources = project_files("*.c", "*.cpp")
    slowest_first = sorted(sources, key=lambda name: not name.endswith(".cpp"))
    tidy = ["clang-tidy", "--quiet", "-p", str(scratch)]
    return [[*tidy, *check_overrides(name), name] for name in slowest_first]


def other_commands() -> list[Command]:
    python_sources = project_files("*.py", "*.pyi", ":!tests")
    return [
        [sys.executable, "-m", "mypy", *python_sources],
        [sys.executable, "-m", "ruff", "check", *project_files("*.py", "*.pyi")],
        ["clang-format", "--dry-run", "--Werror", *project_files("*.[ch]", "*.[ch]pp")],
        [sys.executable, ".ci/layers.py"],
        ["shellcheck", "dev", ".ci/run", *project_files("*.sh")],
    ]


def passes(command: Command) -> bool:
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if done.returncode != 0:
        print(done.stdout, flush=True)
    return done.returncode == 0


def main(build: Path) -> int:
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(os.cpu_count()) as pool:
        verdicts = list(pool.map(passes, other_commands() + tidy_commands(build, Path(scratch))))
    print(f"lint: {verdicts.count(False)} of {len(verdicts)} checks failed")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
