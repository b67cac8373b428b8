"""Reads the examples of a manual, with the output that it shows for them."""

import re
from typing import NamedTuple

PROGRAM = re.compile(
    r"^```(c|cpp|fortran|python)\n(.*?)^```\n(?:\n(?:It prints:\n\n)?```text\n(.*?)^```$)?",
    re.M | re.S,
)
ROUNDING_ERROR = re.compile(r"-?\b\d(\.\d+)?e-(1[5-9]|[2-9]\d)\b")


class Program(NamedTuple):
    language: str
    text: str
    shown: str


def pages(root):
    return [root / "README.md", *sorted(root.glob("docs/**/*.md"))]


def programs(page):
    return [Program(*found) for found in PROGRAM.findall(page.read_text())]


def sessions(page):
    """Each console block, as its (command, shown output) pairs."""
    blocks = re.findall(r"^```console\n(.*?)^```$", page.read_text(), re.M | re.S)
    return [re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M) for block in blocks]


def portable(output):
    """The words of each line, less the rounding errors, which depend on the BLAS and kernels."""
    return [line.split() for line in ROUNDING_ERROR.sub("0", output).splitlines()]
