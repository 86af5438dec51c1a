"""The study's page."""

from collections.abc import Mapping, Sequence
from itertools import product
from math import isfinite
from typing import NamedTuple

import numpy as np

from pokerdojo.analysis.report import BarChart, Bars, Line, LineChart, Page, Reference, Section
from pokerdojo.analysis.statistics.estimates import ALPHA, Estimate, mann_whitney
from pokerdojo.bots.blocks import Cell, Listing, SideBySide, Table
from pokerdojo.engine_c.strategies.sbb import INPUTS
from pokerdojo.training.sbb.study import published
from pokerdojo.training.sbb.study.evaluation import DEALINGS, FRESH_PER_TEST_HAND, OPPONENTS, RATES, Floats

CONTROL, DIVERSE, WITH_BAYES = SET_UPS = ("no diversity", "diversity", "diversity and bayes")
_NATURAL, _LA, _BAYES = DEALINGS.index("natural"), OPPONENTS.index("baker-la"), OPPONENTS.index("bayes")
_TESTS = list(product(range(len(DEALINGS)), range(len(OPPONENTS))))
_MAX_POINTS = 500
_RATE_FIGURES = {
    "play": ("Figure 5: play rate", "% of hands not folded before the flop"),
    "win": ("Figure 6: win rate", "% of hands won"),
    "bluff": ("Figure 8: bluffing", "% of weak hands raised on the river"),
    "aggression": ("Figure 9: aggression", "mean action: fold 0, call 50, raise 100"),
}


class SbbResults(NamedTuple):
    """The arrays of `PopulationEvaluator`, stacked along a new first axis for the run."""

    set_ups: Mapping[str, Mapping[str, Floats]]
    baselines: Mapping[str, Floats]
    hands: int


def page(measured: SbbResults, size: str, command: str) -> Page:
    verdict, *details = conclusions(measured)
    sections = [
        _curves(measured),
        _without_hindsight(measured),
        _behaviour(measured),
        _input_use(measured),
        _tests(measured),
        _beside_the_author(measured),
        _all_curves(measured),
        Section("To repeat it", [Listing(command)]),
    ]
    fresh = f"{FRESH_PER_TEST_HAND} times as many, new for each run"
    facts = {"Size": size, "Test hands": f"{measured.hands:,} of each kind against each opponent", "Fresh hands": fresh}
    return Page("SBB teams evolved with novelty", verdict, sections, details, facts)


def conclusions(measured: SbbResults) -> list[str]:
    """Each figure is a mean over the ten tests, and its interval is over the runs."""

    def overall(set_up: str, name: str) -> Floats:
        return np.asarray(measured.set_ups[set_up][name].mean(axis=(1, 2)))

    def oracle(arrays: Mapping[str, Floats]) -> str:
        return f"{arrays['cumulative'][..., -1].mean():,.0f}"

    gain = Estimate.of(overall(DIVERSE, "best_on_fresh") - overall(CONTROL, "best_on_fresh"))
    sure = "significant" if abs(gain.mean) > gain.student_ci95 else "not significant"
    selection_bias = Estimate.of(overall(DIVERSE, "best_on_test") - overall(DIVERSE, "best_on_fresh"))
    together = [Estimate.of(overall(name, "together") - overall(name, "champion")) for name in (DIVERSE, CONTROL)]
    return [
        f"On fresh hands, diversity gains the best team {_formatted(gain)} mbb per hand, which is {sure}.",
        f"Choosing a team for each hand in hindsight scores {oracle(measured.set_ups[DIVERSE])} with diversity and"
        f" {oracle(measured.set_ups[CONTROL])} without, where {measured.hands / 2:,.0f} is a draw."
        f" Random teams, never trained, score {oracle(measured.baselines)} that way.",
        f"The best diverse team wins {_formatted(selection_bias)} mbb more on the hands that picked it"
        " than on fresh ones.",
        f"Without hindsight, playing the specialists together gains {_formatted(together[0])} mbb over the champion"
        f" with diversity, and {_formatted(together[1])} without.",
    ]


def _formatted(estimate: Estimate) -> str:
    return f"{estimate.mean:+z,.0f}" + (f" ± {estimate.student_ci95:,.0f}" if isfinite(estimate.error) else "")


