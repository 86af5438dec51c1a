"""Takes the luck out of a stream of hands."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.logs import Batch, Paths, ReadFindings, read_batches
from pokerdojo.analysis.logs.files import find_logs
from pokerdojo.analysis.logs.reader import as_paths
from pokerdojo.analysis.variance_reduction.baseline import Baseline
from pokerdojo.analysis.variance_reduction.card_visibility import CardVisibility
from pokerdojo.analysis.variance_reduction.features import Features, features_of
from pokerdojo.engine_c.game.game import Game
from pokerdojo.protocol.games import GameLike
from pokerdojo.runtime.errors import InputError

_SEATS_TO_STUDY = 64_000
"""Hands times players, for each table. More would narrow the interval very little."""
_SEATS_AT_ONCE = 2_048


class _Table(NamedTuple):
    kind: Hashable
    names: tuple[str, ...]


class _Opening(NamedTuple):
    path: Path
    number: int


class LuckAdjuster:
    """Adjusts the batches that `read_batches` gives for the same arguments.

    It reads the start of each log ahead of time, so that all the seatings of a match get one baseline. A log that it
    was not given, or cannot read twice, gets the baseline that needs no fitting.
    """

    def __init__(self, paths: Paths = (), *, game: GameLike | None = None, stack: int | None = None) -> None:
        self._game, self._stack = game, stack
        self._sight = CardVisibility()
        self._tables: dict[Path, _Table] = {}
        self._logs: dict[_Table, list[_Opening]] = defaultdict(list)
        self._surveyed: dict[Path, int] = {}  # up to which line
        self._baselines: dict[_Table, Baseline] = {}
        for file in find_logs(as_paths(paths), ReadFindings()):
            if file.path.is_file() and (batch := next(self._read(file.path), None)):
                self._survey(file.path, batch)

    def adjust(self, batch: Batch) -> NDArray[np.float64]:
        """`batch.records.values` less each position's luck."""
        if batch.records.lines[-1] > self._surveyed.get(batch.source.path, -1):
            self._sight.observe(batch)
        baseline = self._baseline_for(batch)
        luck = [baseline.luck(part, features) for part, features in self._measure(batch)]
        return np.asarray(batch.records.values - batch.game.big_blind * np.concatenate(luck))

    def _survey(self, path: Path, batch: Batch) -> None:
        self._sight.observe(batch)
        self._surveyed[path] = int(batch.records.lines[-1])
        self._tables[path] = table = _Table(_kind_of(batch.game), tuple(sorted(set(batch.lineup(0)))))
        self._logs[table].append(_Opening(path, int(batch.records.numbers[0])))

    def _baseline_for(self, batch: Batch) -> Baseline:
        table = self._tables.get(batch.source.path)
        if table is None or table.kind != _kind_of(batch.game) or set(table.names).isdisjoint(batch.names):
            return Baseline(batch.game)
        if table not in self._baselines:
            logs = self._logs[table]
            hands = max(1, _SEATS_TO_STUDY // batch.game.players // len(logs))
            lessons = (lesson for log in logs for lesson in self._lessons(log.path, table, hands))
            self._baselines[table] = Baseline(batch.game, table.names, min(log.number for log in logs), lessons)
        return self._baselines[table]

    def _lessons(self, path: Path, table: _Table, hands: int) -> Iterator[tuple[Batch, Features]]:
        for batch in self._read(path):
            if _kind_of(batch.game) == table.kind and not set(table.names).isdisjoint(batch.names):
                yield from self._measure(batch[:hands])
            hands -= len(batch)
            if hands <= 0:
                return

    def _measure(self, batch: Batch) -> Iterator[tuple[Batch, Features]]:
        step = _SEATS_AT_ONCE // batch.game.players
        for start in range(0, len(batch), step):
            part = batch[start : start + step]
            yield part, features_of(part, self._sight)

    def _read(self, path: Path) -> Iterator[Batch]:
        with suppress(InputError):  # whoever reads the logs in earnest reports it
            yield from read_batches(path, game=self._game, stack=self._stack, findings=ReadFindings())


def _kind_of(game: Game) -> Hashable:
    """Games of one kind differ at most in stakes, stacks and seats, and can share a baseline."""
    return game.no_limit, game.board_cards, game.hole_cards, game.ranks, game.suits
