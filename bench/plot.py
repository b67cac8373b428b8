"""Draws GFLOP/s against n, and the emulated speed-up against cores."""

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
EMULATED_ORDERS = [4000, 8000]
EMULATED: dict[tuple[str, str], dict[str, Any]] = {
    ("dgetrfnp", "dominant"): {"label": "dgetrfnp", "color": "#0072b2", "marker": "o"},
    ("dgetrfnp", "definite"): {"label": "dgetrfnp, definite", "color": "#009e73", "marker": "^"},
    ("dfactor", "repeated"): {"label": "dfactor, singular", "color": "#d55e00", "marker": "s"},
    ("dpivoted", "dominant"): {"label": "dfactor, pivoted", "color": "#cc79a7", "marker": "v"},
    ("dlinsolve", "dominant"): {"label": "dlinsolve", "color": "#e69f00", "marker": "D"},
}


def save(figure: Figure, caption: str, path: Path) -> None:
    for axes in figure.axes:
        axes.grid(alpha=0.25)
        axes.spines[["top", "right"]].set_visible(False)
    figure.axes[0].legend(frameon=False, loc="upper left", fontsize=9)
    figure.suptitle(caption, fontsize=9, color="#666666")
    # With no date and fixed ids, the same figures give the same file.
    with matplotlib.rc_context({"svg.hashsalt": "ordlu", "svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None})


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
    panels[0].set(ylabel="GFLOP/s", ylim=(0, None))
    save(figure, plotted[0].processor, path)


def draw_emulation(measured: list[Row], path: Path) -> bool:
    """Returns whether there was anything to draw."""
    plotted = [row for row in measured if row.section == "emulation"]
    if not plotted:
        return False
    cores = sorted({1, *(row.threads for row in plotted)})
    figure = Figure(figsize=(9, 3.8), layout="constrained")
    panels = figure.subplots(1, len(EMULATED_ORDERS), sharey=True)
    for axes, n in zip(panels, EMULATED_ORDERS, strict=True):
        axes.plot(cores, cores, label="perfect", color="#666666", linestyle="--")
        for kind, style in EMULATED.items():
            shown = [row for row in plotted if row.n == n and (row.call, row.family) == kind]
            points = sorted([(1, 1.0), *((row.threads, row.ratio) for row in shown)])
            axes.plot(*zip(*points, strict=True), markersize=4, **style)
        axes.set(title=f"n = {n}", xlabel="Emulated cores", xticks=cores)
    panels[0].set(ylabel="Speed-up over one thread", ylim=(0, None))
    save(figure, f"An emulation on one core of {plotted[0].processor}", path)
    return True
