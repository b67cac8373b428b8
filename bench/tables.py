"""Rows as Markdown tables, aligned so that they also read well in a terminal."""

import re
from collections import defaultdict
from collections.abc import Callable

from rows import SETUPS, Row

# The lines of the page's tables: a label, and a pattern for the start of Row.problem.
HEADLINE = {
    "General, n = 32": "dgetrfnp/general/n:32/threads:1",
    "General, n = 1000": "dgetrfnp/general/n:1000/threads:2",
    "General, n = 4000": "dgetrfnp/general/n:4000/threads:2",
    "Rank 400, n = 4000": "dfactor/lowrank/n:4000/",
    "Positive definite, n = 4000": "dfactor/definite/n:4000/",
    "Semidefinite, n = 4000": "dfactor/semidefinite/n:4000/",
    "One system, dominant, n = 4000": "dlinsolve/dominant/n:4000/",
    "Tridiagonal, n = 10000": "dgbtrfnp/dominant/n:10000/band:1/",
    "Half-bandwidth 32, n = 10000": "dgbtrfnp/dominant/n:10000/band:32/",
    "A batch of 8 x 8": "dgetrfnp_batch/dominant/n:8/count:500/",
}
KINDS = {
    "General": "dgetrfnp/general/n:(16|128|500)/threads:1|dgetrfnp/general/n:(1000|4000)/threads:2",
    "General, row-major": "dgetrfnp/general/n:(64|256)/layout:row/",
    "General, with the rank": "dfactor/general/n:(16|128)/threads:1|dfactor/general/n:4000/",
    "General, both on AVX2": "avx2/(dgetrfnp|dfactor)/general/n:(16|128|256)/threads",
    "General, ordlu on MKL": "on_mkl/",
    "A tenth of full rank": "dfactor/lowrank/n:4000/",
    "Pivoted form": "dpivoted/general/n:4000/",
    "Pivoted form, 100000 rows": "dpivoted/general/n:200/",
    "Two-sided form": "dtwo_sided/",
    "Positive definite": r"\w+/definite/",
    "Semidefinite": r"\w+/semidefinite/",
    "Half-bandwidth 512, stored dense": "dgetrfnp/banded/n:4000/band:512/",
    "Blocks of 200": r"\w+/blocks/",
    "Arrow": r"\w+/arrow/",
    "Triangle": r"\w+/lower/",
    "Exact rank, integers": "dexact/integer/",
    "One right-hand side": "dsolve/.*nrhs:1/",
    "100 right-hand sides": "dsolve/.*nrhs:100/",
    "One system, dominant": "dlinsolve/dominant/",
    "One system, Gaussian": "dlinsolve/gaussian/",
    "Batch, as a stack": r"dge\w+_batch/dominant/n:(3|8|16)/count:\d{1,4}/threads",
    "Batch, its index fastest": r"dge\w+_batch/.*count:(2000|222)/layout:lanes",
    "Half-bandwidth 512, in band storage": "dgbtrfnp/.*band:512/threads:2",
    "Tridiagonal batch, as a stack": r"dgbsvnp_batch/.*count:\d+/threads",
    "Tridiagonal batch, its index fastest": "dgbsvnp_batch/.*layout:lanes",
}
PYTHON_KINDS = {
    "One matrix": "lu_factor/dominant/n:\\d+/layout:row",
    "A stack of systems": "lu_factor,lu_solve/",
    "Markov chain": "stationary/",
}
# A label, the peer, and the pattern.
YARDSTICKS = [
    ("DGEMM, for the same flops", "dgemm", "dgetrfnp/general/n:(1000|4000|6000)/threads:2"),
    ("Reading and writing the batch once (64 MB)", "memory", ".*n:8/.*threads:2"),
    ("The same call on one thread", "one_thread", "dgetrfnp/general/n:(256|500|2000)/"),
    ("Not looking for structure", "no_search", ".*/general/"),
    ("The same, where the last entry breaks the symmetry", "no_search", ".*/almost_symmetric/"),
    ("A matrix whose noise is not subnormal", "no_subnormals", ".*/noise/"),
    ("`dgetrfnpi`", "ordlu_dgetrfnpi", ""),
    ("`dgetrfnp`", "ordlu_dgetrfnp", ".*layout:row"),
]
LIBRARIES = {
    "mkl": "MKL",
    "scipy": "SciPy's OpenBLAS",
    "eigen": "Eigen",
    "flame": "libflame",
    "ffpack": "FFPACK",
    "scalapack": "ScaLAPACK",
}


def markdown(header: list[str], lines: list[list[str]]) -> str:
    widths = [max(3, *map(len, column)) for column in zip(header, *lines, strict=True)]
    every = [header, ["-" * width for width in widths], *lines]
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in every)


def figure(ratio: float) -> str:
    """A loss is never rounded up to 1."""
    if ratio < 1:
        return f"{min(ratio, 0.99):.2f}"
    return f"{ratio:.{2 if ratio < 2 else 1 if ratio < 20 else 0}f}"


def peer_name(row: Row) -> str:
    if row.section == "python":
        return row.peer
    prefix, _, routine = row.peer.partition("_")
    return f"{LIBRARIES[prefix]} {routine}" if prefix in LIBRARIES else f"OpenBLAS {row.peer}"


