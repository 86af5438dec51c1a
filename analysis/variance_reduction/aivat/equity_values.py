"""The value function of a game too large to traverse, such as hold'em. Its features were designed here.

Let e be the hero's equity against the other player's range, and h the hand strength of an unknown hero's cards. Let m
be the chips that each player has in the pot once any bet is called, and b the size of a typical bet. Then

    V = m (2 e - 1) + w[round, phase] . (b L(e), b L(h), f, m e (1 - h), m h (1 - e), m e (1 - e), m e,
                                         b e h, m (1 - e))

The first term is the value of checking the hand down. The rest stands for the betting still to come. L is a basis of
piecewise linear functions, and f is what the player to act would gain by folding in place of checking down. The
phase says who is to act, and against what. `weights` fits w to each log, starting from the prior below.

Limit hold'em has prior weights, which `benchmarks/aivat.py --fit` makes. Other games start from zero. In no-limit, bots
differ so much that weights fitted on some would be a poor start for others.
"""

from enum import IntEnum
from functools import cache
from importlib.resources import files
from math import sqrt

import numpy as np

from pokerdojo.analysis.variance_reduction.aivat.weights import Prior
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.variants import is_heads_up_limit_holdem
from pokerdojo.engine_c.play.holdings import Numbers
from pokerdojo.engine_c.solving.terminal import terminal_payoff
from pokerdojo.engine_c.statistics.joint_range import CardSets, JointRange


class _Phase(IntEnum):
    CARDS_TO_COME = 0
    NO_BET = 1
    HERO_FACES_A_BET = 2
    HERO_FACES_A_RAISE = 3
    OTHER_FACES_A_BET = 4


_EQUITY_KNOTS, _STRENGTH_KNOTS = (0, 0.25, 0.5, 0.75, 0.9, 1), (0, 0.4, 0.7, 0.9, 1)
_PRODUCTS = 7
TERMS = len(_EQUITY_KNOTS) + len(_STRENGTH_KNOTS) + _PRODUCTS
"""The length of w[round, phase]."""
_LIMIT_HOLDEM_WEIGHTS = files(__package__) / "data" / "limit-holdem.txt"
"""A row for each round and phase, with `TERMS` columns."""

_SAMPLES_FOR_ONE_BOARD, _SAMPLES_FOR_EACH_DEAL, _SAMPLES_A_BIG_BLIND = 1_024, 512, 64
"""The error of an equity costs in proportion to the pot, so large pots get more samples."""
_LIMIT_SPREAD, _NO_LIMIT_SPREAD = 0.2, 0.7
"""The prior standard deviation of each part of a weight; see `prior_covariance`."""
_CHECKDOWN_SPREAD = 0.1
_VARIANCE_LEFT = 0.25
"""The share of the prior variance that is left where the weights start from stored ones."""
_KNOT_DECAY = 3.0
"""The correlation of two knots' weights is exp(-this * their distance), where a whole basis has length 1."""


