"""Draws GFLOP/s against n, on one thread and on two."""

from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from results import Run

PANELS = {"1": "One thread", "2": "Two threads"}
LINES: dict[str, dict[str, Any]] = {
    "gflops": {"label": "ordlu_dgetrfnp", "color": "#0072b2", "marker": "o", "linewidth": 2.2},
    "gflops_peer": {"label": "OpenBLAS dgetrf", "color": "#d55e00", "marker": "s"},
    "gflops_gemm": {"label": "OpenBLAS dgemm", "color": "#666666", "linestyle": "--"},
}


def draw(sweep: Run, path: Path) -> None:
    figure = Figure(figsize=(9, 3.8), layout="constrained")
    panels = figure.subplots(1, len(PANELS), sharey=True)
    for axes, (threads, title) in zip(panels, PANELS.items(), strict=True):
        results = [result for result in sweep.results if result.fields["threads"] == threads]
        sizes = [int(result.fields["n"]) for result in results]
        for name, style in LINES.items():
            axes.plot(sizes, [result.counters[name] for result in results], markersize=4, **style)
        axes.set(title=title, xlabel="n", xscale="log")
        axes.set_xticks(sizes, [str(n) for n in sizes])
        axes.minorticks_off()
        axes.grid(alpha=0.25)
        axes.spines[["top", "right"]].set_visible(False)
    panels[0].set(ylabel="GFLOP/s", ylim=(0, None))
    panels[0].legend(frameon=False, loc="upper left")
    context = sweep.context
    figure.suptitle(
        f"{context['processor']}, {context['compiler']}, {context['ordlu kernels']} kernels",
        fontsize=9,
        color="#666666",
    )
    # With no date and fixed ids, the same figures give the same file.
    with matplotlib.rc_context({"svg.hashsalt": "ordlu"}):
        figure.savefig(path, metadata={"Date": None})
