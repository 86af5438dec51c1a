"""Adds up the matches of a league.

All tables play the same deals, so a player's results at different tables are not independent. Its total therefore
takes one sample for each deal, averaged over all its tables. If a bot at one of those tables may adapt, and the
matches are repeated, it takes one sample for each repeat.
"""

import pickle
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from functools import partial
from itertools import combinations, permutations
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import NamedTuple

import numpy as np

from pokerdojo.analysis.statistics.estimates import Estimate, estimate_over_deals, estimate_over_matches
from pokerdojo.analysis.statistics.paired import PairedComparison, paired_difference
from pokerdojo.analysis.statistics.rare_pots import stake_of_deal
from pokerdojo.analysis.statistics.results import PlayerResult
from pokerdojo.analysis.statistics.standings import Standings
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.output.thinking_file import add_times
from pokerdojo.dealer.runner.faults import Fault
from pokerdojo.dealer.runner.match_run import MatchRun
from pokerdojo.dealer.runner.tally import Floats, mbb_per_unit
from pokerdojo.engine_c.play.stopwatch import ThinkingTime
from pokerdojo.runtime.progress import Score

_SPOOL_BYTES_IN_MEMORY = 1 << 24


class _TableResult(NamedTuple):
    players: list[PlayerResult]
    samples: list[Floats]
    over_matches: bool
    logs: list[Path]


class _DealSums:
    """One quantity, such as a player's winnings, summed over tables. `units` has the shape (repeats, deals)."""

    def __init__(self, config: MatchConfig) -> None:
        self._config = config
        self._stake = stake_of_deal(config.game, len(config.seatings))
        self._over_matches = False
        self.units = np.zeros((config.repeats, config.hands))
        self.tables = 0

    def add(self, units_by_repeat: Sequence[Floats], *, over_matches: bool) -> None:
        for sums, units in zip(self.units, units_by_repeat, strict=True):
            sums += units
        self.tables += 1
        self._over_matches |= over_matches

    def rate(self, scale: float = 1.0) -> Estimate:
        """The mean over the tables, times `scale`, in mbb per hand."""
        if not self.tables:
            return Estimate.of([])
        mbb = self._mbb(scale)
        pooled = estimate_over_deals(mbb.ravel(), self._stake)
        return estimate_over_matches(mbb.mean(axis=1), pooled) if self._over_matches else pooled

    def lead_over(self, other: "_DealSums") -> Estimate:
        """The paired difference of the two rates."""
        own, others = self._mbb(), other._mbb()
        pooled = paired_difference(own.ravel(), others.ravel(), self._stake)
        over_matches = self._over_matches or other._over_matches
        return estimate_over_matches((own - others).mean(axis=1), pooled) if over_matches else pooled

    def _mbb(self, scale: float = 1.0) -> Floats:
        return self.units * (mbb_per_unit(self._config) * scale / self.tables)


