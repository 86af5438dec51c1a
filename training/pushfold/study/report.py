"""The study's page: our figures beside Carter and Levine's."""

from collections.abc import Iterator, Mapping, Sequence
from math import sqrt

import numpy as np

from pokerdojo.analysis.report import HeatMap, Line, LineChart, Page, Reference, Section
from pokerdojo.analysis.statistics.estimates import Estimate, difference_of_proportions, z_value
from pokerdojo.analysis.tournaments.standings import format_share
from pokerdojo.bots.blocks import Block, Cell, Listing, SideBySide, Table
from pokerdojo.bots.strategies.pushfold.thresholds import BINARY_FACTORS, Knowledge
from pokerdojo.protocol.structure import describe_structure
from pokerdojo.training.core.studies import StudyFindings
from pokerdojo.training.pushfold.study import published
from pokerdojo.training.pushfold.study.extensions import fields_section, heads_up_section, prizes_section
from pokerdojo.training.pushfold.study.results import (
    GENERALIST,
    ROW_NAMES,
    SHIPPED,
    OpponentResults,
    PushFoldResults,
    ThresholdChoice,
    labelled,
    mean_estimate,
)

_FIGURES: dict[Knowledge, int] = {"bet": 2, "level": 3, "stack": 4, "position": 5, "coin": 6}


def findings(measured: PushFoldResults, command: str) -> StudyFindings:
    exceptions = [exception for one in measured.against for exception in _exceptions(one)]
    pattern = "every factor helps, a prior bet most, and all four together more still"
    verdict = f"The paper's pattern, that {pattern}, holds" + (
        f" in part: {len(exceptions)} of its {9 * len(measured.against)} comparisons are not significant in its favour."
        if exceptions
        else " against all three opponents."
    )
    details = [*exceptions, _shipped_in_brief(measured)]
    sections = [
        Section("The tournament", list(_setting(measured, command))),
        Section("Tables III to VII", list(_tables(measured))),
        Section("Hand strength alone", [_sweep(measured)]),
        Section("One factor", list(_surfaces(measured))),
        Section("Evolution", list(_evolutions(measured))),
        Section("One strategy for every field", list(fields_section(measured))),
        Section("Three prizes", list(prizes_section(measured))),
        Section("Heads-up", list(heads_up_section(measured))),
    ]
    facts = {"Paper": "Carter and Levine, 2007", "Fresh tournaments for each figure": f"{measured.sizes.final:,}"}
    page = Page("Push-or-fold tournaments", verdict, sections, details, facts)
    rows = [[name, *(_in_one_line(one, key) for one in measured.against)] for key, name in ROW_NAMES.items()]
    table = Table(["win rate (paper's)", *map(labelled, published.OPPONENTS)], rows)
    return StudyFindings(page.html(), [table, verdict, *details])


def _published_rate(one: OpponentResults, key: str) -> str:
    row = published.TABLE_IV.get(key)
    return f"{row[published.OPPONENTS.index(one.opponent)] / published.TOURNAMENTS_IN_TABLE_IV:.1%}" if row else ""


def _in_one_line(one: OpponentResults, key: str) -> str:
    theirs = _published_rate(one, key)
    return format_share(one.fresh[key]) + (f" ({theirs})" if theirs else "")


def _difference(one: OpponentResults, key: str, over: str) -> Estimate:
    first, second = one.fresh[key], one.fresh[over]
    wins, others = (round(each.mean * each.samples) for each in (first, second))
    return difference_of_proportions(wins, others, first.samples)


def _exceptions(one: OpponentResults) -> Iterator[str]:
    claims = [(factor, "none") for factor in BINARY_FACTORS] + [
        ("bet", factor) for factor in BINARY_FACTORS if factor != "bet"
    ]
    for key, over in [*claims, ("all", "bet"), ("larger", "bet")]:
        if not ((difference := _difference(one, key, over)).significant and difference.mean > 0):
            how = "loses to" if difference.significant else "does not significantly beat"
            rates = f"{format_share(one.fresh[key])} to {format_share(one.fresh[over])}"
            yield f"Against {labelled(one.opponent)}, “{ROW_NAMES[key]}” {how} “{ROW_NAMES[over]}”: {rates}."


