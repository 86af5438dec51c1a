"""Reads logs, and puts their summary together."""

from collections import defaultdict
from collections.abc import Mapping
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from pokerdojo.analysis.logs import Paths, ReadFindings, read_batches
from pokerdojo.analysis.logs.batch import DECIMALS
from pokerdojo.analysis.logs.files import players_as_given
from pokerdojo.analysis.logs.reader import as_paths
from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.statistics.rare_pots import UNBOUNDED_CAVEAT
from pokerdojo.analysis.statistics.results import PlayerResult
from pokerdojo.analysis.statistics.standings import Standings
from pokerdojo.analysis.summary.leaks import Leaks
from pokerdojo.analysis.summary.model import PositionResult, Summary
from pokerdojo.analysis.summary.pairing import ADJUSTED, AIVAT, PLAIN, Pairing
from pokerdojo.analysis.summary.repeats import Repeats
from pokerdojo.analysis.summary.roster import Roster
from pokerdojo.analysis.summary.series import Curve
from pokerdojo.analysis.summary.spool import Spool
from pokerdojo.analysis.summary.stretches import Stretches
from pokerdojo.analysis.summary.style import POSITION_ORDER, Style
from pokerdojo.analysis.summary.tally import SummaryTally
from pokerdojo.analysis.variance_reduction.control_variates.reducer import ControlVariates
from pokerdojo.analysis.variance_reduction.interface import VarianceReducer
from pokerdojo.protocol.games import GameLike
from pokerdojo.runtime.progress import Listener, ignore
from pokerdojo.runtime.wording import counted
from pokerdojo.runtime.workers.pool import Workers, borrow_workers

if TYPE_CHECKING:
    from pokerdojo.analysis.variance_reduction.aivat.reducer import Aivat
    from pokerdojo.bots.loading.specs import BotLike

Pair = tuple[str, str]
_MOST_RANKED = 100


def summarise(
    paths: Paths,
    *,
    game: GameLike | None = None,
    stack: int | None = None,
    luck: bool = False,
    aivat: "Mapping[str, BotLike] | None" = None,
    workers: Workers | int | None = None,
    listener: Listener = ignore,
) -> Summary:
    """Read hand histories, check every hand against the rules, and work out each player's results and style.

    Args:
        paths: Files or folders of hand histories, plain or compressed.
        game: The game of the ACPC logs, whatever they say: a built-in name, a game file or a `Game`.
        stack: Every player's stack in chips, in place of the game's.
        luck: Whether to add the luck-adjusted figures, by control variates. Reading then takes ten times as long.
        aivat: By player's name, the bot whose strategy that player followed. With any, the AIVAT figures are added.
        workers: The number of processes that work out AIVAT, by default one for each core, or a `Workers` pool.
        listener: Is told of progress.

    Returns:
        The figures that `pokerdojo stats` prints. Damaged lines and other troubles are in its `problems`.

    Raises:
        InputError: A named file cannot be read, its game is unknown, or there is no hand at all. Or AIVAT cannot be
            used on these logs, as when a player did not follow the strategy given for it.
    """
    given = as_paths(paths)
    reducer = ControlVariates(given, game=game, stack=stack) if luck else None
    if aivat is None or aivat == {}:
        return summarise_with(reducer, given, game=game, stack=stack, listener=listener)
    from pokerdojo.analysis.variance_reduction.aivat.reducer import Aivat, parse_strategies

    with borrow_workers(workers) as pool:
        known = Aivat(parse_strategies(aivat), pool, listener)
        return summarise_with(reducer, given, game=game, stack=stack, aivat=known, listener=listener)


