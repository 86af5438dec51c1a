"""Draws the picture of the standings from the JSON of a league: the cross-table, in the order of the run-off."""

import argparse
import json
from pathlib import Path

import numpy as np
from matplotlib.colors import SymLogNorm
from matplotlib.figure import Figure

STRONGEST_COLOUR = 3000  # mbb per hand


def draw(result: dict, out: Path) -> None:
    names = [name for place in result["instant_run_off"] for name in place]
    pairs = {(pair["name"], pair["opponent"]): pair for pair in result["pairs"]}
    rates = np.array([[pairs[a, b]["mbb_per_hand"] if a != b else np.nan for b in names] for a in names])
    figure = Figure(figsize=(10, 6.4), layout="constrained")
    axes = figure.subplots()
    shade = SymLogNorm(200, vmin=-STRONGEST_COLOUR, vmax=STRONGEST_COLOUR)
    axes.imshow(rates, cmap="RdBu", norm=shade, aspect="auto", alpha=0.6)
    for (a, b), pair in pairs.items():
        text = f"{pair['mbb_per_hand']:+z.0f}"
        text = text if pair["significant"] else f"({text})"
        axes.text(names.index(b), names.index(a), text, ha="center", va="center", fontsize=8)
    axes.set_xticks(range(len(names)), names, rotation=40, ha="left", rotation_mode="anchor")
    axes.set_yticks(range(len(names)), names)
    axes.tick_params(length=0, labeltop=True, labelbottom=False)
    axes.spines[:].set_visible(False)
    axes.set_title("What the row wins from the column, in thousandths of a big blind a hand", loc="left", weight="bold")
    axes.set_xlabel(f"{result['deals']:,} duplicate deals for each pair. Figures in brackets are not significant.")
    figure.savefig(out, dpi=100)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("league", type=Path, help="what `league --json` printed")
    parser.add_argument("picture", type=Path)
    arguments = parser.parse_args()
    draw(json.loads(arguments.league.read_text()), arguments.picture)
