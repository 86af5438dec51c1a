"""Fits the weights of the control variates, for each player at a table, by ridge regression on earlier deals only.

Let V have a row of variates for each hand, and y be the residuals under the prior weights w0, both in big blinds. With
the noise variance s^2 = mean(y^2) and the prior precision P of `features.prior_precision`, the fit has two levels:

    table:   b   = (V' V + SHARED_PENALTY s^2 P)^-1  V' y                  over all the players' rows
    player:  b_p = (V_p' V_p + OWN_PENALTY s^2 P)^-1  V_p' (y_p - V_p b)   over its own rows

A player's weights are w0 + b + b_p, by round and variate.

Deals fall into stages by their number, which the twins of a duplicate match share. The weights of a stage come from
the stages before it, so they cannot depend on the cards they are applied to, even through a bot that adapts.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.logs import Batch
from pokerdojo.analysis.variance_reduction.control_variates.features import (
    Features,
    Floats,
    prior_precision,
    prior_weights,
)
from pokerdojo.engine_c.game.game import Game

_STAGE_STARTS = (32 * 1.5 ** np.arange(48)).astype(np.int64)
"""The weights are fitted again after 32 deals, and each time that the deals have grown by half."""
_SHARED_PENALTY, _OWN_PENALTY = 2.0, 1.0
"""The ridge penalties that hold the table's weights to the prior weights, and a player's to the table's."""
_LARGEST_RESIDUAL = 12
"""In big bets. Residuals are clipped to this, or one no-limit pot would set the weights."""
_LEAST_NOISE = 0.01
"""A floor on s^2, which keeps the equations well conditioned where the prior weights are nearly perfect."""


class _NormalEquations:
    """The sums that least squares needs: V' V (`products`) and V' y (`responses`) for each player, and y' y."""

    def __init__(self, players: int, size: int) -> None:
        self.products = np.zeros((players, size, size), np.float32)
        self.responses = np.zeros((players, size))
        self.squares, self.count = 0.0, 0

    def add(self, player: int, variates: NDArray[np.float32], residuals: Floats, limit: float) -> None:
        self.products[player] += variates.T @ variates
        self.responses[player] += residuals.clip(-limit, limit).astype(np.float32) @ variates
        self.squares += float(residuals @ residuals)
        self.count += len(residuals)

    def absorb(self, other: "_NormalEquations") -> None:
        self.products += other.products
        self.responses += other.responses
        self.squares += other.squares
        self.count += other.count

    def solve(self, rounds: int) -> Floats:
        """What to add to the prior weights, for each player. The last row is the table's, for any other player."""
        ridge = max(self.squares / self.count, _LEAST_NOISE) * prior_precision(rounds)
        shared = np.linalg.solve(self.products.sum(axis=0) + _SHARED_PENALTY * ridge, self.responses.sum(axis=0))
        own = [
            np.linalg.solve(products + _OWN_PENALTY * ridge, responses - products @ shared)
            for products, responses in zip(self.products[:-1], self.responses[:-1], strict=True)
        ]
        return np.array([*(shared + change for change in own), shared])


class Baseline:
    """The weights for the players `names`, whose deals are numbered from `first_number`.

    They are fitted on the hands in `training`. Without any, they are the prior weights.
    """

    def __init__(
        self,
        game: Game,
        names: Sequence[str] = (),
        first_number: int = 0,
        training: Iterable[tuple[Batch, Features]] = (),
    ) -> None:
        self._index = {name: index for index, name in enumerate(names)}
        self._first_number = first_number
        self._prior = prior_weights(game)
        by_stage: dict[int, _NormalEquations] = defaultdict(self._no_equations)
        for batch, features in training:
            self._accumulate(batch, features, by_stage)

        so_far, changes = self._no_equations(), [np.zeros((len(names) + 1, self._prior.size))]
        self._stages_fitted = sorted(by_stage)
        for stage in self._stages_fitted:
            so_far.absorb(by_stage[stage])
            changes.append(so_far.solve(game.rounds))
        self._weights = (np.reshape(changes, (len(changes), -1, *self._prior.shape)) + self._prior).astype(np.float32)

    def correction(self, batch: Batch, features: Features) -> Floats:
        """What to take from each position's result, in big blinds. It adds up to zero in every hand."""
        earlier = np.searchsorted(self._stages_fitted, self._stages(batch))
        weights = self._weights[earlier[:, None], self._players(batch)]
        by_round = np.einsum("hprv,hprv->hpr", features.variates, weights).astype(np.float64)
        # To make the corrections zero-sum, their total is shared out among the players still in the hand. Where only
        # one player's cards are known, it is shared out among all the others.
        alone = features.measured.sum(axis=1, keepdims=True) == 1
        payers = features.measured ^ alone
        by_round -= payers * by_round.sum(axis=1, keepdims=True) / np.maximum(payers.sum(axis=1, keepdims=True), 1)
        return np.asarray(by_round.sum(axis=2) + features.all_ins)

    def _no_equations(self) -> _NormalEquations:
        return _NormalEquations(len(self._index) + 1, self._prior.size)

    def _accumulate(self, batch: Batch, features: Features, by_stage: dict[int, _NormalEquations]) -> None:
        game, stages, players = batch.game, self._stages(batch), self._players(batch)
        variates = features.variates.reshape(*players.shape, -1)
        expected = features.all_ins + variates @ self._prior.ravel().astype(np.float32)
        residuals = batch.records.values / game.big_blind - expected
        usable = features.measured[..., 0] & ~batch.records.misvalued[:, None]
        limit = _LARGEST_RESIDUAL * game.big_bet / game.big_blind
        for stage in np.unique(stages).tolist():
            in_stage = usable & (stages == stage)[:, None]
            for player in np.unique(players[in_stage]).tolist():
                rows = in_stage & (players == player)
                by_stage[stage].add(player, variates[rows], residuals[rows], limit)

    def _stages(self, batch: Batch) -> NDArray[np.intp]:
        return np.searchsorted(_STAGE_STARTS, batch.records.numbers.astype(np.int64) - self._first_number, "right")

    def _players(self, batch: Batch) -> NDArray[np.intp]:
        return np.array([self._index.get(name, len(self._index)) for name in batch.names], np.intp)[batch.players]
