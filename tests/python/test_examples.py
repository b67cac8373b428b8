"""Runs the Python blocks of the docs. A text block right after one is what it must print."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BLOCK = re.compile(r"^```python\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", re.MULTILINE | re.DOTALL)
EXAMPLES = {
    f"{page.name}-{number}": block
    for page in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]
    for number, block in enumerate(BLOCK.findall(page.read_text()), 1)
}


def test_the_manual_has_its_examples():
    assert "python.md-3" in EXAMPLES


@pytest.mark.parametrize("name", EXAMPLES)
def test_example(run_python, name):
    program, expected = EXAMPLES[name]
    printed = run_python(program)
    assert printed == expected or not expected
