"""Reads logs, and puts their summary together."""

from collections import defaultdict
from contextlib import closing

from pokerdojo.analysis.logs import Paths, ReadFindings, read_batches
from pokerdojo.analysis.logs.files import players_as_given
from pokerdojo.analysis.logs.findings import counted
from pokerdojo.analysis.logs.reader import as_paths
from pokerdojo.analysis.statistics.results import PlayerResult
from pokerdojo.analysis.statistics.standings import Standings
from pokerdojo.analysis.summary.model import PositionResult, Summary
from pokerdojo.analysis.summary.pairing import ADJUSTED, PLAIN, Pairing
from pokerdojo.analysis.summary.roster import Roster
from pokerdojo.analysis.summary.spool import Spool
from pokerdojo.analysis.summary.stretches import Stretches
from pokerdojo.analysis.summary.style import POSITION_ORDER, Style
from pokerdojo.analysis.summary.tally import SummaryTally
from pokerdojo.analysis.variance_reduction.adjuster import LuckAdjuster
from pokerdojo.protocol.games import GameLike
from pokerdojo.runtime.progress import Listener, ignore

_MOST_RANKED = 100


def summarise(
    paths: Paths,
    *,
    game: GameLike | None = None,
    stack: int | None = None,
    luck: bool = False,
    listener: Listener = ignore,
) -> Summary:
    """Read ACPC logs and PHH files, and with `luck` adjust for it too. Problems with the logs are in the result."""
    given, findings = as_paths(paths), ReadFindings()
    adjust = LuckAdjuster(given, game=game, stack=stack).adjust if luck else None
    roster = Roster(findings)
    with closing(Spool()) as spool:
        stretches = Stretches(spool, roster, findings)
        for batch in read_batches(given, game=game, stack=stack, listener=listener, findings=findings):
            stretches.add(batch, [batch.records.values, *([adjust(batch)] if adjust else [])])
        decks = stretches.finish()
        pairing = Pairing(roster, with_pairs=len(roster.tables) > 1 and len(roster.players) <= _MOST_RANKED)
        for deck in decks:
            pairing.add_deck(spool, deck)

    tally = stretches.tally
    _note_oddities(findings, tally, pairing)
    notes = [stretch.source.note for deck in decks for stretch in deck if stretch.source.note]
    preferred = [*players_as_given(given), *(name for note in notes for name in note.players), *roster.players]
    names = [name for name in dict.fromkeys(preferred) if name in roster.players]
    positions = _positions(tally, pairing)
    players = [_total(name, positions[name], pairing) for name in names]
    adjusted = {name: pairing.totals[name, ADJUSTED] for name in names} if adjust else {}
    order = [(a, b) for a in names for b in names if (a, b, PLAIN) in pairing.pairs] if pairing.pairs else []
    tables = [{name: series.estimate().mean for name, series in table.items()} for table in pairing.tables.values()]
    pairs = {pair: pairing.pairs[*pair, PLAIN].estimate() for pair in order}
    return Summary(
        players=players,
        positions={name: positions[name] for name in names},
        styles={name: Style.of(tally.styles[name]) for name in names},
        curves={name: pairing.totals[name, PLAIN].curve() for name in names},
        biggest_pots=tally.biggest_pots,
        standings=Standings(players, tables, pairs) if pairs else None,
        adjusted={name: series.estimate() for name, series in adjusted.items()},
        adjusted_curves={name: series.curve() for name, series in adjusted.items()},
        adjusted_pairs={pair: pairing.pairs[*pair, ADJUSTED].estimate() for pair in order if adjusted},
        games=tally.games,
        hands=sum(tally.games.values()),
        deals=pairing.deals,
        seatings=pairing.seatings,
        hands_without_twin=pairing.hands_without_twin,
        disagreements=findings.disagreements,
        matches=list(dict.fromkeys(note.match for note in notes)),
        sequential=any(note.sequential for note in notes),
        files=findings.files,
        faults=findings.faults,
        problems=findings.problems,
    )


def _positions(tally: SummaryTally, pairing: Pairing) -> dict[str, list[PositionResult]]:
    positions = defaultdict(list)
    for key in sorted(tally.hands, key=lambda key: POSITION_ORDER.index(key[1])):
        name, position = key
        positions[name].append(
            PositionResult(position, tally.chips[key], tally.hands[key], pairing.positions[key].estimate())
        )
    return positions


def _total(name: str, positions: list[PositionResult], pairing: Pairing) -> PlayerResult:
    chips, hands = sum(result.chips for result in positions), sum(result.hands for result in positions)
    return PlayerResult(name, chips, hands, pairing.totals[name, PLAIN].estimate())


def _note_oddities(findings: ReadFindings, tally: SummaryTally, pairing: Pairing) -> None:
    if len(tally.games) > 1:
        listed = ", ".join(f"{game.name} ({counted(hands, 'hand')})" for game, hands in tally.games.items())
        findings.add("mixtures", f"The logs mix games: {listed}. Each hand is measured in its own big blind.")
    if pairing.hands_without_twin:
        findings.add(
            "hands without twins",
            f"Hands without their twin: {pairing.hands_without_twin:,}, of deals that lack some of the "
            f"{pairing.seatings} seatings. They are counted, but their luck does not cancel.",
        )
    if pairing.repeats:
        findings.add(
            "repeats",
            f"Hands that repeat a deal with the same players in the same seats: {pairing.repeats:,}, first among "
            f"those from {pairing.first_repeat}. They are in the totals, but each deal is still one sample.",
        )
