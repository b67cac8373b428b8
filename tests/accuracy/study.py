"""Count how often the auto test is right, and print the tables of docs/internals/study.md."""

import argparse
import re
import sys
from pathlib import Path

import adverse
import matrices
import numpy as np
from library import GENERAL, PIVOTED, Library

ROOT = Path(__file__).resolve().parents[2]
PRECISIONS = (False, True)
UNCLEAR_IN_ANY_ORDER = [
    matrices.zero_one_product,
    matrices.graded_pattern,
    adverse.tiny_entries,
    adverse.nearly_repeated_rows,
    adverse.transposed_queue,
]
# Growth and sorted rows close the gap only where the rows keep their order.
UNCLEAR_IN_THEIR_ORDER = [
    adverse.tiny_corner,
    adverse.tiny_pivots,
    adverse.trend_with_steps,
    adverse.splines,
    adverse.radial_bases,
    adverse.queue,
]
NO_CLEAR_GAP = {
    GENERAL: [*UNCLEAR_IN_THEIR_ORDER, *UNCLEAR_IN_ANY_ORDER],
    # Beside a row that is 1e20 times larger, the largest entry of a column can be noise.
    PIVOTED: [matrices.heavy_line, *UNCLEAR_IN_ANY_ORDER],
}


def table(header, rows):
    lines = [header, ["---"] + ["---:"] * (len(header) - 1), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def title(family):
    return family.__name__.replace("_", " ")


def largest_order(seed):
    return 700 if seed % 10 == 0 else 300


def draw(family, seed, single):
    if family in adverse.FAMILIES:
        return adverse.draw(family, seed, largest_order(seed), single)
    a, pivots = matrices.draw(family, seed, largest_order(seed))
    return matrices.in_precision(a, single), pivots


def is_right(verdict, pivots, form):
    """The pivoted form, and a family that names no rows, are judged by their columns."""
    if form == PIVOTED or any(row is None for row, _ in pivots):
        return {column for _, column in verdict.pivots} == {column for _, column in pivots}
    return verdict.pivots == set(pivots)


def count(library, family, seeds, form):
    """Rows: right, right and certain, wrong though certain. Columns: double, single."""
    counts = np.zeros((3, 2), int)
    for seed in seeds:
        for single in PRECISIONS:
            a, pivots = draw(family, seed, single)
            if verdict := library.factor(a, form=form):
                right = is_right(verdict, pivots, form)
                lied = verdict.certain and not right
                counts[:, int(single)] += [right, right and verdict.certain, lied]
                if lied:
                    print(f"wrong though certain: {title(family)}", end=", ", file=sys.stderr)
                    print(f"{seed=}, {single=}, {form=}", file=sys.stderr)
    return counts


def structured_table(library, families, seeds, form):
    def row(name, counts):
        return [name, *(f"{double} / {single}" for double, single in counts)]

    rows = []
    for kind, unclear in ("a clear gap", False), ("no clear gap", True):
        chosen = [family for family in families if (family in NO_CLEAR_GAP[form]) == unclear]
        counts = [count(library, family, seeds, form) for family in chosen]
        rows += map(row, map(title, chosen), counts)
        if chosen:
            rows.append(row(f"**All {len(chosen) * len(seeds)} with {kind}**", sum(counts)))
    header = [f"{len(seeds)} of each; double / single", "Right", "Right and certain"]
    return table([*header, "Wrong though certain"], rows)


def definite_table(library, seeds):
    rows = []
    for family in matrices.DEFINITE:
        refused, residuals = [], []
        drawn = [matrices.draw(family, seed, largest_order(seed)) for seed in seeds]
        for single in PRECISIONS:
            verdicts = (library.factor(matrices.in_precision(a, single), True) for a in drawn)
            factored = [v.residual for v in verdicts if v is not None and all(v.forms)]
            refused.append(str(len(seeds) - len(factored)))
            residuals.append(f"{np.max(factored):.0e}")
        rows.append([title(family), " / ".join(refused), " / ".join(residuals)])
    header = [f"{len(seeds)} of each; double / single", "Refused in any form", "Largest residual"]
    return table(header, rows)


def main():
    known = [*matrices.STRUCTURED, matrices.zero_one_product, matrices.graded_pattern]
    known += adverse.FAMILIES
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", help="path of libordlu.so")
    parser.add_argument("--first-seed", type=int, default=20_000)
    parser.add_argument("--count", type=int, default=200, help="matrices in each family")
    parser.add_argument("--table", action="append", choices=["structured", "pivoted", "definite"])
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--family", default="", help="a pattern for the families with known pivots")
    choice.add_argument("--write", action="store_true", help="update docs/internals/study.md")
    arguments = parser.parse_args()
    library = Library(arguments.library)
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.count)
    families = [family for family in known if re.search(arguments.family, family.__name__)]
    makers = {
        "structured": lambda: structured_table(library, families, seeds, GENERAL),
        "pivoted": lambda: structured_table(library, families, seeds, PIVOTED),
        "definite": lambda: definite_table(library, seeds),
    }
    tables = {name: makers[name]() for name in arguments.table or makers}
    print("\n\n".join(tables.values()))
    if arguments.write:
        page = ROOT / "docs" / "internals" / "study.md"
        text = page.read_text()
        for name, body in tables.items():
            marked = rf"(<!-- begin {name} -->\n).*?(<!-- end {name} -->)"
            text, found = re.subn(marked, rf"\g<1>{body}\n\2", text, flags=re.DOTALL)
            if not found:
                sys.exit(f"{page} has no <!-- begin {name} --> and <!-- end {name} -->")
        page.write_text(text)


if __name__ == "__main__":
    main()
