"""Draws GFLOP/s against n, on one thread and on two."""

import statistics
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from rows import Row

PANELS = {1: "One thread", 2: "Two threads"}
OURS: dict[str, Any] = {"label": "ordlu_dgetrfnp", "color": "#0072b2", "marker": "o", "lw": 2.2}
PEERS: dict[str, dict[str, Any]] = {
    "mkl_dgetrfnp": {"label": "MKL dgetrfnp", "color": "#009e73", "marker": "^"},
    "mkl_dgetrf": {"label": "MKL dgetrf", "color": "#cc79a7", "marker": "v"},
    "dgetrf": {"label": "OpenBLAS dgetrf", "color": "#d55e00", "marker": "s"},
    "dgemm": {"label": "OpenBLAS dgemm", "color": "#666666", "linestyle": "--"},
}


def is_plotted(row: Row) -> bool:
    return row.section in ("floors", "sweep") and row.call == "dgetrfnp"


def draw(measured: list[Row], path: Path) -> None:
    """A peer is drawn at ordlu's rate over their ratio, which a slow spell does not change."""
    plotted = sorted(filter(is_plotted, measured), key=lambda row: row.n)
    if not plotted:
        return
    figure = Figure(figsize=(9, 3.8), layout="constrained")
    panels = figure.subplots(1, len(PANELS), sharey=True)
    for axes, (threads, title) in zip(panels, PANELS.items(), strict=True):
        shown = [row for row in plotted if row.threads == threads]
        sizes = sorted({row.n for row in shown})
        rate = {n: statistics.median(row.gflops for row in shown if row.n == n) for n in sizes}
        axes.plot(sizes, list(rate.values()), markersize=4, zorder=3, **OURS)
        for peer, style in PEERS.items():
            points = {row.n: rate[row.n] / row.ratio for row in shown if row.peer == peer}
            axes.plot(list(points), list(points.values()), markersize=4, **style)
        axes.set(title=title, xlabel="n", xscale="log")
        axes.set_xticks(sizes, [str(n) for n in sizes])
        axes.minorticks_off()
        axes.grid(alpha=0.25)
        axes.spines[["top", "right"]].set_visible(False)
    panels[0].set(ylabel="GFLOP/s", ylim=(0, None))
    panels[0].legend(frameon=False, loc="upper left", fontsize=9)
    figure.suptitle(plotted[0].processor, fontsize=9, color="#666666")
    # With no date and fixed ids, the same figures give the same file.
    with matplotlib.rc_context({"svg.hashsalt": "ordlu", "svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None})
