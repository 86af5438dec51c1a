"""Widens a win rate's interval where the sample holds too few large pots for the normal approximation.

A bot that steals small pots and now and then loses its stack looks like a sure winner, with a small standard error,
until that loss first happens. Two corrections guard against this. The larger one applies, and on large samples both
are exactly zero, so that the interval is the ordinary normal one.

With n deals, deviations d from their mean, and the standard error se:

1. Pots that have not come yet. Let L be the stake: what one lost stack does to a deal's result. The sample's variance
   is worth m = n^2 se^2 / L^2 lost stacks. An event that did not happen in n deals can still have a probability of
   about 3/n (the rule of three), so imaginary lost stacks are added to the variance, fewer as m grows:

       error^2 = se^2 + IMAGINARY_STACKS * max(0, 1 - (m / ENOUGH_STACKS)^2) * (L / n)^2

   No finite sample rules out a still rarer pot. So once a lost stack would move the mean by less than
   NEGLIGIBLE_MBB, L is scaled down by (L / n) / NEGLIGIBLE_MBB. That narrows the interval by less than NEGLIGIBLE_MBB.

   Variance reduction hides large pots that did come up. So for adjusted results, m is that of the results as played,
   but at most twice their own.

2. Skewness. With g = sum(d^3) / sum(d^2)^1.5, the skewness of the mean, the Cornish-Fisher expansion of Student's
   statistic gives the multiple of se that keeps the miss on the long tail's side to a chosen probability:

       z + (z^3 + z) / (4 (n - 1)) + |g| (2 z^2 + 1) / 6

   Here z is the normal quantile of that probability. Where the long tail points against the leader, a miss names the
   wrong winner, so |g| is added once more: |g| * se is about what one more of the large pots would do to the mean.
   The multiple applies where it is more than the usual 1.96.

Means, errors and stakes share one unit, usually mbb per hand. `benchmarks/intervals.py` measures the coverage.
"""

from dataclasses import replace
from functools import lru_cache
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.game import UNBOUNDED, Game
from pokerdojo.engine_c.game.hand import Hand

IMAGINARY_STACKS = 4.0
"""With no large pot seen, the half-width is 1.96 * sqrt(4) * L / n, near the exact Poisson limit of 3.7 * L / n."""
ENOUGH_STACKS = 14.0
"""From about this count on, the normal interval of a Poisson count misses in less than 8% of samples."""
NEGLIGIBLE_MBB = 10.0
"""A difference too small to matter, in mbb per hand. It is also the default margin of the stopping rule."""
DEAD_HEAT = 0.001
"""In mbb per hand, the most that comes of logging a third of a chip to six decimals. Less than this counts as zero."""

_BIG_BLINDS_IF_UNBOUNDED = 200
UNBOUNDED_CAVEAT = (
    f"Warning: the stacks are unknown or have no bound, so the interval is unreliable if a hand can cost more than "
    f"{_BIG_BLINDS_IF_UNBOUNDED} big blinds."
)
_USUAL_CAP, _HIGHEST_REAL_CAP = 4, 10
_MOST_CREDIT = 2.0
"""The most by which variance reduction may multiply the stacks seen. Beyond that, one unseen pot would dominate."""
_CLEAR_ERRORS = 3.0
"""A lead of this many widened errors stays significant after Holm's correction among many pairs."""
_Z_95 = NormalDist().inv_cdf(0.975)
_Z_TAIL = NormalDist().inv_cdf(0.97)
"""The long tail may take 3% of the misses, a little over its half of 5%, so that slight skewness changes nothing."""


@lru_cache(maxsize=256)
def largest_loss(game: Game) -> float:
    """The most that a player can lose in one hand, in mbb. Stacks without a bound count as 200 big blinds."""
    hand = Hand(game)
    while not hand.finished:
        hand.apply(hand.nearest_legal(Action.raise_to(UNBOUNDED)))
    matched = sorted(hand.spent)[-2]  # what nobody can call is returned to the largest stack
    return 1000.0 * (_BIG_BLINDS_IF_UNBOUNDED if matched == UNBOUNDED else matched / game.big_blind)


@lru_cache(maxsize=256)
def stake_of_hand(game: Game) -> float:
    """The large loss that intervals allow for, in mbb.

    This is `largest_loss`, but a limit game with no cap, as in PHH, counts as having the usual four bets a round.
    """
    if not game.no_limit and min(game.max_raises) > _HIGHEST_REAL_CAP:
        game = replace(game, max_raises=(_USUAL_CAP - 1, *[_USUAL_CAP] * (game.rounds - 1)))
    return largest_loss(game)


def has_unbounded_pots(game: Game) -> bool:
    """Whether this is no-limit with two or more stacks that have no bound, so that its stake is a guess."""
    return game.no_limit and game.stacks.count(UNBOUNDED) > 1


def stake_of_deal(game: Game, seatings: int) -> float:
    """What one lost stack does to a player's mean result over the `seatings` of one deal, in mbb per hand."""
    return stake_of_hand(game) * share_of_seatings(game.players, seatings)


def share_of_seatings(players: int, seatings: float) -> float:
    """The share of a deal's seatings in which a player holds any one seat's cards, and can lose its stack with them."""
    return 1 / min(seatings, players)


def rare_pot_allowance(
    mean: ArrayLike,
    error: ArrayLike,
    deals: ArrayLike,
    skewness: ArrayLike,
    stake: ArrayLike,
    reduction: ArrayLike = 1.0,
    negligible: float = NEGLIGIBLE_MBB,
    *,
    widen_constant: bool = False,
) -> NDArray[np.float64]:
    """What to add to the standard error, by the two corrections above. The arguments may be arrays of one shape.

    Args:
        mean: The mean result of a deal.
        error: Its standard error.
        deals: The number of deals, n.
        skewness: The skewness of the mean, g.
        stake: L, from `stake_of_deal`. Zero says that the samples are not the results of deals.
        reduction: For results whose variance was reduced, the variance as played over theirs.
        negligible: A difference too small to matter, where the unit is not mbb per hand.
        widen_constant: Widen even a clear lead that is the same in every sample.

    Returns:
        The amount to add. It is zero where there is no stake or no interval, where every deal came out even,
        and where every deal gave the same clear lead.
    """
    mean, error, deals, skewness, stake = (np.asarray(x, np.float64) for x in (mean, error, deals, skewness, stake))
    with np.errstate(divide="ignore", invalid="ignore"):
        one_stack = stake / deals * np.minimum(stake / deals / negligible, 1)
        stacks_seen = (error / one_stack) ** 2 * np.clip(reduction, 1.0, _MOST_CREDIT)
        imaginary = IMAGINARY_STACKS * np.maximum(1 - (stacks_seen / ENOUGH_STACKS) ** 2, 0)
        for_unseen_pots = np.hypot(error, one_stack * np.sqrt(imaginary))

        z = _Z_TAIL
        quantile = z + (z**3 + z) / (4 * (deals - 1)) + np.abs(skewness) * (2 * z**2 + 1) / 6
        quantile += np.abs(skewness) * (skewness * mean < 0)
        for_skewness = error * quantile / _Z_95

        # A result that is the same in every deal keeps its interval of zero, with a warning, unless unseen pots could
        # change the winner. Always folding then loses exactly 750 mbb.
        constant = (not widen_constant) & (error < DEAD_HEAT) & (np.abs(mean) > _CLEAR_ERRORS * for_unseen_pots)
        applies = (stake > 0) & (deals > 1) & (np.abs(mean) + error >= DEAD_HEAT) & ~constant
        return np.where(applies, np.maximum(for_unseen_pots, for_skewness) - error, 0.0)