def _shipped_in_brief(measured: PushFoldResults) -> str:
    fields = measured.extensions.fields
    rates = ", ".join(format_share(rate) for rate in fields[SHIPPED].values())
    shipped, generalist = (mean_estimate(list(fields[name].values())) for name in (SHIPPED, GENERALIST))
    specialists = mean_estimate(
        [max((one.fresh[key] for key in BINARY_FACTORS), key=lambda e: e.mean) for one in measured.against]
    )
    return (
        f"The shipped pushfold wins {rates} against the three fields, and {format_share(shipped)} on average. The best "
        f"single-factor strategy averages {format_share(generalist)}, or {format_share(specialists)} if chosen anew "
        "for each field."
    )


def _setting(measured: PushFoldResults, command: str) -> Iterator[Block]:
    structure = measured.structure
    yield f"{describe_structure(structure)}. The blinds are {', '.join(map(str, structure.levels))}."
    yield (
        "The paper gives neither its blinds nor its opponents' hands. The default blinds are chosen here, Sklansky's "
        "systems follow second-hand accounts of his book, and kill-phil is a reconstruction whose ranges are designed "
        "here. None was adjusted to fit the paper's figures, so compare patterns more than sizes."
    )
    yield Listing(command)


def _test(difference: Estimate) -> Cell:
    z = difference.mean / difference.error if difference.error else 0.0
    p = (
        "< 0.00001"
        if difference.p_value < 1e-5
        else f"= {difference.p_value:.{2 if difference.p_value >= 0.1 else 5}f}"
    )
    cell = Cell(f"z = {z:+.1f}, p {p}")
    return cell._replace(tone="good" if difference.mean > 0 else "bad") if difference.significant else cell


def _tables(measured: PushFoldResults) -> Iterator[Block]:
    sizes = measured.sizes
    names = ["", *map(labelled, published.OPPONENTS)]
    columns = list(enumerate(measured.against))

    def table(rows: Mapping[str, Sequence[Cell]], title: str, caption: str) -> Table:
        return Table(names, [[name, *cells] for name, cells in rows.items()], title, caption)

    yield table(
        {
            ROW_NAMES[key]: [
                Cell(str(one.best[key]), f"paper {ThresholdChoice(key, *row[column])}") for column, one in columns
            ]
            for key, row in published.TABLE_III.items()
        },
        "Table III: the best thresholds",
        "Groups of hands played when the factor is true, and when it is false. The paper's (3) tied with (5).",
    )
    yield table(
        {
            name: [
                Cell(format_share(one.fresh[key]), f"paper {theirs}" if (theirs := _published_rate(one, key)) else "")
                for one in measured.against
            ]
            for key, name in ROW_NAMES.items()
        },
        "Table IV: tournaments won by the best strategies",
        f"Of {sizes.final:,} fresh ones each, with 95% intervals; the paper played 5,000. The evolutions play "
        f"{sizes.paper_generation:,} and, in the larger run, {sizes.larger_generation:,} tournaments a candidate.",
    )
    yield table(
        {
            ROW_NAMES[key]: [
                Cell(format_share(one.published_choices[key]), f"paper {_published_rate(one, key)}")
                for one in measured.against
            ]
            for key in published.TABLE_III
        },
        "The paper's own thresholds, played here",
        "The same strategies as in its Table IV, so a difference comes from the blinds or the opponents.",
    )
    yield table(
        {ROW_NAMES[key]: [_test(_difference(one, key, "none")) for one in measured.against] for key in _FIGURES},
        "Table V: each factor against hand strength alone",
        f"Two-sided z-tests for two proportions. The paper has p {published.TABLE_V} for all four factors against "
        "all three. The coin toss is the control, and should not help.",
    )
    yield table(
        {
            ROW_NAMES[key]: [_test(_difference(one, key, "bet")) for one in measured.against]
            for key in ("all", "larger")
        },
        "Table VI: all factors against the prior bet alone",
        f"Two-sided z-tests for two proportions. The paper has p {', '.join(published.TABLE_VI)}; its counts give "
        "the second only if the test is one-sided.",
    )
    yield table(
        {
            situation: [
                Cell(f"{_mean_gene(one, axis, answer):.1f}", f"paper {published.TABLE_VII[key][answer][column]:.1f}")
                for column, one in columns
            ]
            for axis, (key, binary) in enumerate(BINARY_FACTORS.items())
            for answer, situation in enumerate((binary.when_true, binary.when_false))
        },
        "Table VII: mean genes of the best evolved strategies",
        "A larger gene plays more hands. Genes for rare situations drift, and count here as much as the rest.",
    )


