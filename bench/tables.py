"""Results as Markdown tables, aligned so that they also read well in a terminal."""

from collections.abc import Callable

from results import Result, Run

MET, MISSED, LOSS = "met", "**missed**", "**loss**"

# The share of the GEMM rate to aim for, and the size from which it holds on each thread count.
SHARE_AIM = 0.9
SHARE_AIM_FROM = {"1": 128, "2": 1000}

MACHINE_FACTS = ["processor", "compiler", "ordlu kernels"]
BLAS_FACTS = ["OpenBLAS", "OpenBLAS threading", "OpenBLAS core"]

Columns = dict[str, Callable[[Result], str]]


def markdown(rows: list[list[str]]) -> str:
    """The first row is the header."""
    widths = [max(3, *map(len, column)) for column in zip(*rows, strict=True)]
    lines = [rows[0], ["-" * width for width in widths], *rows[1:]]
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)


def figure(value: float) -> str:
    return f"{value:.0f}" if value >= 99.95 else f"{value:#.3g}"


def counter(name: str, show: Callable[[float], str] = figure) -> Callable[[Result], str]:
    return lambda result: show(result.counters[name])


def size(result: Result) -> str:
    fields = result.fields
    parts = [f"{fields['m']} x {fields['n']}" if "m" in fields else fields["n"]]
    parts += [f"{name} {fields[name]}" for name in ("lda", "nrhs") if name in fields]
    return ", ".join(parts + ["row-major"] * (fields.get("layout") == "row"))


def quartiles(result: Result) -> str:
    low, high, pairs = (result.counters[name] for name in ("ratio_q1", "ratio_q3", "pairs"))
    return f"{figure(low)}-{figure(high)} ({pairs:.0f})" if pairs > 1 else "(1)"


def judge(value: float, target: float) -> str:
    return MET if value >= target else MISSED


def verdict(result: Result) -> str:
    ratio, target = result.counters["ratio"], result.counters["target"]
    words = [f"{target:g}: {judge(ratio, target)}"] if target else []
    return ", ".join(words + [LOSS] * (not ratio >= 1))


def share_verdict(result: Result) -> str:
    if int(result.fields["n"]) < SHARE_AIM_FROM[result.fields["threads"]]:
        return ""
    return f"{SHARE_AIM:.0%}: {judge(result.counters['share'], SHARE_AIM)}"


CASE: Columns = {
    "Call": lambda result: result.call,
    "Peer": lambda result: result.peer,
    "Matrix": lambda result: result.family,
    "Size": size,
    "Threads": lambda result: result.fields["threads"],
}
RATES: Columns = {
    "ordlu GF/s": counter("gflops"),
    "Peer GF/s": counter("gflops_peer"),
    "GEMM GF/s": counter("gflops_gemm"),
    "Ratio": counter("ratio"),
    "Quartiles (pairs)": quartiles,
    "Target": verdict,
}
SECTION_COLUMNS: dict[str, Columns] = {
    "sweep": RATES | {"Share of GEMM": counter("share", "{:.1%}".format), "Aim": share_verdict},
    "model": {
        "Tasks": counter("tasks", "{:.0f}".format),
        "Work, s": counter("work_seconds"),
        "Critical path, s": counter("path_seconds"),
        "Outside tasks, s": counter("outside_seconds"),
        "Work / path (model)": counter("ratio"),
        "Target": verdict,
    },
}


def row(result: Result, measured: Columns) -> list[str]:
    case = [cell(result) for cell in CASE.values()]
    if not result.error:
        return case + [cell(result) for cell in measured.values()]
    reason = "not installed" if result.skipped else f"FAILED: {result.error}"
    return [*case, *[""] * (len(measured) - 1), reason]


def conditions(run: Run) -> str:
    """Tables are regenerated one at a time, so each says what it was measured with."""
    context = run.context
    facts = [context["date"][:10], context["processor"], context["compiler"]]
    facts.append(f"{context['ordlu kernels']} kernels")
    facts += [f"`{name}={context[name]}`" for name in context if name.startswith(("--", "OMP_"))]
    versions = dict.fromkeys(result.peer_version for result in run.results if result.peer_version)
    return "; ".join([*facts, *versions]) + "."


def section_table(section: str, run: Run) -> str:
    measured = SECTION_COLUMNS.get(section, RATES)
    rows = [[*CASE, *measured], *(row(result, measured) for result in run.results)]
    return f"{markdown(rows)}\n\n{conditions(run)}"


def machine_table(run: Run) -> str:
    context = run.context
    caches = [
        f"L{c['level']} {c['size'] >> 10} KiB"
        for c in context["caches"]
        if c["type"] != "Instruction"
    ]
    rows = [[name, context[name]] for name in MACHINE_FACTS + BLAS_FACTS]
    rows[1:1] = [["logical cores", str(context["num_cpus"])], ["data caches", ", ".join(caches)]]
    return markdown([["Part", "Measured with"], *rows])


def summary_table(tables: dict[str, str]) -> str:
    """Counts the verdicts in tables that section_table made."""
    marks = [f": {MET}", MISSED, LOSS, "not installed"]
    rows = [[name, *(str(text.count(mark)) for mark in marks)] for name, text in tables.items()]
    return markdown([["Section", "Targets met", "Targets missed", "Losses", "Not measured"], *rows])
