"""Streams the rows that a filter picks from logs. A row is built only once the arrays say that it is wanted."""

from collections.abc import Iterator
from heapq import merge
from itertools import chain, groupby, islice
from math import inf
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.hands.filters import BatchFilter, HandFilter
from pokerdojo.analysis.hands.rows import DecisionRow, HandRow, SeatingNumbers, decision_rows, hand_rows
from pokerdojo.analysis.hands.sorting import sorted_rows
from pokerdojo.analysis.logs import Batch, Paths, ReadFindings, read_batches
from pokerdojo.analysis.logs.batch import DECIMALS
from pokerdojo.protocol.games import GameLike
from pokerdojo.runtime.errors import InputError, unknown_name
from pokerdojo.runtime.progress import Listener

SORT_SIGNS = {"chips": 1, "pot": -1}
"""What can be sorted by. The sign puts the worst results first, and the largest pots."""
_MOST_NAMES_SUGGESTED = 30


class RowOrder(NamedTuple):
    """By the field `column` times `sign`, rising. A row that lacks the value comes last."""

    column: str
    sign: int

    def key(self, row: HandRow | DecisionRow) -> float:
        value: float | None = getattr(row, self.column)
        return inf if value is None else self.sign * value


class _Matches(NamedTuple):
    """The pairs of a row and a position that the filter picked from one batch."""

    batch: Batch
    seating: int
    rows: NDArray[np.intp]
    positions: NDArray[np.intp]

    def best(self, order: RowOrder, count: int) -> "_Matches":
        """Those that could be among the first `count` in `order`, still in the order of the log."""
        records = self.batch.records
        if order.column == "chips":
            keys = order.sign * records.values[self.rows, self.positions]
        else:
            keys = np.where(records.replayable[self.rows], order.sign * records.pots[self.rows], inf)
        kept = np.sort(np.argsort(keys, kind="stable")[:count])
        return self._replace(rows=self.rows[kept], positions=self.positions[kept])

    def hands(self) -> list[HandRow]:
        return hand_rows(*self) if len(self.rows) else []

    def decisions(self) -> Iterator[DecisionRow]:
        for row, picked in groupby(zip(self.rows.tolist(), self.hands(), strict=True), lambda pair: pair[0]):
            yield from decision_rows(self.batch, row, [player for _, player in picked])


class HandSearch:
    """One pass over some logs. Take either `hands` or `decisions`, once. The arguments are those of `read_hands`.

    Attributes:
        findings: What was wrong with the logs. This and the rest are complete once the last row has been taken.
        hands_read: All the hands in the logs.
        matched: The rows by hand that the filter picked, whatever the limit.
        big_blinds: Their total result in big blinds.
    """

    def __init__(
        self, paths: Paths, where: HandFilter, *, game: GameLike | None, stack: int | None, listener: Listener
    ) -> None:
        self._filter = BatchFilter(where)
        self.findings = ReadFindings()
        self._batches = read_batches(paths, game=game, stack=stack, listener=listener, findings=self.findings)
        self._seatings = SeatingNumbers()
        self._groups = self._find_matches()
        self.hands_read = self.matched = 0
        self._chips = self.big_blinds = 0.0

    @property
    def chips(self) -> float:
        """The total result of the rows by hand that the filter picked."""
        return round(self._chips, DECIMALS)

    @property
    def has_several_matches(self) -> bool:
        """Whether the logs begun so far, or those that they say will follow, use a seating's number more than once."""
        return self._seatings.are_reused

    def hands(self, order: RowOrder | None = None, limit: int | None = None) -> Iterator[HandRow]:
        """The rows by hand: in `order` or else as logged, and at most `limit` of them."""

        def rows_of(group: list[_Matches]) -> list[HandRow]:
            rows = [row for part in group for row in (part.best(order, limit) if order and limit else part).hands()]
            return sorted(rows, key=attrgetter("line")) if len(group) > 1 else rows

        rows = chain.from_iterable(map(rows_of, self._groups))
        yield from islice(sorted_rows(rows, order.key) if order else rows, limit)
        self._finish()

    def decisions(self, order: RowOrder | None = None, limit: int | None = None) -> Iterator[DecisionRow]:
        """The rows by decision, likewise."""
        in_groups = (merge(*map(_Matches.decisions, group), key=attrgetter("line")) for group in self._groups)
        rows = chain.from_iterable(in_groups)
        yield from islice(sorted_rows(rows, order.key) if order else rows, limit)
        self._finish()

    def _finish(self) -> None:
        """Read what a limit left unread, for the totals."""
        for _ in self._groups:
            pass

    def _find_matches(self) -> Iterator[list[_Matches]]:
        """The matches of each batch. Batches whose hands are interleaved in their file come together."""
        group = []
        unseen, seen = set(self._filter.names), dict[str, None]()
        for batch in self._batches:
            rows, positions = np.nonzero(self._filter.matches(batch))
            total = float(batch.records.values[rows, positions].sum())
            self.hands_read += len(batch)
            self.matched += len(rows)
            self._chips += total * batch.chip
            self.big_blinds += total / batch.game.big_blind
            if unseen:
                unseen.difference_update(batch.names)
                seen |= dict.fromkeys(batch.names)
            group.append(_Matches(batch, self._seatings.of(batch.source), rows, positions))
            if not batch.interleaved:
                yield group
                group = []
        for name in sorted(unseen):
            message = unknown_player(name, list(seen))
            if not self.matched:
                raise InputError(message)
            self.findings.add("unknown players", message)


def unknown_player(name: str, known: list[str]) -> str:
    """The message for a name that is not among `known`. It lists the names only if they are few."""
    message = unknown_name("player", name, known)
    return message if len(known) <= _MOST_NAMES_SUGGESTED else message.partition("; choose from")[0]
