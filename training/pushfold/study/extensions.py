"""The sections of the study's page that go beyond the paper: mixed fields, three prizes, and heads-up play."""

from collections.abc import Iterator, Mapping

from pokerdojo.analysis.report import Line, LineChart
from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.tournaments.standings import format_share
from pokerdojo.bots.blocks import Block, HandChart, SideBySide, Table
from pokerdojo.bots.strategies.pushfold.charts import fraction_of_deals
from pokerdojo.engine_c.strategies.pushfold import ALWAYS
from pokerdojo.training.pushfold.study.results import (
    PAYOUTS,
    ROW_NAMES,
    PushFoldResults,
    labelled,
    mean_estimate,
)

_CHART_DEPTH = 10  # big blinds


def _cross_table(found: Mapping[str, Mapping[str, Estimate]], title: str, caption: str) -> Table:
    opponents = next(iter(found.values()))
    rows = [
        [labelled(name), *map(format_share, rates.values()), format_share(mean_estimate(list(rates.values())))]
        for name, rates in found.items()
    ]
    return Table(["", *map(labelled, opponents), "mean"], rows, title, caption)


def fields_section(measured: PushFoldResults) -> Iterator[Block]:
    extensions = measured.extensions
    single = (
        f"The best single factor on average is {ROW_NAMES[extensions.generalist.knowledge]}, {extensions.generalist}."
    )
    yield _cross_table(extensions.fields, "Tournaments won", f"{single} The evolved rows are the larger runs.")
    caption = "pushfold-threshold plays the best four groups always. The other three do not move all in."
    yield _cross_table(extensions.other_fields, "Against fields that the shipped bot was not evolved against", caption)


def prizes_section(measured: PushFoldResults) -> Iterator[Block]:
    extensions, payouts = measured.extensions, "/".join(f"{prize:g}" for prize in PAYOUTS)
    chosen = "; ".join(
        f"{one.best['bet']} becomes {extensions.paid_choices[one.opponent]} against {labelled(one.opponent)}"
        for one in measured.against
    )
    caption = f"With three prizes, the best thresholds for a prior bet are found again: {chosen}."
    yield _cross_table(extensions.paid, f"The share of the prize money when it is paid {payouts}", caption)


def heads_up_section(measured: PushFoldResults) -> Iterator[Block]:
    endgame = measured.extensions.endgame
    at = endgame.depths.index(_CHART_DEPTH)
    actions = {"push": endgame.push, "call": endgame.call}
    yield (
        f"The small blind moves all in or folds, and the big blind calls or folds. At {_CHART_DEPTH} big blinds the "
        f"equilibrium pushes {fraction_of_deals(endgame.push[at]):.1%} of deals and calls with "
        f"{fraction_of_deals(endgame.call[at]):.1%}. Its exploitability within that game is "
        f"{1e3 * endgame.exploitability[at]:.4f} mbb per hand, and {1e3 * max(endgame.exploitability):.4f} at the "
        "worst depth."
    )
    yield SideBySide(
        [
            HandChart(
                f"Hands that {action} at {_CHART_DEPTH} big blinds",
                [(1 - frequency / ALWAYS, frequency / ALWAYS) for frequency in charts[at]],
                ("fold", action),
            )
            for action, charts in actions.items()
        ]
    )
    lines = [
        Line(name, endgame.depths, [100 * fraction_of_deals(c) for c in charts]) for name, charts in actions.items()
    ]
    yield LineChart(lines, "effective stack, big blinds", "% of deals played", title="The equilibrium by depth")
    rows = [[labelled(name), format_share(rate)] for name, rate in measured.extensions.heads_up.items()]
    caption = "Two-player tournaments against pushfold-equilibrium. No push-or-fold strategy should win much over half."
    yield Table(["", "won"], rows, "The equilibrium as a benchmark", caption)
