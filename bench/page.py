"""Generates the figures of the manual from the rows of the CSV file."""

import re
from pathlib import Path

import plot
import rows
import tables


def write_blocks(page: Path, blocks: dict[str, str]) -> None:
    """Each block lies between `<!-- NAME -->` and `<!-- /NAME -->`, if the page has them."""
    text = page.read_text()
    for name, body in blocks.items():
        if marked := re.search(rf"<!-- {name} -->\n(.*?)<!-- /{name} -->", text, re.DOTALL):
            text = f"{text[: marked.start(1)]}\n{body}\n\n{text[marked.end(1) :]}"
    page.write_text(text)


def redraw(page: Path) -> None:
    """Rewrites the page's tables, its plots, and the headline of the README above its folder."""
    measured = rows.read(page.with_suffix(".csv"))
    plot.draw(measured, page.with_suffix(".svg"))
    blocks = {name: make(measured) for name, make in tables.PAGE_BLOCKS.items()}
    cores = page.with_name(f"{page.stem}-cores.svg")
    if plot.draw_emulation(measured, cores):
        blocks["emulation"] = f"![Emulated speed-up against cores]({cores.name})"
    write_blocks(page, blocks)
    readme = page.resolve().parent.parent / "README.md"
    if readme.exists():
        write_blocks(readme, {"headline": tables.headline(measured)})