class EquityValues:
    """A `ValueFunction`. Feature 0 is the first term, and the rest go by round, phase and term."""

    def __init__(self, game: Game, *, hero_is_known: bool) -> None:
        self._game, self._hero_is_known = game, hero_is_known
        self._board_sizes = np.cumsum(game.board_cards).tolist()

    def weighted_sum(
        self, state: Hand, hero: int, joint: JointRange, deals: CardSets, coefficients: Numbers, seed: int
    ) -> Numbers:
        """See `ValueFunction`."""
        found = np.zeros(1 + self._game.rounds * len(_Phase) * TERMS)
        if state.finished:
            base, stake = terminal_payoff(state, hero)
            found[0] = base * coefficients.sum()
            if stake:
                found[0] += stake * coefficients @ (2 * self._equities(state, joint, deals, seed) - 1)
            return found
        spent, e = state.spent, self._equities(state, joint, deals, seed)
        h = np.full(len(deals), 0.5) if self._hero_is_known else joint.strengths(int(joint.weights[0].argmax()), deals)
        m, b = max(spent), self._typical_bet(state)
        phase, checkdown = self._phase(state, hero, len(joint.board) + int(deals[0]).bit_count()), m * (2 * e - 1)
        if phase is _Phase.OTHER_FACES_A_BET:
            f = np.minimum(spent[1 - hero] - checkdown, 0)
        else:
            f = np.maximum(-spent[hero] - checkdown, 0)
        products = [f, m * e * (1 - h), m * h * (1 - e), m * e * (1 - e), m * e, b * e * h, m * (1 - e)]
        terms = np.concatenate([b * _basis(e, _EQUITY_KNOTS), b * _basis(h, _STRENGTH_KNOTS), products])
        first = 1 + (state.round * len(_Phase) + phase) * TERMS
        found[0], found[first : first + TERMS] = checkdown @ coefficients, terms @ coefficients
        return found

    def _equities(self, state: Hand, joint: JointRange, deals: CardSets, seed: int) -> Numbers:
        least = _SAMPLES_FOR_EACH_DEAL if len(deals) > 1 else _SAMPLES_FOR_ONE_BOARD
        return joint.equities(deals, max(least, _SAMPLES_A_BIG_BLIND * state.pot // self._game.big_blind), seed)

    def _typical_bet(self, state: Hand) -> float:
        """In no-limit it grows more slowly than the pot, since other terms are in proportion to the pot already."""
        if not self._game.no_limit:
            return self._game.raise_sizes[state.round]
        return min(2 * sqrt(state.bet * self._game.big_blind), *state.stacks)

    def _phase(self, state: Hand, hero: int, board_size: int) -> _Phase:
        if board_size < self._board_sizes[state.round]:
            return _Phase.CARDS_TO_COME
        if not state.can_fold:
            return _Phase.NO_BET
        if state.actor != hero:
            return _Phase.OTHER_FACES_A_BET
        return _Phase.HERO_FACES_A_RAISE if state.raises > 1 else _Phase.HERO_FACES_A_BET


def _basis(values: Numbers, knots: tuple[float, ...]) -> Numbers:
    """A row for each knot: the piecewise linear function that is 1 there and 0 at the others."""
    places = np.arange(len(knots))
    found: Numbers = np.maximum(1 - np.abs(np.interp(values, knots, places) - places[:, None]), 0)
    return found


@cache
def equity_prior(game: Game, *, hero_is_known: bool) -> Prior:
    """The weights of `EquityValues` before any hand is seen."""
    covariance = prior_covariance(game)
    weights = np.eye(1, len(covariance))[0]
    if not hero_is_known and is_heads_up_limit_holdem(game):
        weights[1:] = np.loadtxt(_LIMIT_HOLDEM_WEIGHTS.read_text().splitlines()).ravel()
        covariance *= _VARIANCE_LEFT
    return Prior(weights, covariance)


def prior_covariance(game: Game) -> Numbers:
    """A weight is the sum of four parts, shared by all states, by a round, by a phase, and by a round's phase.

    So what is learnt in a common state carries over to a rare one. The weights of neighbouring knots are also alike.
    """
    round_of, phase_of = np.divmod(np.arange(game.rounds * len(_Phase)), len(_Phase))
    states = (1.0 + (round_of[:, None] == round_of)) * (1.0 + (phase_of[:, None] == phase_of))
    terms, first = np.eye(TERMS), 0
    for count in (len(_EQUITY_KNOTS), len(_STRENGTH_KNOTS)):
        distances = np.abs(np.arange(count)[:, None] - np.arange(count)) / count
        terms[first : first + count, first : first + count] = np.exp(-_KNOT_DECAY * distances)
        first += count
    spread = _NO_LIMIT_SPREAD if game.no_limit else _LIMIT_SPREAD
    covariance = np.pad(spread**2 * np.kron(states, terms), (1, 0))
    covariance[0, 0] = _CHECKDOWN_SPREAD**2
    return covariance
