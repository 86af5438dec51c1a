"""The control variates of a hand, and the prior distribution of their weights."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.logs import Batch
from pokerdojo.analysis.variance_reduction.card_visibility import CardVisibility
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.statistics.control_variates import BANDS, all_in_variates, card_variates

Floats = NDArray[np.float64]
_EQUITY, _IMPLIED, _ROOT_EQUITY, _FIRST_BAND = range(4)
PER_ROUND = _FIRST_BAND + 4 * BANDS
_IMPLIED_IN_NO_LIMIT = 0.75
_PRIOR_DEVIATIONS = (0.5, 0.1, 3.0)
"""The prior standard deviations of the weights of the first three variates. That of a band is 1."""
_ALIKE_BANDS = 3.5
"""Bands this far apart are expected to have weights with a correlation of 1/e."""


class Features(NamedTuple):
    """All in big blinds. Each variate has a mean of zero, so weights that do not depend on it add no bias."""

    variates: NDArray[np.float32]
    """By hand, position, round and variate."""
    measured: NDArray[np.bool_]
    """By hand, position and round, whether the position's variates were measured."""
    all_ins: Floats
    """By hand and position, what was won beyond equity."""


def features_of(batch: Batch, visibility: CardVisibility) -> Features:
    """The variates of these hands, from only those cards that the logs show whatever happens."""
    records, blind = batch.records, batch.game.big_blind
    measured = card_variates(records, None if visibility.shows_everything else visibility.logging_seats(batch))
    pot, equity, implied, bands = (part.swapaxes(1, 2) for part in measured)
    # Later bets grow with the pot, but more slowly than it does.
    root = np.sqrt(pot / np.float32(2 * blind))
    variates = np.empty((*pot.shape, PER_ROUND), np.float32)
    variates[..., _EQUITY] = equity / blind
    variates[..., _IMPLIED] = implied / blind
    variates[..., _ROOT_EQUITY] = equity / np.maximum(pot, 1) * root
    np.multiply(bands, root[..., None], out=variates[..., _FIRST_BAND:])
    all_ins = all_in_variates(records) / blind if visibility.shows_all_ins else np.zeros(records.values.shape)
    return Features(variates, pot > 0, all_ins)


def prior_weights(game: Game) -> Floats:
    """The weights before any fitting, by round and variate.

    They suppose that the pot is shared by equity, and in no-limit so are most of the chips still to be bet.
    """
    weights = np.zeros((game.rounds, PER_ROUND))
    weights[:, _EQUITY] = 1
    weights[:, _IMPLIED] = _IMPLIED_IN_NO_LIMIT if game.no_limit else 0
    return weights


@cache
def prior_precision(rounds: int) -> Floats:
    """The inverse covariance of the true weights about the prior weights. It ties neighbouring bands together."""
    covariance = np.zeros((PER_ROUND, PER_ROUND))
    covariance[:_FIRST_BAND, :_FIRST_BAND] = np.diag(np.square(_PRIOR_DEVIATIONS))
    by_distance = np.exp(-np.abs(np.subtract.outer(range(BANDS), range(BANDS))) / _ALIKE_BANDS)
    behind_and_ahead = np.kron([[1, 0.5], [0.5, 1]], by_distance)
    covariance[_FIRST_BAND:, _FIRST_BAND:] = np.kron(np.eye(2), behind_and_ahead)
    return np.asarray(np.kron(np.eye(rounds), np.linalg.inv(covariance)), np.float64)
