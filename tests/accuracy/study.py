"""Count how often the auto test is right, and print the tables of docs/accuracy.md."""

import argparse
import importlib
import re
import sys
from collections import Counter
from pathlib import Path

import matrices
import numpy as np
from library import Library

ROOT = Path(__file__).resolve().parents[2]
NO_CLEAR_GAP = ["zero_one_product", "graded_pattern"]


def model_families(folder):
    """The families of the design's Python model, where that is present."""
    if not folder.is_dir():
        return []
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(folder))
    model = importlib.import_module("families")

    def low_rank(rng, n):
        return model.low_rank(rng, n, int(rng.integers(1, n)))

    def planted(rng, n):
        m = int(rng.integers(n // 2, 2 * n))
        return model.planted(rng, m, n, int(rng.integers(1, min(m, n))))

    def planted_crossing(rng, n):
        return model.planted(rng, n, n, int(rng.integers(1, n)), crossing=True)

    names = "dominant gaussian badly_scaled scattered collinear_gram laplacian zero_one_product"
    return [low_rank, planted, planted_crossing, *(getattr(model, name) for name in names.split())]


def table(header, rows):
    lines = [header, ["---"] + ["---:"] * (len(header) - 1), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def outcome(verdict, pivots):
    right = verdict is not None and verdict.pivots == set(pivots)
    return right, verdict is not None and verdict.certain


def count_columns(counts):
    """Right, uncertain, and wrong though certain: in double, then in single."""
    return [
        count
        for single in (False, True)
        for count in (
            counts[single, True, True] + counts[single, True, False],
            counts[single, True, False] + counts[single, False, False],
            counts[single, False, True],
        )
    ]


def largest_order(seed):
    return 700 if seed % 10 == 0 else 300


def structured_table(library, families, seeds):
    rows, total = [], Counter()
    for family in sorted(families, key=lambda family: family.__name__ in NO_CLEAR_GAP):
        counts = Counter()
        for seed in seeds:
            a, pivots = matrices.draw(family, seed, largest_order(seed))
            for single in (False, True):
                right, certain = outcome(library.factor(matrices.in_precision(a, single)), pivots)
                counts[single, right, certain] += 1
                if certain and not right:
                    print("wrong though certain:", family.__name__, seed, single, file=sys.stderr)
        name = family.__name__.replace("_", " ")
        rows.append([name, len(seeds), *count_columns(counts)])
        if family.__name__ not in NO_CLEAR_GAP:
            total += counts
    clear = sum(family.__name__ not in NO_CLEAR_GAP for family in families)
    rows.insert(clear, ["**All with a clear gap**", clear * len(seeds), *count_columns(total)])
    kinds = ("right", "uncertain", "wrong though certain")
    header = [f"{precision}: {kind}" for precision in ("Double", "Single") for kind in kinds]
    return table(["Family", "Matrices", *header], rows)


def definite_table(library, seeds):
    rows = []
    for family in matrices.DEFINITE:
        drawn = (matrices.draw(family, seed, largest_order(seed)) for seed in seeds)
        pairs = [
            [library.factor(matrices.in_precision(a, single), True) for single in (False, True)]
            for a in drawn
        ]
        row = [family.__name__.replace("_", " "), len(seeds)]
        for verdicts in zip(*pairs, strict=True):
            factored = [v.residual for v in verdicts if v is not None and all(v.forms)]
            row += [len(seeds) - len(factored), f"{np.max(factored):.0e}"]
        rows.append(row)
    kinds = ("refused in any form", "largest residual")
    header = [f"{precision}: {kind}" for precision in ("Double", "Single") for kind in kinds]
    return table(["Family", "Matrices", *header], rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", help="path of libordlu.so")
    parser.add_argument("--model", type=Path, default=ROOT.parent / "shared" / "model")
    parser.add_argument("--first-seed", type=int, default=10_000)
    parser.add_argument("--count", type=int, default=200, help="matrices in each family")
    parser.add_argument("--write", action="store_true", help="update docs/accuracy.md")
    arguments = parser.parse_args()
    library = Library(arguments.library)
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.count)
    families = [*model_families(arguments.model), *matrices.STRUCTURED, matrices.graded_pattern]
    tables = {
        "structured": structured_table(library, families, seeds),
        "definite": definite_table(library, seeds),
    }
    print("\n\n".join(tables.values()))
    if arguments.write:
        page = ROOT / "docs" / "accuracy.md"
        text = page.read_text()
        for name, body in tables.items():
            marked = rf"(<!-- begin {name} -->\n).*?(<!-- end {name} -->)"
            text = re.sub(marked, rf"\1{body}\n\2", text, flags=re.DOTALL)
        page.write_text(text)


if __name__ == "__main__":
    main()
