"""Variance reduction by control variates on the cards.

For each hand and position, with result X:

    adjusted = X - A - sum over rounds r of w[r] . V[r]

A is what an all-in pot paid beyond its equity. V[r] is a vector of features of the cards dealt in round r, each less
its mean over the cards that could have come instead. So A and V have an expected value of zero whatever the players do,
and any weights w that do not depend on those cards leave the result unbiased.

`features` builds A and V, and `baseline` fits w. Both work in big blinds, and `adjust` returns chips. Unlike AIVAT,
this corrects only for the cards and not for the players' random choices, so it needs nobody's strategy.
"""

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
from pokerdojo.analysis.variance_reduction.card_visibility import CardVisibility
from pokerdojo.analysis.variance_reduction.control_variates.baseline import Baseline
from pokerdojo.analysis.variance_reduction.control_variates.features import Features, features_of
from pokerdojo.engine_c.game.game import Game
from pokerdojo.protocol.games import GameLike
from pokerdojo.runtime.errors import InputError

_SEATS_TO_FIT_ON = 64_000
"""Each table's weights are fitted on at most this many hands times players. More would gain very little."""
_SEATS_AT_ONCE = 2_048


class _Table(NamedTuple):
    """The logs of one table share their weights."""

    kind: Hashable
    names: tuple[str, ...]


class _LogStart(NamedTuple):
    path: Path
    first_number: int


class ControlVariates:
    """A `VarianceReducer` that fits its weights on the logs at `paths`, read with `game` and `stack`.

    It reads the start of each log ahead of time, so that all the seatings of a match get the same weights. Any other
    hands, such as those of a pipe or of a match under way, get the prior weights, which need no fitting.
    """

    def __init__(self, paths: Paths = (), *, game: GameLike | None = None, stack: int | None = None) -> None:
        self._game, self._stack = game, stack
        self._visibility = CardVisibility()
        self._tables: dict[Path, _Table] = {}
        self._logs: dict[_Table, list[_LogStart]] = defaultdict(list)
        self._surveyed: dict[Path, int] = {}  # the last line of each log that `_visibility` has seen
        self._baselines: dict[_Table, Baseline] = {}
        for file in find_logs(as_paths(paths), ReadFindings()):
            if file.path.is_file() and (batch := next(self._read(file.path), None)):
                self._survey(file.path, batch)

    def adjust(self, batch: Batch) -> NDArray[np.float64]:
        """`batch.records.values` less each position's correction."""
        if batch.records.lines[-1] > self._surveyed.get(batch.source.path, -1):
            self._visibility.observe(batch)
        baseline = self._baseline_for(batch)
        corrections = [baseline.correction(part, features) for part, features in self._measure(batch)]
        return np.asarray(batch.records.values - batch.game.big_blind * np.concatenate(corrections))

    def _survey(self, path: Path, batch: Batch) -> None:
        self._visibility.observe(batch)
        self._surveyed[path] = int(batch.records.lines[-1])
        self._tables[path] = table = _Table(_kind_of(batch.game), tuple(sorted(set(batch.lineup(0)))))
        self._logs[table].append(_LogStart(path, int(batch.records.numbers[0])))

    def _baseline_for(self, batch: Batch) -> Baseline:
        table = self._tables.get(batch.source.path)
        if table is None or table.kind != _kind_of(batch.game) or set(table.names).isdisjoint(batch.names):
            return Baseline(batch.game)
        if table not in self._baselines:
            logs = self._logs[table]
            hands = max(1, _SEATS_TO_FIT_ON // batch.game.players // len(logs))
            training = (part for log in logs for part in self._training_hands(log.path, table, hands))
            first_number = min(log.first_number for log in logs)
            self._baselines[table] = Baseline(batch.game, table.names, first_number, training)
        return self._baselines[table]

    def _training_hands(self, path: Path, table: _Table, hands: int) -> Iterator[tuple[Batch, Features]]:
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
            yield part, features_of(part, self._visibility)

    def _read(self, path: Path) -> Iterator[Batch]:
        with suppress(InputError):  # the caller reads the same log, and reports the error
            yield from read_batches(path, game=self._game, stack=self._stack, findings=ReadFindings())


def _kind_of(game: Game) -> Hashable:
    """Games of one kind differ at most in stakes, stacks and seats, and can share a baseline."""
    return game.no_limit, game.board_cards, game.hole_cards, game.ranks, game.suits