def _named(dealing: int, opponent: int) -> list[str]:
    return [OPPONENTS[opponent], DEALINGS[dealing]]


def _curve_chart(
    measured: SbbResults, set_ups: Sequence[str], dealing: int, opponent: int, title: str, by_wins: bool = False
) -> LineChart:
    lines = []
    populations = {name: measured.set_ups[name] for name in set_ups} | {"random teams": measured.baselines}
    for name, arrays in populations.items():
        colour = (*SET_UPS, name).index(name)
        each, cumulative = (
            np.median(arrays[curve][:, dealing, opponent], axis=0).tolist()
            for curve in (("wins", "cumulative_wins") if by_wins else ("ranked", "cumulative"))
        )
        ranks = list(range(1, len(each) + 1))
        lines.append(Line(f"{name}, each", ranks, each, colour=colour))
        lines.append(Line(f"{name}, cumulative", ranks, cumulative, style="dashed", colour=colour))
    if by_wins:
        return LineChart(lines, "teams, best first", "hands won", title=title)
    references = [Reference("draw", measured.hands / 2)]
    for bot in ("random", "bayes") if opponent != _BAYES else ("random",):
        references.append(Reference(bot, float(measured.baselines[bot][0, dealing, opponent])))
    return LineChart(lines, "teams, best first", "score", references, title)


def _curves(measured: SbbResults) -> Section:
    figures = [(1, CONTROL, _LA), (2, CONTROL, _BAYES), (3, DIVERSE, _LA), (4, DIVERSE, _BAYES)]
    charts = [
        _curve_chart(
            measured, [set_up], _NATURAL, opponent, f"Figure {number}: {set_up}, against {OPPONENTS[opponent]}"
        )
        for number, set_up, opponent in figures
    ]
    by_wins = _curve_chart(measured, [DIVERSE], _NATURAL, _BAYES, "Figure 7: by hands won, against bayes", by_wins=True)
    explanation = (
        "Medians over the runs, on natural deals. A hand scores 0 for the greatest possible loss and 1 for the greatest"
        " win. The cumulative curve gives each hand to whichever of the first teams did best in it. That needs the"
        " opponent's cards and the board to come, so any teams that merely differ will lift it: random ones are drawn"
        " beside it."
    )
    return Section(
        "Ranked and cumulative scores", [explanation, SideBySide(charts[:2]), SideBySide(charts[2:]), by_wins]
    )


def _all_curves(measured: SbbResults) -> Section:
    def chart(dealing: int, opponent: int) -> LineChart:
        return _curve_chart(measured, SET_UPS, dealing, opponent, ", ".join(_named(dealing, opponent)) + " deals")

    pairs = [[chart(dealing, opponent) for dealing in range(len(DEALINGS))] for opponent in range(len(OPPONENTS))]
    return Section("Every test", list(map(SideBySide, pairs)))


def fresh_table(measured: SbbResults, set_up: str) -> tuple[list[str], list[list[str]]]:
    arrays = measured.set_ups[set_up]
    columns = {
        "best, as picked": arrays["best_on_test"],
        "best, fresh": arrays["best_on_fresh"],
        "champion, fresh": arrays["champion"],
        "together, fresh": arrays["together"],
        "bayes, fresh": measured.baselines["bayes_on_fresh"],
    }
    rows = [
        [
            *_named(dealing, opponent),
            *(_formatted(Estimate.of(runs[:, dealing, opponent])) for runs in columns.values()),
        ]
        for dealing, opponent in _TESTS
    ]
    for row in rows:
        if row[0] == "bayes":
            row[-1] = "-"
    return ["opponent", "deals", *columns], rows


def _without_hindsight(measured: SbbResults) -> Section:
    explanation = (
        "In mbb per hand: means over the runs, with 95% intervals. The best team is picked for each row on the test"
        " hands, as in the paper, and is then scored on fresh ones. The champion is the one team that validation chose."
        " Together, a run's specialists take turns by what the opponent has done so far."
    )
    tables = [Table(*fresh_table(measured, set_up), title=set_up.capitalize(), text_columns=2) for set_up in SET_UPS]
    return Section("Without hindsight", [explanation, *tables])


