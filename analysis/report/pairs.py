"""What a cell of a league's cross-table opens: that pair's verdict and curve, above its hands."""

from pokerdojo.analysis.report.charts.line_chart import Line, LineChart
from pokerdojo.analysis.statistics.results import (
    PlayerResult,
    format_rate,
    over_matches_in_words,
    reason_for_no_verdict,
    with_warning,
)
from pokerdojo.analysis.statistics.standings import Standings
from pokerdojo.analysis.summary import Curve, Summary
from pokerdojo.bots.blocks import Block, Heading, Paragraph
from pokerdojo.runtime.wording import counted

Pair = tuple[str, str]
_MEASURES = {"plain": "As played", "adjusted": "Luck-adjusted", "aivat": "AIVAT"}


def pair_views(summary: Summary) -> dict[Pair, list[Block]]:
    """The blocks for each pair of a league, with the one who is ahead first. Other summaries have none."""
    standings = summary.standings
    if standings is None or not summary.is_league:
        return {}
    once = [(a, b) if rate.mean >= 0 else (b, a) for (a, b), rate in standings.pairs.items() if a < b]
    return {pair: _view(summary, standings, pair) for pair in once}


def curve_line(name: str, curve: Curve) -> Line:
    """A bankroll as a line of big blinds by hands, with its band."""
    return Line(name, curve.hands.tolist(), curve.big_blinds.tolist(), curve.band.tolist())


def _view(summary: Summary, standings: Standings, pair: Pair) -> list[Block]:
    leader, other = pair
    blocks: list[Block] = [Heading(f"{leader} vs {other}"), _verdict(summary, standings, pair)]
    for measure, rates in (("adjusted", summary.adjusted_pairs), ("aivat", summary.aivat_pairs)):
        if pair in rates:
            blocks.append(Paragraph(f"{_MEASURES[measure]}: {format_rate(rates[pair])} mbb per hand.", "note"))
    if curves := summary.pair_curves.get(pair):
        lines = [curve_line(_MEASURES[measure], curve) for measure, curve in curves.items()]
        is_heads_up = summary.game.players == 2
        title = f"What {leader} won from {other}" if is_heads_up else f"The lead of {leader} over {other}, per seat"
        caption = "A band is the 95% interval at that point." if curves["plain"].band.any() else ""
        blocks.append(LineChart(lines, "hands", "big blinds", title=title, caption=caption))
    return blocks


def _verdict(summary: Summary, standings: Standings, pair: Pair) -> str:
    """It is significant exactly where the cross-table's cell is bold."""
    (leader, other), rate = pair, standings.pairs[pair]
    if reason := reason_for_no_verdict([PlayerResult(leader, 0, 0, rate)]):
        return reason
    amount = f"{format_rate(rate, signed=False)} mbb per hand{over_matches_in_words(rate)}"
    corrected = f"after correcting for the {counted(len(standings.pairs) // 2, 'pair')}"
    if summary.stopped:
        return f"{leader} leads {other} by {amount}. A fault stopped a match among these logs, so no winner is named."
    if pair in standings.sure_wins:
        return with_warning(f"{leader} beats {other} by {amount}. That is significant, {corrected}.", rate)
    return with_warning(f"{leader} leads {other} by {amount}. That is not significant, {corrected}.", rate)
