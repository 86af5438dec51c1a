"""The sections of a report on a set of logs. Each gives its blocks, or none if it has nothing to show."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from pokerdojo.analysis.report.charts.bar_chart import BarChart, Bars
from pokerdojo.analysis.report.charts.heat_map import HeatMap
from pokerdojo.analysis.report.charts.line_chart import LineChart
from pokerdojo.analysis.report.pairs import curve_line
from pokerdojo.analysis.statistics.estimates import Estimate, too_few_samples
from pokerdojo.analysis.statistics.results import (
    PlayerResult,
    format_rate,
    format_totals,
    shown_ci95,
    significant_results,
)
from pokerdojo.analysis.statistics.standings import Standings
from pokerdojo.analysis.summary import Style, Summary
from pokerdojo.analysis.summary.leak_tables import leak_tables
from pokerdojo.analysis.summary.style import POSITION_ORDER, STYLE_HEADINGS, style_cells
from pokerdojo.bots.blocks import Block, Cell, HandChart, Paragraph, SideBySide, Table
from pokerdojo.runtime.wording import counted

_MOST_CURVES, _MOST_DRAWN, _MOST_LISTED = 10, 30, 200
_MOST_SAVING = 1_000
_MOST_WITH_LEAKS, _LEAK_COLUMNS = 15, 5


def results(summary: Summary) -> Iterator[Block]:
    players = _ranked(summary, _MOST_LISTED)
    measures = {"mbb per hand": {player.name: player.rate for player in summary.players}}
    if summary.adjusted:
        measures["Luck-adjusted"] = summary.adjusted
    if summary.aivat:
        measures["AIVAT"] = summary.aivat
    columns = [_judged(rates, summary) for rates in measures.values()]
    yield Table(
        ["Player", *measures, "Chips", "Hands"],
        [
            [p.name, *(cells[p.name] for cells in columns), chips, f"{p.hands:,}"]
            for p, chips in zip(players, format_totals(players), strict=True)
        ],
        caption=f"An mbb is a thousandth of a big blind. {_intervals_in_words(summary)}{_luck_in_words(summary)}"
        f"{_aivat_in_words(summary)}{_left_out(summary, players)}",
    )
    names = [player.name for player in _ranked(summary, _MOST_DRAWN)]
    series = [
        Bars(label, [rates[name].mean for name in names], [shown_ci95(rates[name]) for name in names])
        for label, rates in zip(["As played", *list(measures)[1:]], measures.values(), strict=True)
    ]
    yield BarChart(names, series, "mbb per hand", number_format="+z,.0f")


def cross_table(summary: Summary) -> Iterator[Block]:
    standings = summary.standings
    if standings is None or not summary.is_league:
        return
    names = standings.total_bankroll
    several = "" if summary.game.players == 2 else " At a larger table it is the gap between the two, over the seats."
    yield _pairs(
        standings,
        "What the row wins from the column, in mbb per hand",
        f"Bold is significant after correcting for the {counted(len(standings.pairs) // 2, 'pair')}.{several} "
        "Press a cell for that pair's verdict, curve and hands.",
    )
    for method, pairs in (("adjusted for luck", summary.adjusted_pairs), ("by AIVAT", summary.aivat_pairs)):
        if pairs and len(names) <= _MOST_DRAWN:
            reduced = Standings(standings.players, standings.tables, pairs)
            yield _pairs(reduced, f"The same, {method}", "The rankings and cycles use the results as played.")
    run_off = [f"{place}. {name}" for name, place in standings.run_off_places.items()]
    yield Table(
        ["Total bankroll", "Instant run-off"],
        [[f"{place + 1}. {name}", run_off[place]] for place, name in enumerate(names)],
        "Rankings",
        "Total bankroll rewards winning most from the weak. The run-off drops the last and counts again without it, "
        "which rewards being hard to beat.",
        text_columns=2,
    )
    for cycle in standings.cycles:
        yield Paragraph(f"A cycle, with every link significant: {' beats '.join([*cycle, cycle[0]])}.", "warning")


def bankroll(summary: Summary) -> Iterator[Block]:
    players = _ranked(summary, _MOST_CURVES)
    has_bands = any(curve.band.any() for curve in summary.curves.values())
    bands = "A band is the 95% interval of the bankroll at that point. " if has_bands else ""
    if len(summary.players) == 2 and not summary.rake:
        name = players[0].name
        lines = [curve_line(name, summary.curves[name])]
        if summary.adjusted_curves:
            lines.append(curve_line(f"{name}, luck-adjusted", summary.adjusted_curves[name]))
        if summary.aivat_curves:
            lines.append(curve_line(f"{name}, AIVAT", summary.aivat_curves[name]))
        mirror = f"{bands}The curve of {players[1].name} is the mirror image."
        yield LineChart(lines, "hands", "big blinds won", caption=mirror)
        return
    measures = {"As played": summary.curves, "Luck-adjusted": summary.adjusted_curves, "AIVAT": summary.aivat_curves}
    for title, curves in measures.items():
        if curves:
            lines = [curve_line(player.name, curves[player.name]) for player in players]
            caption = f"{bands}Press a name to pick out its curve.{_left_out(summary, players)}"
            yield LineChart(lines, "hands played", "big blinds won", title=title, caption=caption)


def style(summary: Summary) -> Iterator[Block]:
    yield Table(
        ["Player", *STYLE_HEADINGS],
        [[player.name, *style_cells(summary.styles[player.name])] for player in _ranked(summary, _MOST_LISTED)],
        caption="VPIP is the share of hands in which it chose to put chips in before the flop, and PFR the share in "
        "which it raised then. AF, the aggression factor, is bets and raises for each call from the flop on. WTSD is "
        "the share of the flops it saw that it took to a showdown, and W$SD the share of its showdowns in which it won "
        "or split a pot.",
    )
    players = _ranked(summary, _MOST_DRAWN)
    rates = {player.name: {at.name: at.rate for at in summary.positions[player.name]} for player in players}
    positions = [position for position in POSITION_ORDER if any(position in row for row in rates.values())]
    cells = [[row.get(position) for position in positions] for row in rates.values()]
    yield _heat_map(list(rates), positions, cells, "By position, in mbb per hand", _left_out(summary, players))


def leaks(summary: Summary) -> Iterator[Block]:
    players = _ranked(summary, _MOST_WITH_LEAKS)
    yield Paragraph(
        "A 3-bet is a re-raise of the first raise before the flop. A continuation bet, or c-bet, is the first bet on "
        "the flop, made by the last raiser before it. The winnings are totals that include the luck of the cards, so "
        f"a few hands prove little.{_left_out(summary, players)}"
    )
    yield from leak_tables(summary, [player.name for player in players], _LEAK_COLUMNS)


def starting_hands(summary: Summary) -> Iterator[Block]:
    players = _ranked(summary, _MOST_DRAWN)
    charts = [chart for player in players if (chart := _hand_chart(player.name, summary.styles[player.name]))]
    if charts:
        yield Paragraph(
            "Each player's first decision with each starting hand, over all positions. Suited hands are above the "
            f"diagonal. Point at a hand for its figures.{_left_out(summary, players)}"
        )
        yield SideBySide(charts)


def warnings(summary: Summary) -> Iterator[Block]:
    return (Paragraph(problem, "warning") for problem in summary.problems)


def _ranked(summary: Summary, most: int) -> list[PlayerResult]:
    """Best first. Of too many players, those with the most hands."""
    busiest = sorted(summary.players, key=lambda player: -player.hands)[:most]
    return sorted(busiest, key=lambda player: -player.mbb_per_hand)


def _left_out(summary: Summary, shown: Sequence[PlayerResult]) -> str:
    everyone = len(summary.players)
    return f" These are the {len(shown)} of {everyone:,} players with the most hands." if everyone > len(shown) else ""


def _judged(rates: Mapping[str, Estimate], summary: Summary) -> dict[str, Cell]:
    """Each rate as a cell, in colour if it is significant."""
    cells = {}
    significant = significant_results(list(rates.values()), sequential=summary.sequential)
    for (name, rate), is_significant in zip(rates.items(), significant, strict=True):
        mean, _, interval = format_rate(rate).partition(" ")
        coloured = is_significant and not summary.stopped
        cells[name] = Cell(mean, interval, ("good" if rate.mean > 0 else "bad") if coloured else "")
    return cells


def _intervals_in_words(summary: Summary) -> str:
    rates = [player.rate for player in summary.players]
    if all(map(too_few_samples, rates)):
        return "There are too few deals for intervals."
    sample = "match where a bot may adapt" if any(rate.over_matches for rate in rates) else "deal"
    words = f"After ± is the 95% interval, with one sample for each {sample}."
    if summary.stopped:
        return f"{words} The figures include the hands of a stopped match, so none is marked as significant."
    return f"{words} A figure in colour differs significantly from zero."


def _luck_in_words(summary: Summary) -> str:
    if not summary.adjusted:
        return ""
    words = " The luck-adjusted figure estimates the same win rate, with the luck of the cards taken out."
    return words + _hands_saved(summary, summary.adjusted)


def _aivat_in_words(summary: Summary) -> str:
    if not summary.aivat:
        return ""
    words = " AIVAT uses a known strategy to take out the luck of the cards and of that player's random choices."
    return words + _hands_saved(summary, summary.aivat)


def _hands_saved(summary: Summary, rates: Mapping[str, Estimate]) -> str:
    pairs = [(player.rate, rates[player.name]) for player in summary.players]
    pairs = [pair for pair in pairs if not (too_few_samples(pair[0]) or pair[0].over_matches)]
    plain, adjusted = (sum(pair[which].ci95 ** 2 * pair[which].samples for pair in pairs) for which in (0, 1))
    if not plain > 1.05 * adjusted > 0:
        return ""
    factor = f"{plain / adjusted:.1f}" if plain < _MOST_SAVING * adjusted else f"over {_MOST_SAVING:,}"
    return f" Without it, as narrow an interval would take {factor} times the hands."


def _pairs(standings: Standings, title: str, caption: str) -> HeatMap:
    names, sure = standings.total_bankroll, standings.sure_wins
    cells = [[standings.pairs.get((row, column)) for column in names] for row in names]
    marked = [[(row, column) in sure or (column, row) in sure for column in names] for row in names]
    return replace(_heat_map(names, names, cells, title, caption), marked=marked, of_pairs=True)


def _heat_map(
    rows: list[str],
    columns: list[str],
    cells: list[list[Estimate | None]],
    title: str,
    caption: str,
) -> HeatMap:
    means = [[cell.mean if cell else None for cell in row] for row in cells]
    errors = [[shown_ci95(cell) if cell else None for cell in row] for row in cells]
    return HeatMap(rows, columns, means, errors, title=title, caption=caption.strip())


def _hand_chart(name: str, style: Style) -> HandChart | None:
    counts = style.chart.reshape(-1, 4)[:, 1:].tolist()  # folds, calls and raises with each starting hand
    if not any(map(sum, counts)):
        return None
    frequencies = [[count / sum(row) for count in row] if sum(row) else None for row in counts]
    notes = [counted(sum(row), "hand") for row in counts]
    seen = int(style.chart[..., 0].sum())
    partly = f"Only the {seen:,} of {style.hands:,} hands whose cards were shown, which tend to be the stronger ones."
    caption = partly if seen < style.hands else ""
    return HandChart(name, frequencies, ("fold", "call or check", "raise"), notes=notes, caption=caption)