def summarise_with(
    reducer: VarianceReducer | None,
    given: list[Path],
    *,
    game: GameLike | None = None,
    stack: int | None = None,
    aivat: "Aivat | None" = None,
    listener: Listener = ignore,
) -> Summary:
    """`summarise`, with the adjusted figures from any method of variance reduction, or from none."""
    reducers = {measure: each for measure, each in ((ADJUSTED, reducer), (AIVAT, aivat)) if each}
    findings = ReadFindings()
    roster = Roster(findings)
    with closing(Spool()) as spool:
        stretches = Stretches(spool, roster, findings)
        for batch in read_batches(given, game=game, stack=stack, listener=listener, findings=findings):
            stretches.add(batch, [batch.records.values, *(each.adjust(batch) for each in reducers.values())])
        measures = dict.fromkeys([PLAIN, *reducers], 1.0)
        if aivat:
            aivat.check_logs(list(roster.players), findings.faults)
            measures[AIVAT] = aivat.stake_share
        decks = stretches.finish()
        notes = [stretch.source.note for deck in decks for stretch in deck if stretch.source.note]
        repeats = Repeats(notes)
        with_pairs = len(roster.tables) > 1 and len(roster.players) <= _MOST_RANKED
        pairing = Pairing(roster, measures, with_pairs=with_pairs, with_repeats=repeats.count > 1)
        for deck in decks:
            pairing.add_deck(spool, deck)

    tally = stretches.tally
    _note_oddities(findings, tally, pairing)
    preferred = [*players_as_given(given), *(name for note in notes for name in note.players), *roster.players]
    names = [name for name in dict.fromkeys(preferred) if name in roster.players]
    order = [(a, b) for a in names for b in names if (a, b, PLAIN) in pairing.pairs] if pairing.pairs else []
    rates, curves, pairs = _figures(pairing, repeats, names, order, PLAIN)
    adjusted, adjusted_curves, adjusted_pairs = (
        _figures(pairing, repeats, names, order, ADJUSTED) if reducer else ({}, {}, {})
    )
    aivat_rates, aivat_curves, aivat_pairs = _figures(pairing, repeats, names, order, AIVAT) if aivat else ({}, {}, {})
    if aivat:
        aivat_rates = {name: aivat.allowing_for_rounding(rate) for name, rate in aivat_rates.items()}
        aivat_pairs = {pair: aivat.allowing_for_rounding(rate) for pair, rate in aivat_pairs.items()}
    positions = _positions(tally, pairing, repeats)
    players = [_total(name, positions[name], rates[name]) for name in names]
    tables = [{name: series.estimate().mean for name, series in table.items()} for table in pairing.tables.values()]
    # A resumed match keeps the note of the fault that stopped it, but then its log goes on past that hand.
    stopped = any(n.then == "stop" and stretches.last_hands.get(path, -1) < n.hand for path, n in findings.faults)
    styles = {name: Style.of(tally.styles[name]) for name in names}
    return Summary(
        players=players,
        positions={name: positions[name] for name in names},
        styles=styles,
        leaks={name: Leaks(styles[name], tally.leaks[name]) for name in names},
        curves=curves,
        biggest_pots=tally.biggest_pots,
        standings=Standings(players, tables, pairs) if pairs else None,
        adjusted=adjusted,
        adjusted_curves=adjusted_curves,
        adjusted_pairs=adjusted_pairs,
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
        repeats=repeats.count,
        caveats=[] if stopped else repeats.caveats(rates) + [UNBOUNDED_CAVEAT] * stretches.unbounded_pots,
        stopped=stopped,
        rake=round(tally.rake, DECIMALS),
        unscored=findings.unscored,
        aivat=aivat_rates,
        aivat_curves=aivat_curves,
        aivat_pairs=aivat_pairs,
        pair_curves=_pair_curves(pairing, pairs) if pairing.with_pair_curves else {},
    )


def _figures(
    pairing: Pairing, repeats: Repeats, names: list[str], pairs: list[Pair], measure: int
) -> tuple[dict[str, Estimate], dict[str, Curve], dict[Pair, Estimate]]:
    """Each player's rate and curve, and each pair's rate, in one measure."""
    rates = {name: pairing.totals[name, measure].estimate(over_matches=repeats.over_matches(name)) for name in names}
    return (
        rates,
        {name: pairing.totals[name, measure].curve(with_band=not rates[name].over_matches) for name in names},
        {pair: pairing.pairs[*pair, measure].estimate(over_matches=repeats.over_matches(*pair)) for pair in pairs},
    )


def _pair_curves(pairing: Pairing, rates: dict[Pair, Estimate]) -> dict[Pair, dict[str, Curve]]:
    return {
        pair: {
            name: pairing.pairs[*pair, measure].curve(with_band=not rate.over_matches)
            for name, measure in (("plain", PLAIN), ("adjusted", ADJUSTED), ("aivat", AIVAT))
            if (*pair, measure) in pairing.pairs
        }
        for pair, rate in rates.items()
    }


def _positions(tally: SummaryTally, pairing: Pairing, repeats: Repeats) -> dict[str, list[PositionResult]]:
    positions = defaultdict(list)
    for key in sorted(tally.hands, key=lambda key: POSITION_ORDER.index(key[1])):
        name, position = key
        rate = pairing.positions[key].estimate(over_matches=repeats.over_matches(name))
        positions[name].append(PositionResult(position, tally.chips[key], tally.hands[key], rate))
    return positions


def _total(name: str, positions: list[PositionResult], rate: Estimate) -> PlayerResult:
    chips = round(sum(at.chips for at in positions), DECIMALS)
    return PlayerResult(name, chips, sum(at.hands for at in positions), rate)


def _note_oddities(findings: ReadFindings, tally: SummaryTally, pairing: Pairing) -> None:
    if len(tally.games) > 1:
        listed = ", ".join(f"{game.name} ({counted(hands, 'hand')})" for game, hands in tally.games.items())
        findings.add("mixtures", f"The logs mix games: {listed}. Each hand is measured in its own big blind.")
    if pairing.hands_without_twin:
        findings.add(
            "hands without twins",
            f"Hands without their twin: {pairing.hands_without_twin:,}, of deals that lack some of the "
            f"{pairing.planned_seatings} seatings. They are counted, but their luck does not cancel.",
        )
    if pairing.replayed:
        findings.add(
            "repeats",
            f"Hands that repeat a deal with the same players in the same seats: {pairing.replayed:,}, first among "
            f"those from {pairing.first_replayed}. They are in the totals, but each deal is still one sample.",
        )