def _behaviour(measured: SbbResults) -> Section:
    arrays, charts = measured.set_ups[DIVERSE], []
    for row, rate in enumerate(RATES):
        title, meaning = _RATE_FIGURES[rate]
        lines = []
        for dealing, name in enumerate(DEALINGS):
            percent, totals = 100 * arrays["rates"][:, dealing, row].ravel(), arrays["scores_against_bayes"][:, dealing]
            step = -(-len(percent) // _MAX_POINTS)
            lines.append(Line(name, percent[::step].tolist(), totals.ravel()[::step].tolist(), style="points"))
        charts.append(LineChart(lines, meaning, "score", [Reference("draw", measured.hands / 2)], title))
    explanation = "A point for each diverse team, against bayes. A weak hand has a strength below 0.6 on the river."
    return Section("How the teams play", [explanation, SideBySide(charts[:2]), SideBySide(charts[2:])])


def _input_use(measured: SbbResults) -> Section:
    used = 100 * measured.set_ups[WITH_BAYES]["inputs"]
    ours = [Estimate.of(used[:, INPUTS.index(name)]) for name in published.INPUT_USE]
    bars = [
        Bars("here", [share.mean for share in ours], [share.student_ci95 for share in ours]),
        Bars("the paper", list(published.INPUT_USE.values())),
    ]
    caption = "Teams trained against bayes in which some live instruction reads the input."
    return Section("Inputs used", [BarChart(list(published.INPUT_USE), bars, "% of teams", (), "Table V", caption)])


def _tests(measured: SbbResults) -> Section:
    def samples(set_up: str) -> list[Floats]:
        arrays = measured.set_ups[set_up]
        return [arrays["ranked"][..., 0], arrays["cumulative"][..., -1], arrays["best_on_fresh"]]

    def cell(one: Floats, other: Floats) -> Cell:
        p_value, difference = mann_whitney(one, other), np.median(one) - np.median(other)
        return Cell(
            f"{difference:+z,.1f}",
            f"p = {p_value:.3f}",
            "" if p_value >= ALPHA else "good" if difference > 0 else "bad",
        )

    headings = ["opponent", "deals", "best team's score", "cumulative score", "best team's mbb, fresh"]
    tables = []
    for one, other in ((WITH_BAYES, DIVERSE), (DIVERSE, CONTROL)):
        pairs = list(zip(samples(one), samples(other), strict=True))
        rows: list[list[str | Cell]] = [
            [*_named(*test), *(cell(a[:, *test], b[:, *test]) for a, b in pairs)] for test in _TESTS
        ]
        tables.append(Table(headings, rows, f"{one.capitalize()}, minus {other}", text_columns=2))
    explanation = (
        "Differences between medians of the runs, coloured where p is below 0.05, with no allowance for the number of"
        " tests. That takes at least four runs. The paper made the first comparison, and found a difference only"
        " against bayes on balanced deals."
    )
    return Section("Mann-Whitney tests", [explanation, *tables])


def _beside_the_author(measured: SbbResults) -> Section:
    columns = [measured.set_ups[set_up]["ranked"][..., 0] for set_up in SET_UPS]
    columns += [measured.set_ups[DIVERSE]["cumulative"][..., -1], measured.baselines["bayes"]]
    rows: list[list[str | Cell]] = []
    for dealing, opponent in _TESTS:
        ours = (np.median(runs[:, dealing, opponent]) * published.HANDS / measured.hands for runs in columns)
        theirs = published.SCORES[DEALINGS[dealing], OPPONENTS[opponent]]
        cells = [Cell(f"{a:.1f}", f"({b:.1f})") if b else Cell("-") for a, b in zip(ours, theirs, strict=True)]
        rows.append([*_named(dealing, opponent), *cells])
    headings = ["opponent", "deals", *(f"best, {set_up}" for set_up in SET_UPS), "cumulative, diversity", "bayes"]
    explanation = (
        f"Median scores over {published.HANDS:,} hands, with those of the author's 25 runs in brackets, for context"
        " only. Each best team is the best on the test hands themselves. The author's engine let a player raise again"
        " after its raise was called, which accounts for much of what was won from the loose players and from bayes."
    )
    return Section("Beside the author's scores", [explanation, Table(headings, rows, text_columns=2)])
