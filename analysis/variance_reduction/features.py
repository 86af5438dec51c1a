"""The control variates of a hand, and what is believed of their weights before any hand is seen."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.logs import Batch
from pokerdojo.analysis.variance_reduction.card_visibility import CardVisibility
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.statistics.control_variates import BANDS, all_in_luck, card_luck

Floats = NDArray[np.float64]
_EQUITY, _IMPLIED, _ROOT_EQUITY, _FIRST_BAND = range(4)
PER_ROUND = _FIRST_BAND + 4 * BANDS
_IMPLIED_IN_NO_LIMIT = 0.75
_ALIKE_BANDS = 3.5
"""Bands this far apart are expected to have weights with a correlation of 1/e."""


class Features(NamedTuple):
    """All in big blinds. Each variate has a mean of zero, so any weights that do not depend on it are fair."""

    variates: NDArray[np.float32]
    """By hand, position, round and variate."""
    measured: NDArray[np.bool_]
    """By hand, position and round."""
    all_ins: Floats
    """By hand and position, what was won beyond equity."""


def features_of(batch: Batch, sight: CardVisibility) -> Features:
    records, blind = batch.records, batch.game.big_blind
    luck = card_luck(records, None if sight.shows_everything else sight.logging_seats(batch))
    pot, equity, implied, bands = (part.swapaxes(1, 2) for part in luck)
    # Later bets grow with the pot, but more slowly than it does.
    root = np.sqrt(pot / np.float32(2 * blind))
    variates = np.empty((*pot.shape, PER_ROUND), np.float32)
    variates[..., _EQUITY] = equity / blind
    variates[..., _IMPLIED] = implied / blind
    variates[..., _ROOT_EQUITY] = equity / np.maximum(pot, 1) * root
    np.multiply(bands, root[..., None], out=variates[..., _FIRST_BAND:])
    all_ins = all_in_luck(records) / blind if sight.shows_all_ins else np.zeros(records.values.shape)
    return Features(variates, pot > 0, all_ins)


def first_guess(game: Game) -> Floats:
    """Weights by round and variate: the pot is won by equity, and in no-limit so are most of the implied chips."""
    weights = np.zeros((game.rounds, PER_ROUND))
    weights[:, _EQUITY] = 1
    weights[:, _IMPLIED] = _IMPLIED_IN_NO_LIMIT if game.no_limit else 0
    return weights


@cache
def penalty(rounds: int) -> Floats:
    """The inverse covariance of the true weights about the first guess. It ties neighbouring bands together."""
    spread = np.zeros((PER_ROUND, PER_ROUND))
    spread[:_FIRST_BAND, :_FIRST_BAND] = np.diag(np.square([0.5, 0.1, 3.0]))
    by_distance = np.exp(-np.abs(np.subtract.outer(range(BANDS), range(BANDS))) / _ALIKE_BANDS)
    behind_and_ahead = np.kron([[1, 0.5], [0.5, 1]], by_distance)
    spread[_FIRST_BAND:, _FIRST_BAND:] = np.kron(np.eye(2), behind_and_ahead)
    return np.asarray(np.kron(np.eye(rounds), np.linalg.inv(spread)), np.float64)
