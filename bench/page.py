"""The generated blocks of a Markdown page, each between `<!-- NAME -->` and `<!-- /NAME -->`."""

import sys
from pathlib import Path


def split(page: Path, name: str) -> tuple[str, str, str]:
    """The text before the block, in it and after it. The markers go with the outer parts."""
    before, opening, rest = page.read_text().partition(f"<!-- {name} -->\n")
    inside, closing, after = rest.partition(f"<!-- /{name} -->")
    if not closing:
        sys.exit(f"{page} has no markers for the block '{name}'")
    return before + opening, inside, closing + after


def read_block(page: Path, name: str) -> str:
    return split(page, name)[1].strip()


def write_block(page: Path, name: str, text: str) -> None:
    before, _, after = split(page, name)
    page.write_text(f"{before}\n{text}\n\n{after}")