class LeagueTally:
    """A table at which a fault stopped play is left out with all its repeats, so that every table weighs the same.

    Args:
        labels: Every player.
        config: The configuration of the league's matches.
        opponents: With `--against`, the players who are only there to be played against. They are not ranked.
        entries: The players from a roster, whom `disqualify` may remove.

    Attributes:
        tables_ended: How many tables have been added, including those that were stopped.
        faults: The faults at all tables.
        warnings: By label, how many replies the dealer had to correct or skip.
        thinking: By label, the time of each bot that was timed, at all tables.
        logs: The logs of the tables that count.
        scores: By label, the standings so far, for live displays.
    """

    def __init__(
        self, labels: list[str], config: MatchConfig, opponents: Collection[str] = (), entries: Collection[str] = ()
    ) -> None:
        self._labels, self._config = labels, config
        self._ranked = [label for label in labels if label not in opponents]
        self._entries = entries
        self._spool = SpooledTemporaryFile(_SPOOL_BYTES_IN_MEMORY)  # noqa: SIM115 (it lasts until `close`)
        """With entries, every table that was counted, in case they must be counted again."""
        self.tables_ended = 0
        self.faults: list[Fault] = []
        self.warnings = Counter[str]()
        self.thinking: dict[str, ThinkingTime] = {}
        self._start_counting()

    def _start_counting(self) -> None:
        self._chips = dict.fromkeys(self._labels, 0.0)
        self._totals = {label: _DealSums(self._config) for label in self._ranked}
        self._differences: dict[tuple[str, str], _DealSums] = defaultdict(partial(_DealSums, self._config))
        self._heads_up: dict[tuple[str, str], Estimate] = {}
        self._tables: dict[tuple[str, ...], dict[str, float]] = {}
        self.logs: list[Path] = []
        self.scores: dict[str, Score] = {}

    def add(self, match: MatchRun) -> None:
        """Add a table that has ended. It must have kept its samples."""
        self.tables_ended += 1
        self.faults += match.faults
        self.warnings.update(match.warnings)
        add_times(self.thinking, match.thinking)
        if not match.stopped_by:
            table = _TableResult(match.players(), match.samples, match.over_matches, match.logs)
            self._count(table)
            if self._entries:
                pickle.dump(table, self._spool)

    def disqualify(self) -> list[str]:
        """Leave out every table of each entry that stopped any. Call this once, after the last table.

        Otherwise an entry could crash to escape the matches that it is losing, and the other players' totals would
        depend on whose match it happened to finish.

        Returns:
            The labels of those entries.
        """
        failed = {fault.player for fault in self.faults if fault.then == "stop"}.intersection(self._entries)
        if any(failed.intersection(labels) for labels in self._tables):
            counted = len(self._tables)
            self._start_counting()
            self._spool.seek(0)
            for table in (pickle.load(self._spool) for _ in range(counted)):
                if failed.isdisjoint(player.name for player in table.players):
                    self._count(table)
        return [label for label in self._labels if label in failed]

    def close(self) -> None:
        self._spool.close()

    def _count(self, match: _TableResult) -> None:
        labels, players = [player.name for player in match.players], match.players
        self.logs += match.logs
        ranked = [(index, player) for index, player in enumerate(players) if player.name in self._totals]
        self._tables[tuple(labels)] = {player.name: player.mbb_per_hand for _, player in ranked}
        for index, player in ranked:
            self._chips[player.name] += player.chips
            self._totals[player.name].add([units[index] for units in match.samples], over_matches=match.over_matches)
            self.scores[player.name] = self._total(player.name).score
        if len(labels) == 2:  # the pair meets at no other table, so its samples need not be kept
            self._heads_up[labels[0], labels[1]] = players[0].rate
            return
        for a, b in combinations(range(len(labels)), 2):
            if labels[a] not in self._totals:  # two opponents, since a version has the first seat
                continue
            differences = [units[a] - units[b] for units in match.samples]
            self._differences[labels[a], labels[b]].add(differences, over_matches=match.over_matches)

    def _total(self, label: str) -> PlayerResult:
        sums = self._totals[label]
        hands = self._config.hands_per_table * sums.tables
        return PlayerResult(label, round(self._chips[label], 6), hands, sums.rate())

    def standings(self) -> Standings:
        seats = self._config.game.players
        one_way = self._heads_up | {pair: sums.rate(1 / seats) for pair, sums in self._differences.items()}
        both_ways = one_way | {(b, a): rate.scaled(-1) for (a, b), rate in one_way.items()}
        pairs = {(a, b): both_ways[a, b] for a, b in permutations(self._labels, 2) if (a, b) in both_ways}
        tables = [self._tables[labels] for labels in sorted(self._tables)]
        return Standings([self._total(label) for label in self._ranked], tables, pairs)

    def comparison(self) -> PairedComparison | None:
        """With `--against`, the paired differences between the versions."""
        opponents = [label for label in self._labels if label not in self._totals]
        if not opponents:
            return None
        met = {label: {table[1:] for table in self._tables if table[0] == label} for label in self._ranked}
        differences = {}
        for a, b in combinations(self._ranked, 2):
            if met[a] and met[a] == met[b]:
                lead = differences[a, b] = self._totals[a].lead_over(self._totals[b])
                differences[b, a] = lead.scaled(-1)
        return PairedComparison([self._total(label) for label in self._ranked], opponents, differences)
