"""Learns what each variate is worth to each player at a table, from earlier deals only.

Deals fall into stages by their number, which the twins of a duplicate match share. The weights of a stage come from
the stages before it, so they cannot depend on the cards they are applied to, even through a bot that adapts.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.logs import Batch
from pokerdojo.analysis.variance_reduction.features import Features, Floats, first_guess, penalty
from pokerdojo.engine_c.game.game import Game

_STAGE_STARTS = (32 * 1.5 ** np.arange(48)).astype(np.int64)
_SHARED_CAUTION, _OWN_CAUTION = 2.0, 1.0
"""How firmly, per unit of noise, the table's weights are held to the first guess, and a player's to the table's."""
_LARGEST_LESSON = 12
"""In big bets. A surprise counts as no more than this, or one no-limit pot would set the weights."""


class _Evidence:
    """The sums that least squares needs, for each player."""

    def __init__(self, players: int, size: int) -> None:
        self.products = np.zeros((players, size, size), np.float32)
        self.responses = np.zeros((players, size))
        self.squares, self.count = 0.0, 0

    def add(self, player: int, variates: NDArray[np.float32], surprises: Floats, limit: float) -> None:
        self.products[player] += variates.T @ variates
        self.responses[player] += surprises.clip(-limit, limit).astype(np.float32) @ variates
        self.squares += float(surprises @ surprises)
        self.count += len(surprises)

    def absorb(self, other: "_Evidence") -> None:
        self.products += other.products
        self.responses += other.responses
        self.squares += other.squares
        self.count += other.count

    def solve(self, rounds: int) -> Floats:
        """What to add to the first guess, for each player. The last is the table's own, and serves for strangers."""
        # The floor keeps the equations well conditioned where the first guess is nearly perfect.
        caution = max(self.squares / self.count, 0.01) * penalty(rounds)
        shared = np.linalg.solve(self.products.sum(axis=0) + _SHARED_CAUTION * caution, self.responses.sum(axis=0))
        own = [
            np.linalg.solve(products + _OWN_CAUTION * caution, responses - products @ shared)
            for products, responses in zip(self.products[:-1], self.responses[:-1], strict=True)
        ]
        return np.array([*(shared + change for change in own), shared])


class Baseline:
    """For the players `names`, whose deals are numbered from `first_number`. With no lessons it is the first guess."""

    def __init__(
        self,
        game: Game,
        names: Sequence[str] = (),
        first_number: int = 0,
        lessons: Iterable[tuple[Batch, Features]] = (),
    ) -> None:
        self._index = {name: index for index, name in enumerate(names)}
        self._first_number = first_number
        self._guess = first_guess(game)
        by_stage: dict[int, _Evidence] = defaultdict(self._no_evidence)
        for batch, features in lessons:
            self._study(batch, features, by_stage)

        so_far, changes = self._no_evidence(), [np.zeros((len(names) + 1, self._guess.size))]
        self._stages_studied = sorted(by_stage)
        for stage in self._stages_studied:
            so_far.absorb(by_stage[stage])
            changes.append(so_far.solve(game.rounds))
        self._weights = (np.reshape(changes, (len(changes), -1, *self._guess.shape)) + self._guess).astype(np.float32)

    def luck(self, batch: Batch, features: Features) -> Floats:
        """What each position owes to the cards, in big blinds. It adds up to zero in every hand."""
        earlier = np.searchsorted(self._stages_studied, self._stages(batch))
        weights = self._weights[earlier[:, None], self._players(batch)]
        by_round = np.einsum("hprv,hprv->hpr", features.variates, weights).astype(np.float64)
        # One player's good luck is the bad luck of those still in the hand, or if only one is seen, of all the rest.
        alone = features.measured.sum(axis=1, keepdims=True) == 1
        payers = features.measured ^ alone
        by_round -= payers * by_round.sum(axis=1, keepdims=True) / np.maximum(payers.sum(axis=1, keepdims=True), 1)
        return np.asarray(by_round.sum(axis=2) + features.all_ins)

    def _no_evidence(self) -> _Evidence:
        return _Evidence(len(self._index) + 1, self._guess.size)

    def _study(self, batch: Batch, features: Features, by_stage: dict[int, _Evidence]) -> None:
        game, stages, players = batch.game, self._stages(batch), self._players(batch)
        variates = features.variates.reshape(*players.shape, -1)
        expected = features.all_ins + variates @ self._guess.ravel().astype(np.float32)
        surprises = batch.records.values / game.big_blind - expected
        usable = features.measured[..., 0] & ~batch.records.misvalued[:, None]
        limit = _LARGEST_LESSON * game.big_bet / game.big_blind
        for stage in np.unique(stages).tolist():
            in_stage = usable & (stages == stage)[:, None]
            for player in np.unique(players[in_stage]).tolist():
                rows = in_stage & (players == player)
                by_stage[stage].add(player, variates[rows], surprises[rows], limit)

    def _stages(self, batch: Batch) -> NDArray[np.intp]:
        return np.searchsorted(_STAGE_STARTS, batch.records.numbers.astype(np.int64) - self._first_number, "right")

    def _players(self, batch: Batch) -> NDArray[np.intp]:
        return np.array([self._index.get(name, len(self._index)) for name in batch.names], np.intp)[batch.players]
