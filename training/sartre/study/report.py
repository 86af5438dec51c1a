"""The page of `study sartre`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pokerdojo.analysis.report import BarChart, Bars, Line, LineChart, Page, Section
from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.statistics.results import format_rate, in_big_bets_per_100
from pokerdojo.bots.blocks import Block, Listing, SideBySide, Table
from pokerdojo.bots.strategies.sartre.bot import DEFAULT_REUSE
from pokerdojo.bots.strategies.sartre.description import round_names
from pokerdojo.engine_c.game.game import Game
from pokerdojo.training.core.studies import StudyFindings
from pokerdojo.training.sartre.study.matches import SIMILARITY_EDGES, MatchRecord

EXACT_CLONE, GRADED_CLONE, EXPERT = "Exact clone", "Graded clone", "Expert"
_CLONES = (EXACT_CLONE, GRADED_CLONE)
_PUBLISHED_CASES = (201_335, 300_577, 281_529, 216_597)
_PUBLISHED_TABLE_1 = ((532, -827), (-204, -292), (-869, -261), (549, -1208), (109, -900), (226, -1063))
_DOLLARS_PER_MBB = 2 / 1000  # the paper's stakes are $2 and $4
_POINTS = 150


class SartreResults(NamedTuple):
    """What the study measured.

    Attributes:
        cases: The size of the case base in each round.
        training: The trainer's summary.
        matches: The paper's matches, by player and opponent.
        ablation: One long match for each change from the paper's player to ours, all on the same deals.
        final_test: The default clone against its expert, on fresh deals.
    """

    game: Game
    expert: str
    cases: Sequence[int]
    training: Sequence[Block]
    matches: dict[tuple[str, str], MatchRecord]
    ablation: dict[str, MatchRecord]
    final_test: MatchRecord

    @property
    def opponents(self) -> list[str]:
        return list(dict.fromkeys(opponent for _, opponent in self.matches))


def rate(played: MatchRecord, baseline: MatchRecord | None = None) -> Estimate:
    """The win rate in mbb per hand, with one sample for each deal. With a `baseline`, the paired difference from it."""
    return Estimate.of((played.mbb - (baseline.mbb if baseline else 0)).mean(axis=1).ravel())


def report(results: SartreResults, command: str, seed: int) -> StudyFindings:
    matches, _, hands = results.matches[GRADED_CLONE, results.expert].mbb.shape
    exact, final_test = rate(next(iter(results.ablation.values()))), rate(results.final_test)
    verdict = (
        f"Against its expert, {results.expert}, the clone scores {format_rate(final_test)} mbb per hand. "
        f"With the paper's exact retrieval it scores {format_rate(exact)}."
    )
    overview, ablation, unmatched = _overview(results), _ablation(results), _unmatched(results)
    sections = [
        Section("Beside the paper", [overview, _t_tests(results)]),
        Section("What each change gains", [ablation, _ablation_chart(results)]),
        Section("Retrieval", [unmatched, _similarities(results), *_case_base(results)]),
        *(Section(f"Against {opponent}", list(_against(results, opponent))) for opponent in results.opponents),
        Section("The paper's Table 1", [_published_table()]),
        Section("To repeat this", [Listing(command)]),
    ]
    details = [
        "The paper's clone fell about 4.1 big bets per 100 (82 mbb per hand) short of Hyperborean, against FellOmen2.",
        f"Hyperborean's logs and the paper's opponents are not available. Here the expert is {results.expert}, other "
        "bots are the opponents, and the hand categories are designed here from the paper's examples. So the figures "
        "stand beside the paper's, and do not repeat them.",
    ]
    facts = {
        "Cases": f"{sum(results.cases):,}",
        "Matches": f"{matches} of {hands:,} hands each way",
        "Deals for each change": f"{final_test.samples:,}",
        "Seed": str(seed),
    }
    page = Page("SARTRE: a clone from hand histories", verdict, sections, details, facts)
    shown = [replace(table, caption="") for table in (overview, ablation, unmatched)]
    return StudyFindings(page.html(), [*shown, verdict])


def _in_big_bets(results: SartreResults, estimate: Estimate) -> str:
    return format_rate(in_big_bets_per_100(estimate, results.game), 2)


def _overview(results: SartreResults) -> Table:
    players = (*_CLONES, EXPERT)
    rows = [
        [opponent]
        + [
            _in_big_bets(results, rate(played)) if (played := results.matches.get((player, opponent))) else "-"
            for player in players
        ]
        for opponent in results.opponents
    ]
    rows += [["FellOmen2 (paper)", "-2.92 ± 0.5", "-", "+1.205 ± 0.15"], ["BluffBot (paper)", "+7.48", "-", "-"]]
    caption = "The exact clone is the paper's player. Our intervals are 95%, with one sample for each deal."
    return Table(["Opponent", *players], rows, "Big bets per 100 hands", caption)


def _t_tests(results: SartreResults) -> Table:
    rows = []
    for opponent in results.opponents[1:]:
        rows.append([opponent])
        for clone in _CLONES:
            ours, theirs = (Estimate.of(results.matches[p, opponent].mbb.mean(axis=(1, 2))) for p in (clone, EXPERT))
            gap = in_big_bets_per_100(Estimate(ours.mean - theirs.mean, 0, 0), results.game).mean
            p_value = welch_p_value(ours, theirs)
            rows[-1] += [f"{gap:+z.2f}", f"{p_value:.2g}" if p_value >= 1e-5 else "< 0.00001"]
    rows.append(["FellOmen2 (paper)", "-4.13", "< 0.00001", "-", "-"])
    caption = "The clone's big bets per 100 minus the expert's, and Welch's t-test with one sample for each match."
    return Table(
        ["Opponent", EXACT_CLONE, "p", GRADED_CLONE, "p"], rows, "Clone against expert, on a common opponent", caption
    )


def welch_p_value(one: Estimate, other: Estimate) -> float:
    from scipy.stats import t

    variance = one.error**2 + other.error**2
    if not variance:
        return float(one.mean == other.mean)
    freedom = variance**2 / sum(each.error**4 / (each.samples - 1) for each in (one, other))
    return float(2 * t.sf(abs(one.mean - other.mean) / variance**0.5, freedom))


def _ablation(results: SartreResults) -> Table:
    first = next(iter(results.ablation.values()))
    rows = [
        [name, format_rate(rate(played)), "-" if played is first else format_rate(rate(played, first))]
        for name, played in results.ablation.items()
    ]
    rows.append([f"The default (reuse={DEFAULT_REUSE}), on fresh deals", format_rate(rate(results.final_test)), "-"])
    caption = "All but the last row play the same deals, which no case came from. The first four draw from the triple."
    return Table(["Player", "Result", "Gain over the paper's"], rows, f"mbb per hand against {results.expert}", caption)


def _ablation_chart(results: SartreResults) -> BarChart:
    rates = [rate(played) for played in results.ablation.values()]
    bars = Bars(f"against {results.expert}", [each.mean for each in rates], [each.ci95 for each in rates])
    return BarChart(list(results.ablation), [bars], "mbb per hand")


def _percentage(part: float, whole: float) -> str:
    return f"{part / whole:.2%}" if whole else "-"


def _unmatched(results: SartreResults) -> Table:
    rows = []
    for opponent in results.opponents:
        played = results.matches[EXACT_CLONE, opponent]
        rows.append([opponent, *map(_percentage, played.unmatched, played.similarities.sum(axis=1))])
    rows.append(["FellOmen2 (paper)", "-", "-", "-", "9.47%"])
    caption = "The exact clone then checks or calls. All its other decisions have an exact match."
    return Table(["Opponent", *round_names(results.game)], rows, "Decisions with no case", caption)


def _similarities(results: SartreResults) -> Table:
    counts = np.sum([results.matches[GRADED_CLONE, opponent].similarities for opponent in results.opponents], axis=0)
    edges = [f"{edge:.2g}" for edge in (0, *SIMILARITY_EDGES)]
    bins = [*(f"{low} to {high}" for low, high in pairwise(edges)), "1"]
    rows = [[name, *map(_percentage, column, counts.sum(axis=1))] for name, column in zip(bins, counts.T, strict=True)]
    caption = "The graded clone's decisions against all opponents. It always finds a case."
    return Table(["Similarity", *round_names(results.game)], rows[::-1], "The nearest case", caption)


def _case_base(results: SartreResults) -> Iterator[Block]:
    for block in results.training:
        if isinstance(block, Table):
            published = ["cases (paper)", *(f"{count:,}" for count in (*_PUBLISHED_CASES, sum(_PUBLISHED_CASES)))]
            caption = "Where the expert mixes its actions, nothing could predict all its decisions."
            yield Table(["", *block.headings[1:]], [published, *block.rows], "The case base", caption)


def _against(results: SartreResults, opponent: str) -> Iterator[Block]:
    tables, charts = [], []
    for clone in _CLONES:
        played = results.matches[clone, opponent]
        dollars = played.mbb.astype(float) * _DOLLARS_PER_MBB
        caption = f"{_in_big_bets(results, rate(played))} big bets per 100."
        tables.append(_table_1(dollars.sum(axis=2).tolist(), 2 * dollars.shape[2], f"{clone}, in dollars", caption))
        bankrolls = np.pad(dollars.sum(axis=1).cumsum(axis=1), ((0, 0), (1, 0)))
        deals = np.unique(np.linspace(0, dollars.shape[2], _POINTS).round().astype(int))
        lines = [Line(f"Match {n}", deals.tolist(), line[deals].tolist()) for n, line in enumerate(bankrolls, 1)]
        charts.append(LineChart(lines, "deals, each played both ways", "dollars", title=f"{clone}: bankroll"))
    yield SideBySide(tables)
    yield SideBySide(charts)


def _table_1(totals: Sequence[Sequence[float]], hands: int, title: str, caption: str) -> Table:
    def row(name: str, hands: int, forward: float, reverse: float) -> list[str]:
        return [name, f"{hands:,}", *(f"{amount:+z,.0f}" for amount in (forward, reverse, forward + reverse))]

    rows = [row(str(number), hands, *pair) for number, pair in enumerate(totals, 1)]
    rows.append(row("Total", hands * len(totals), *np.sum(totals, axis=0)))
    return Table(["Match", "Hands", "Forward", "Reverse", "Final"], rows, title, caption)


def _published_table() -> Table:
    caption = (
        "The paper prints totals of -6,859 and -6,516. Its rows add up to those shown here, and only these give its "
        "-2.92 big bets per 100."
    )
    return _table_1(_PUBLISHED_TABLE_1, 6000, "SARTRE against FellOmen2, in dollars at $2 and $4", caption)