def grouped(rows: list[Row], key: Callable[[Row], object]) -> list[list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return list(groups.values())


def matching(rows: list[Row], pattern: str) -> list[Row]:
    return sorted((row for row in rows if re.match(pattern, row.problem)), key=lambda row: row.n)


def strongest(rows: list[Row]) -> list[Row]:
    """For each problem, the row of the rival that came closest."""
    problems = grouped([row for row in rows if row.is_rival], lambda row: row.problem)
    return [min(rivals, key=lambda row: row.ratio) for rivals in problems]


def ratios(rows: list[Row], details: bool = False) -> str:
    def size(row: Row) -> str:
        shape = row.shape.replace(":", " ").replace("/", ", ")
        return f"{row.n}{'†' * (row.threads > 1)}" + (f" ({shape})" if details and shape else "")

    return "; ".join(f"{size(row)}: **{figure(row.ratio)}**" for row in rows)


def peer_names(rows: list[Row]) -> str:
    return ", ".join(dict.fromkeys(map(peer_name, rows)))


def kinds(rows: list[Row], patterns: dict[str, str]) -> str:
    lines = [
        [label, f"`{group[0].call.replace(',', '`, `')}`", peer_names(group), ratios(group)]
        for label, pattern in patterns.items()
        for group in grouped(strongest(matching(rows, pattern)), lambda row: row.call)
    ]
    return markdown(["Matrix", "Call", "Best peer", "n: ratio"], lines)


def bands(rows: list[Row]) -> str:
    shown = strongest(matching(rows, r"(dgbtr.np|\w+_band)/dominant/n:10000/.*threads:1"))
    shown.sort(key=lambda row: int(row.shape.removeprefix("band:")))
    lines = [
        [
            f"`{group[0].call}`",
            peer_names(group),
            "; ".join(
                f"{row.shape.removeprefix('band:')}: **{figure(row.ratio)}**" for row in group
            ),
        ]
        for group in grouped(shown, lambda row: row.call)
    ]
    return markdown(["Call", "Best peer", "Half-bandwidth: ratio"], lines)


def release(rows: list[Row]) -> str:
    lines = [
        [group[0].family, f"`{group[0].call}`", ratios(group, details=True)]
        for group in grouped(
            [row for row in rows if row.peer == "release"], lambda row: (row.call, row.family)
        )
    ]
    return markdown(["Matrix", "Call", "n: ratio"], lines)


def losses(rows: list[Row]) -> str:
    def kind(row: Row) -> str:
        return row.family + (f" ({row.section})" if row.section in SETUPS else "")

    lost = [row for row in strongest(rows) if not row.ratio >= 1]
    lines = [
        [kind(group[0]), f"`{group[0].call}`", peer_names(group), ratios(group, details=True)]
        for group in grouped(lost, lambda row: (kind(row), row.call))
    ]
    targets = [row for row in rows if row.target]
    met = sum(not row.missed for row in targets)
    summary = f"{met} of the {len(targets)} cases that have a target meet it."
    return f"{markdown(['Matrix', 'Call', 'Best peer', 'n: ratio'], lines)}\n\n{summary}"


def yardsticks(rows: list[Row]) -> str:
    lines = [
        [f"`{group[0].call}`", label, ratios(group)]
        for label, peer, pattern in YARDSTICKS
        for group in grouped(
            matching([row for row in rows if row.peer == peer], pattern), lambda row: row.call
        )
    ]
    return markdown(["Call", "Beside", "n: ratio"], lines)


def conditions(rows: list[Row]) -> str:
    """Sections can be measured at different times, so this names every setting that occurs."""
    usual = [row for row in rows if row.section not in SETUPS]
    facts = {
        "Processor": [row.processor for row in rows],
        "ordlu": [row.build for row in usual],
        "Peers": [row.peer_version for row in usual],
    }
    return "\n".join(
        f"- **{name}:** {'; '.join(filter(None, dict.fromkeys(values)))}."
        for name, values in facts.items()
    )


def headline(rows: list[Row]) -> str:
    def cell(rivals: list[Row], library: str) -> str:
        best = strongest([row for row in rivals if peer_name(row).startswith(library)])
        return "".join(f"**{figure(row.ratio)}** ({peer_name(row).split()[-1]})" for row in best)

    lines = [
        [
            label,
            f"`ordlu_{rivals[0].call}`",
            str(rivals[0].threads),
            cell(rivals, "MKL"),
            cell(rivals, "OpenBLAS"),
        ]
        for label, pattern in HEADLINE.items()
        if (rivals := [row for row in matching(rows, pattern) if row.is_rival])
    ]
    header = ["Matrix", "Call", "Threads", "Ratio to MKL", "Ratio to OpenBLAS"]
    return (
        "Each number is a ratio: the time of the routine in brackets, divided by ordlu's.\n"
        f"Higher is better, and above 1 ordlu is faster.\n\n{markdown(header, lines)}"
    )


def in_full(rows: list[Row]) -> str:
    def line(row: Row) -> list[str]:
        quartiles = f"{row.ratio_q1:.3g}-{row.ratio_q3:.3g} ({row.pairs})"
        target = f"{row.target:.3g}: {'MISSED' if row.missed else 'met'}" if row.target else ""
        return [
            row.problem,
            row.peer,
            f"{1e3 * row.seconds:.4g}",
            f"{row.ratio:.3g}",
            quartiles if row.pairs else row.peer_variant,
            target,
        ]

    header = ["Case", "Peer", "ordlu, ms", "Ratio", "Quartiles (pairs)", "Target"]
    return markdown(header, list(map(line, rows)))


PAGE_BLOCKS: dict[str, Callable[[list[Row]], str]] = {
    "kinds": lambda rows: kinds(rows, KINDS),
    "python": lambda rows: kinds(rows, PYTHON_KINDS),
    "bands": bands,
    "release": release,
    "losses": losses,
    "yardsticks": yardsticks,
    "conditions": conditions,
}
