"""Writes the learning curve as a CSV table and as a PNG plot."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path

from pokerdojo.runtime.files.writing import atomic_file, write_atomically
from pokerdojo.training.core.method import Figures, Panel

_MOST_MARKERS = 30


def write_curve_table(path: Path, curve: Sequence[Figures], unit: str) -> None:
    text = io.StringIO()
    table = csv.DictWriter(text, [unit, "seconds", *_figure_names(curve, unit)], lineterminator="\n")
    table.writeheader()
    table.writerows(curve)
    write_atomically(path, text.getvalue())


def draw_curve(path: Path, curve: Sequence[Figures], unit: str, title: str, panels: Sequence[Panel]) -> None:
    from matplotlib.figure import Figure

    names = _figure_names(curve, unit)
    panels = [panel for panel in panels if set(panel.figures) & set(names)]
    panels = panels or [Panel(name.replace("_", " "), [name]) for name in names]
    picture = Figure(figsize=(8, 1.6 + 2.2 * len(panels)), dpi=120, layout="constrained")
    picture.suptitle(title, parse_math=False)
    rows = picture.subplots(len(panels), squeeze=False, sharex=True)[:, 0]
    for axes, panel in zip(rows, panels, strict=True):
        for name in panel.figures:
            if points := [(point[unit], point[name]) for point in curve if name in point]:
                marker = "." if len(points) <= _MOST_MARKERS else ""
                axes.plot(*zip(*points, strict=True), marker=marker, label=name.replace("_", " "))
        if panel.logarithmic and any(point.get(name, 0) > 0 for point in curve for name in panel.figures):
            axes.set_yscale("log")
        if len(axes.lines) > 1:
            axes.legend(frameon=False)
        axes.set_ylabel(panel.label)
        axes.grid(alpha=0.25)
        axes.spines[["top", "right"]].set_visible(False)
    rows[-1].set_xlabel(unit)
    with atomic_file(path) as file:
        picture.savefig(file, format="png")


def _figure_names(curve: Sequence[Figures], unit: str) -> list[str]:
    return list(dict.fromkeys(name for point in curve for name in point if name not in (unit, "seconds")))