def _mean_gene(one: OpponentResults, axis: int, answer: int) -> float:
    return float(one.evolutions["all"].genes.reshape((2,) * len(BINARY_FACTORS)).take(answer, axis).mean())


def _sweep(measured: PushFoldResults) -> Block:
    size = measured.sizes.sweep
    lines = [
        Line(
            labelled(one.opponent),
            range(len(one.sweep)),
            (100 * one.sweep).tolist(),
            [100 * z_value() * sqrt(rate * (1 - rate) / size) for rate in one.sweep],
        )
        for one in measured.against
    ]
    caption = f"{size:,} tournaments a point, with 95% intervals. The paper's curves peak at about four groups."
    even = [Reference("an even share", 100 / measured.structure.seats)]
    return LineChart(lines, "groups of hands played", "% of tournaments won", even, "Figure 1", caption)


def _surfaces(measured: PushFoldResults) -> Iterator[Block]:
    size = measured.sizes.surface
    yield (
        f"The percentage won of {size:,} tournaments, the same ones in every square; each is good to "
        f"± {100 * z_value() * sqrt(0.25 / size):.1f} at worst. Blue is more than an even share, and the chosen "
        "strategy is outlined. A factor that matters makes its surface lopsided about the diagonal. The coin's is "
        "exactly symmetric, since mirror squares are one mixed strategy on the same cards; compare its peak."
    )
    for key, figure in _FIGURES.items():
        rows, columns = BINARY_FACTORS[key][1:] if key in BINARY_FACTORS else ("heads", "tails")
        maps = []
        for one in measured.against:
            surface, labels = one.surfaces[key], [str(groups) for groups in range(len(one.sweep))]
            marked = np.zeros(surface.shape, bool)
            marked[one.best[key][1:]] = True
            lopsided = 100 * np.abs(surface - surface.T).mean()
            maps.append(
                HeatMap(
                    labels,
                    labels,
                    (100 * surface).tolist(),
                    marked=marked.tolist(),
                    title=f"Figure {figure}: {ROW_NAMES[key]}, against {labelled(one.opponent)}",
                    caption=f"Rows: groups for {rows}. Columns: for {columns}. Mean asymmetry: {lopsided:.1f}.",
                    centre=100 / measured.structure.seats,
                    number_format=".0f",
                    dense=True,
                )
            )
        yield SideBySide(maps)


def _evolutions(measured: PushFoldResults) -> Iterator[Block]:
    sizes = measured.sizes
    yield "The best ever is the highest score of any generation, so it is biased upwards. Table IV scores it again."
    for figure, one in enumerate(measured.against, 7):
        lines = []
        for colour, (key, size) in enumerate((("all", sizes.paper_generation), ("larger", sizes.larger_generation))):
            mean, best_ever, _ = one.evolutions[key]
            generations = range(1, len(mean) + 1)
            lines.append(Line(f"mean, {size:,} tournaments", generations, mean, colour=colour))
            lines.append(Line(f"best ever, {size:,}", generations, best_ever, style="dashed", colour=colour))
        single = [Reference("prior bet alone", 100 * one.fresh["bet"].mean)]
        title = f"Figure {figure}: against {labelled(one.opponent)}"
        yield LineChart(lines, "generation", "% of tournaments won", single, title)
