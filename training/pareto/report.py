"""The report of `study pareto`: the paper's four figures, with intervals."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from pokerdojo.analysis.report import BarChart, Bars, Line, LineChart, Page, Paragraph, Reference, Section, Table
from pokerdojo.analysis.report.page import Block, SideBySide
from pokerdojo.analysis.statistics import Estimate
from pokerdojo.bots import blocks
from pokerdojo.training.studies import Findings

PARETO, GENETIC, PAIRED = "Pareto", "genetic", "paired"
_UNIT = "mbb a hand"
_MOST_POINTS = 50
_PAPERS_CONVERGENCE = 0.2


class Run(NamedTuple):
    """How the last population did on average against the reference group, and how the winner of its play-off did."""

    population: Estimate
    winner: Estimate
    curve: Sequence[Mapping[str, float]]


Algorithms = Mapping[str, Sequence[Run]]


class Results(NamedTuple):
    """`runs` is by condition, and then by algorithm."""

    runs: Mapping[str, Algorithms]
    head_start: Estimate
    size: Mapping[str, str]
    command: str


class Interval(NamedTuple):
    mean: float
    half_width: float

    @staticmethod
    def over(runs: Sequence[Estimate]) -> "Interval":
        """From run to run, which includes the luck of the deals. One run has only that luck to show."""
        rate = Estimate.of([run.mean for run in runs]) if len(runs) > 1 else runs[0]
        return Interval(rate.mean, rate.student_ci95)

    @property
    def sign(self) -> int:
        """0 unless the whole interval is on one side of zero."""
        return int(np.sign(self.mean)) if abs(self.mean) > self.half_width else 0

    def __str__(self) -> str:
        return f"{self.mean:+z,.0f} ± {self.half_width:,.0f}"


def lead(runs: Sequence[Run], others: Sequence[Run]) -> Interval:
    pairs = ((run.population, other.population) for run, other in zip(runs, others, strict=True))
    gaps = [Estimate(a.mean - b.mean, float(np.hypot(a.error, b.error)), a.samples) for a, b in pairs]
    return Interval.over(gaps)


def verdict(leads: Mapping[str, Interval]) -> str:
    """Of Pareto selection over the genetic algorithm, by condition."""
    words = {1: "beats", -1: "loses to", 0: "cannot be told from"}
    found = {sign: [condition for condition, gap in leads.items() if gap.sign == sign] for sign in words}
    clauses = [f"{words[sign]} the genetic algorithm in: {', '.join(found[sign])}" for sign in words if found[sign]]
    return f"With 95% confidence, Pareto selection {'. It '.join(clauses)}."


def findings(results: Results) -> Findings:
    runs = results.runs
    names = list(next(iter(runs.values())))
    means = {name: [_mean(algorithms[name]) for algorithms in runs.values()] for name in names}
    leads = {condition: lead(algorithms[PARETO], algorithms[GENETIC]) for condition, algorithms in runs.items()}
    headings = ["condition", *names, f"{PARETO} less {GENETIC}"]
    rows = [
        [condition, *map(str, cells)] for condition, *cells in zip(runs, *means.values(), leads.values(), strict=True)
    ]
    winners = [
        [condition, *(str(Interval.over([run.winner for run in algorithms[name]])) for name in names)]
        for condition, algorithms in runs.items()
    ]
    several = len(next(iter(runs.values()))[PARETO]) > 1
    details = [
        f"Figures are {_UNIT} against the reference group; 1 is $2 in the paper's 1,000 hands. Intervals are Student's "
        + (
            "95%, from run to run." if several else "95%, and cover the luck of the deals only, since each has one run."
        ),
        f"The head start makes {Interval.over([results.head_start])}.",
        *_from_random(runs),
    ]
    bars = [Bars(name, *zip(*means[name], strict=True)) for name in names]
    first: list[Block | str] = [
        "The mean of each last population. Every member sits alone with the nine reference players, and plays each "
        "deal from all ten seats. The paper has Pareto selection ahead in all four conditions, and a profit only "
        "with the head start.",
        BarChart(list(runs), bars, _UNIT, number_format="+z,.0f"),
        Table(headings, rows, "Whole populations"),
        Table(headings[:-1], winners, "The winner of each play-off, which is the bot that a run gives"),
    ]
    sections = [
        Section("Figure 1: against the reference group", first),
        Section("Figure 2: progress", _progress(runs, results.head_start)),
        Section("Figure 3: ages on the front", _ages(runs)),
        Section("Figure 4: genetic convergence", _convergence(runs)),
        Section("How it was run", [_DESIGNED, Paragraph(results.command, "code")]),
    ]
    page = Page("Pareto coevolution at a table of ten", verdict(leads), sections, details, results.size)
    size = "; ".join(f"{name}: {value}" for name, value in results.size.items())
    return Findings(page.html(), [blocks.Table(headings, rows), page.verdict, *details, f"{size.capitalize()}."])


_DESIGNED = (
    "The inputs, the fixed opponents, the head start and the reference group were never published, and are designed "
    "here. So the order of the results can be compared with the paper's, but not their size. The paired algorithm is "
    "not the paper's: each child plays its parent's cards, and the margin is two measured standard errors."
)


def _mean(runs: Sequence[Run]) -> Interval:
    return Interval.over([run.population for run in runs])


def _from_random(runs: Mapping[str, Algorithms]) -> Iterator[str]:
    """The paper found no winning play without its head start."""
    cells = {
        f"{name}, {condition}": Interval.over([run.winner for run in found])
        for condition in ("standard", "fixed-opponents")
        for name, found in runs.get(condition, {}).items()
    }
    if cells:
        best = max(cells, key=lambda cell: cells[cell].mean)
        outcome = "beat" if cells[best].sign > 0 else "are not shown to beat"
        yield f"From a random start, the best bots ({best}) make {cells[best]}, and {outcome} the reference group."


def _line(name: str, run: Run, figure: str, band: str | None = None) -> Line:
    """Neighbouring points are pooled, since each was measured on deals of its own."""
    columns = np.array([[point["generations"], point[figure], point[band] if band else 0] for point in run.curve])
    groups = np.array_split(columns, min(len(columns), _MOST_POINTS))
    x, y = ([float(group[:, column].mean()) for group in groups] for column in (0, 1))
    widths = [float(np.linalg.norm(group[:, 2]) / len(group)) for group in groups]
    return Line(name, x, y, widths if band else None)


def _best(runs: Sequence[Run]) -> Run:
    return max(runs, key=lambda run: run.population.mean)


def _progress(runs: Mapping[str, Algorithms], head_start: Estimate) -> list[Block | str]:
    charts = [
        LineChart(
            [_line(name, _best(found), "reference_mbb", "reference_ci95") for name, found in algorithms.items()],
            "generations",
            _UNIT,
            [Reference("the head start", head_start.mean)] if condition in ("head-start", "both") else [],
            title=condition,
        )
        for condition, algorithms in runs.items()
    ]
    return [
        "The best run of each, as in the paper. There, with both aids, Pareto selection climbs in small steps from a "
        "losing start, and the genetic algorithm swings wildly, to as low as -4,850.",
        SideBySide(charts),
    ]


def _ages(runs: Mapping[str, Algorithms]) -> list[Block | str]:
    charts = [
        LineChart(
            [_line(kind, _best(algorithms[PARETO]), f"{kind}_age") for kind in ("mean", "median")],
            "generations",
            "age in generations",
            title=condition,
        )
        for condition, algorithms in runs.items()
    ]
    return [
        "The best Pareto run of each condition. In the paper, ages keep rising through the run.",
        SideBySide(charts),
    ]


def _convergence(runs: Mapping[str, Algorithms]) -> list[Block | str]:
    charts = [
        LineChart(
            [_line(name, found[0], "convergence") for name, found in algorithms.items()],
            "generations",
            "convergence",
            [Reference("the paper's Pareto run", _PAPERS_CONVERGENCE)] if condition == "standard" else [],
            title=condition,
        )
        for condition, algorithms in runs.items()
    ]
    return [
        "The chance that one player's connection is in another's network too, with a weight within 0.2, in the first "
        "run of each. In the paper, the genetic algorithm converges sooner and further from a random start, and "
        "loses the head start's connections sooner.",
        SideBySide(charts),
    ]
