"""The figures that are plain sums, and so need no pairing of deals."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from heapq import nlargest
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.logs import Batch
from pokerdojo.analysis.summary.model import BigPot
from pokerdojo.analysis.summary.style import position_names
from pokerdojo.engine_c.game.casino import with_acpc_rules
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.statistics.leaks import count_leaks
from pokerdojo.engine_c.statistics.style import count_styles
from pokerdojo.protocol.games import GAMES

BIGGEST_POTS = 20


class SummaryTally:
    """Chips, hands, counts of style and of leaks, and the biggest pots, for one stretch of hands or for all of them."""

    def __init__(self) -> None:
        self.chips: dict[tuple[str, str], float] = defaultdict(float)
        """By player and position, as `hands` is."""
        self.hands: Counter[tuple[str, str]] = Counter()
        self.styles: dict[str, NDArray[np.int64]] = {}
        self.leaks: dict[str, NDArray[np.float64]] = {}
        self.biggest_pots: list[BigPot] = []
        self.rake = 0.0
        self._games: dict[Any, tuple[Game, int]] = {}

    @property
    def games(self) -> dict[Game, int]:
        return dict(self._games.values())

    def add(self, batch: Batch) -> None:
        everyone = len(batch.names)
        for position, label in enumerate(position_names(batch.game)):
            players = batch.players[:, position]
            hands = np.bincount(players, minlength=everyone).tolist()
            chips = np.bincount(players, batch.records.values[:, position], everyone).tolist()
            for name, count, won in zip(batch.names, hands, chips, strict=True):
                if count:
                    self.hands[name, label] += count
                    self.chips[name, label] += won * batch.chip
        styles = count_styles(batch.records, batch.players, everyone)
        leaks = count_leaks(batch.records, batch.players, everyone, batch.chip)
        _add_counts(self.styles, zip(batch.names, styles, strict=True))
        _add_counts(self.leaks, zip(batch.names, leaks, strict=True))
        self._add_game(batch.game, len(batch))
        self.rake += float(batch.records.rakes.sum()) * batch.chip
        self._add_pots(self._candidate_pots(batch))

    def absorb(self, other: "SummaryTally") -> None:
        self.hands.update(other.hands)
        self.rake += other.rake
        for key, chips in other.chips.items():
            self.chips[key] += chips
        _add_counts(self.styles, other.styles.items())
        _add_counts(self.leaks, other.leaks.items())
        for game, hands in other._games.values():
            self._add_game(game, hands)
        self._add_pots(other.biggest_pots)

    def _add_game(self, game: Game, hands: int) -> None:
        seats = game.players if game.name in GAMES else None  # players come and go in other games
        kind = (game.no_limit, game.board_cards, game.hole_cards, game.ranks, game.suits, seats)
        first, earlier = self._games.get(kind) or (with_acpc_rules(game), 0)
        self._games[kind] = (first, earlier + hands)

    def _add_pots(self, pots: list[BigPot]) -> None:
        if pots:
            self.biggest_pots = nlargest(BIGGEST_POTS, self.biggest_pots + pots, key=attrgetter("big_blinds"))

    def _candidate_pots(self, batch: Batch) -> list[BigPot]:
        records = batch.records
        sizes = records.pots / batch.game.big_blind
        to_beat = self.biggest_pots[-1].big_blinds if len(self.biggest_pots) == BIGGEST_POTS else 0
        rows = np.flatnonzero(sizes > to_beat)
        return [
            BigPot(
                hand,
                batch.lineup(row),
                tuple(records.values[row].tolist()),
                int(records.pots[row]),
                float(sizes[row]),
                batch.source.path,
                int(records.lines[row]),
                batch.chip,
                batch.label(row),
            )
            for row in rows[np.argsort(-sizes[rows], kind="stable")[:BIGGEST_POTS]].tolist()
            if (hand := records.hand(row))
        ]


def _add_counts(totals: dict[str, NDArray[Any]], rows: Iterable[tuple[str, NDArray[Any]]]) -> None:
    for name, counts in rows:
        totals[name] = counts + totals.get(name, 0)
