"""The report of `study pareto`: the paper's four figures, with intervals."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from pokerdojo.analysis.report import BarChart, Bars, Line, LineChart, Page, Reference, Section
from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.bots.blocks import Block, Listing, SideBySide, Table
from pokerdojo.training.core.studies import StudyFindings

PARETO, GENETIC, PAIRED = "Pareto", "genetic", "paired"
_UNIT = "mbb per hand"
_MAX_POINTS = 50
_PUBLISHED_CONVERGENCE = 0.2


class ParetoRun(NamedTuple):
    """How the last population did on average against the reference group, and how the winner of its play-off did."""

    population: Estimate
    winner: Estimate
    curve: Sequence[Mapping[str, float]]

    @property
    def second_half(self) -> Estimate:
        """The mean of the curve's later points. The genetic algorithm swings, so its end alone may mislead."""
        return Estimate.of([point["reference_mbb"] for point in self.curve[len(self.curve) // 2 :]])


Algorithms = Mapping[str, Sequence[ParetoRun]]
Measure = Callable[[ParetoRun], Estimate]


class ParetoResults(NamedTuple):
    """`runs` is by condition, and then by algorithm."""

    runs: Mapping[str, Algorithms]
    head_start: Estimate
    size: Mapping[str, str]
    command: str
    guided: Sequence[ParetoRun] = ()


class RunInterval(NamedTuple):
    mean: float
    half_width: float

    @staticmethod
    def over(runs: Sequence[Estimate]) -> "RunInterval":
        """The interval over several runs' means. For a single run it covers only the variance of the deals."""
        rate = Estimate.of([run.mean for run in runs]) if len(runs) > 1 else runs[0]
        return RunInterval(rate.mean, rate.student_ci95)

    @property
    def sign(self) -> int:
        """0 unless the whole interval is on one side of zero."""
        return int(np.sign(self.mean)) if abs(self.mean) > self.half_width else 0

    def __str__(self) -> str:
        return f"{self.mean:+z,.0f}" + (f" ± {self.half_width:,.0f}" if np.isfinite(self.half_width) else "")


def pareto_advantage(algorithms: Algorithms, measure: Measure) -> RunInterval:
    """The result of Pareto selection minus that of the genetic algorithm."""
    pairs = zip(map(measure, algorithms[PARETO]), map(measure, algorithms[GENETIC]), strict=True)
    gaps = [Estimate(a.mean - b.mean, float(np.hypot(a.error, b.error)), a.samples) for a, b in pairs]
    return RunInterval.over(gaps)


def verdict(runs: Mapping[str, Algorithms]) -> str:
    """A lead at the end counts only if the second half of the runs does not show the opposite."""
    signs = {}
    for condition, algorithms in runs.items():
        last, usual = (
            pareto_advantage(algorithms, attrgetter(measure)).sign for measure in ("population", "second_half")
        )
        signs[condition] = 0 if last == -usual else last
    words = {1: "beats", -1: "loses to", 0: "cannot be told from"}
    found = {sign: [condition for condition in signs if signs[condition] == sign] for sign in words}
    clauses = [f"{words[sign]} the genetic algorithm in: {', '.join(found[sign])}" for sign in words if found[sign]]
    opening = "With 95% confidence" if _several(runs) else "In one run of each"
    return f"{opening}, Pareto selection {'. It '.join(clauses)}."


def _several(runs: Mapping[str, Algorithms]) -> bool:
    return len(next(iter(runs.values()))[PARETO]) > 1


def _compared(runs: Mapping[str, Algorithms], measure: Measure) -> list[list[str]]:
    """For each condition, every algorithm's figure, and then the lead."""
    return [
        [
            condition,
            *(str(_mean(found, measure)) for found in algorithms.values()),
            str(pareto_advantage(algorithms, measure)),
        ]
        for condition, algorithms in runs.items()
    ]


def findings(results: ParetoResults) -> StudyFindings:
    runs = results.runs
    names = list(next(iter(runs.values())))
    headings = ["condition", *names, f"{PARETO} minus {GENETIC}"]
    rows, halves, winners = (_compared(runs, attrgetter(name)) for name in ("population", "second_half", "winner"))
    covered = "from run to run" if _several(runs) else "and leave out how runs differ, since each has one"
    details = [
        f"Figures are {_UNIT} against the reference group; 1 is $2 in the paper's 1,000 hands. Intervals are Student's "
        f"95%, {covered}.",
        f"Over the second half of the runs, {PARETO} minus {GENETIC} is "
        + "; ".join(f"{row[-1]} in {row[0]}" for row in halves)
        + ".",
        f"The head start makes {RunInterval.over([results.head_start])}.",
        *_from_random(runs),
        *_guided_summary(results.guided),
    ]
    means = {name: [_mean(found[name], attrgetter("population")) for found in runs.values()] for name in names}
    bars = [Bars(name, *zip(*means[name], strict=True)) for name in names]
    first: list[Block] = [
        "The mean of each last population. Every member sits alone with the nine reference players, and plays each "
        "deal from all ten seats. The paper has Pareto selection ahead in all four conditions, and a profit only "
        "with the head start.",
        BarChart(list(runs), bars, _UNIT, number_format="+z,.0f"),
        Table(headings, rows, "The last populations"),
        Table(headings, halves, "The populations over the second half of each run"),
        Table(headings, winners, "The winner of each play-off, which is the bot that a run gives"),
    ]
    sections = [
        Section("Figure 1: against the reference group", first),
        Section("Figure 2: progress", _progress(runs, results.head_start)),
        Section("Figure 3: ages on the front", _ages(runs)),
        Section("Figure 4: genetic convergence", _convergence(runs)),
        *([Section("Beyond the paper: guided mutation", _guided(results.guided))] if results.guided else []),
        Section("How it was run", [_DESIGNED, Listing(results.command)]),
    ]
    page = Page("Pareto coevolution at a table of ten", verdict(runs), sections, details, results.size)
    size = "; ".join(f"{name}: {value}" for name, value in results.size.items())
    return StudyFindings(page.html(), [Table(headings, rows), page.verdict, *details, f"{size.capitalize()}."])


_DESIGNED = (
    "The inputs, the fixed opponents, the head start and the reference group were never published, and are designed "
    "here. So the order of the results can be compared with the paper's, but not their size. The paired algorithm is "
    "not the paper's: each child plays its parent's cards, and the margin is two measured standard errors."
)


def _mean(runs: Sequence[ParetoRun], measure: Measure) -> RunInterval:
    return RunInterval.over(list(map(measure, runs)))


def _from_random(runs: Mapping[str, Algorithms]) -> Iterator[str]:
    """The paper found no winning play without its head start."""
    cells = {
        f"{name}, {condition}": _mean(found, attrgetter("winner"))
        for condition in ("standard", "fixed-opponents")
        for name, found in runs.get(condition, {}).items()
    }
    if cells:
        best = max(cells, key=lambda cell: cells[cell].mean)
        outcome = {1: "beat", 0: "cannot be told from", -1: "lose to"}[cells[best].sign]
        bots = f"From a random start, the best unguided bots ({best})"
        yield f"{bots} make {cells[best]}, and {outcome} the reference group."


def _guided_summary(runs: Sequence[ParetoRun]) -> Iterator[str]:
    if runs:
        winners = sum(RunInterval.over([run.winner]).sign > 0 for run in runs)
        rate = _mean(runs, attrgetter("winner"))
        yield f"{winners} of {len(runs)} guided runs from a random start win significantly. They make {rate}."


def _guided(runs: Sequence[ParetoRun]) -> list[Block]:
    names = [f"run {number + 1}" for number in range(len(runs))]
    rows = [[name, str(RunInterval.over([run.winner]))] for name, run in zip(names, runs, strict=True)]
    return [
        "These runs start from random networks. Each child is improved by a local search on its recorded decisions, "
        "and then meets its parent on the same cards. They never train against the reference group.",
        Table(["", f"{_UNIT} against the reference group"], rows, "The winner of each play-off"),
        LineChart([_line(*pair, "reference_mbb") for pair in zip(names, runs, strict=True)], "generations", _UNIT),
    ]


def _line(name: str, run: ParetoRun, figure: str, band: str | None = None) -> Line:
    """Neighbouring points are pooled, since each was measured on deals of its own."""
    columns = np.array([[point["generations"], point[figure], point[band] if band else 0] for point in run.curve])
    groups = np.array_split(columns, min(len(columns), _MAX_POINTS))
    x, y = ([float(group[:, column].mean()) for group in groups] for column in (0, 1))
    widths = [float(np.linalg.norm(group[:, 2]) / len(group)) for group in groups]
    return Line(name, x, y, widths if band else None)


def _best(runs: Sequence[ParetoRun]) -> ParetoRun:
    return max(runs, key=lambda run: run.population.mean)


def _progress(runs: Mapping[str, Algorithms], head_start: Estimate) -> list[Block]:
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


def _ages(runs: Mapping[str, Algorithms]) -> list[Block]:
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


def _convergence(runs: Mapping[str, Algorithms]) -> list[Block]:
    charts = [
        LineChart(
            [_line(name, found[0], "convergence") for name, found in algorithms.items()],
            "generations",
            "convergence",
            [Reference("the paper's Pareto run", _PUBLISHED_CONVERGENCE)] if condition == "standard" else [],
            title=condition,
        )
        for condition, algorithms in runs.items()
    ]
    return [
        "The probability that one player's connection is in another's network too, with a weight within 0.2, in the "
        "first run of each. In the paper, the genetic algorithm converges sooner and further from a random start, and "
        "loses the head start's connections sooner.",
        SideBySide(charts),
    ]
