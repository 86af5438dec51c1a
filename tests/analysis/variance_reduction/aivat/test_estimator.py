"""AIVAT's estimate, summed over every hand of a game with its exact probability, is the true value."""

from functools import cache
from itertools import combinations
from math import comb
from random import Random
from zlib import crc32

import numpy as np
import pytest

from pokerdojo.analysis.variance_reduction.aivat import known_strategy
from pokerdojo.analysis.variance_reduction.aivat.equity_values import EquityValues
from pokerdojo.analysis.variance_reduction.aivat.estimator import AivatEstimator, ImpossibleActionError
from pokerdojo.analysis.variance_reduction.aivat.exact_values import TabularValues, value_table
from pokerdojo.analysis.variance_reduction.aivat.known_strategy import KnownStrategy
from pokerdojo.bots import Bot, make_bot
from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.bots.query import FixedStrategy
from pokerdojo.engine_c.game.variants import deck_of
from pokerdojo.protocol import Action, Game, Hand, Kind, load_game

LEDUC, KUHN = load_game("leduc.limit.2p"), load_game("kuhn.limit.2p")
TWO_ROUNDS = {"players": 2, "rounds": 2, "blinds": (1, 1), "first_players": (0, 0), "board_cards": (0, 1)}
NO_LIMIT = Game(**TWO_ROUNDS, no_limit=True, stacks=(4, 4), suits=1, ranks=4, hole_cards=1)
TWO_CARDS = Game(**TWO_ROUNDS, raise_sizes=(1, 2), max_raises=(1, 0), suits=2, ranks=3, hole_cards=2)


def every_action(state):
    if not (state.game.no_limit and state.can_raise):
        return list(state.legal_actions)
    least, most = state.raise_range
    return [a for a in state.legal_actions if a.kind is not Kind.RAISE] + [
        *map(Action.raise_to, range(least, most + 1))
    ]


class Arbitrary(Bot):
    """A mixed strategy that depends on suits too, and that never takes some actions with some cards."""

    adapts = False

    def __init__(self, salt: int = 0):
        self.salt = salt

    def action_probabilities(self, view):
        random = Random(f"{self.salt} {view.betting} {sorted(view.hole)} {view.board}")
        return {a: random.random() * (a == Action.CALL or random.random() < 0.7) for a in every_action(view)}


def fixed(bot, game):
    return FixedStrategy(parse_spec(bot), game)


def known(bot, game):
    return KnownStrategy(fixed(bot, game))


@cache
def every_hand(game, hero_position):
    """Each finished hand of Arbitrary(0), the hero, against Arbitrary(1), with its probability. It uses no ranges."""
    bots = [make_bot(Arbitrary(int(position != hero_position)), game) for position in range(2)]
    deck, found = deck_of(game), {}

    def play(hand, probability):
        if hand.finished:
            key = hand.betting, hand.cards
            found[key] = hand, probability + found.get(key, (0, 0))[1]
            return
        weights = bots[hand.actor].action_probabilities(hand.view(hand.actor))
        for action, weight in weights.items():
            if weight:
                play(hand.after(action), probability * weight / sum(weights.values()))

    size = game.hole_cards
    deals = comb(len(deck), size) * comb(len(deck) - size, size) * comb(len(deck) - 2 * size, game.board_size)
    for first in combinations(deck, size):
        for second in combinations([card for card in deck if card not in first], size):
            for board in combinations([card for card in deck if card not in first + second], game.board_size):
                texts = ["".join(map(str, cards)) for cards in (first, second, board)]
                play(Hand(game, cards=f"{texts[0]}|{texts[1]}/{texts[2]}".rstrip("/")), 1 / deals)
    return list(found.values())


class RandomValues:
    """Unrelated numbers for every state, board and pair of ranges. It is not even linear in the ranges."""

    def weighted_sum(self, state, hero, joint, deals, coefficients, seed):
        known_so_far = f"{state.betting} {hero} {joint.board} {seed}".encode() + np.array(joint.weights).tobytes()
        return np.array([coefficients @ [crc32(known_so_far + deal.tobytes()) % 2001 / 100 - 10 for deal in deals]])


def summed(game, estimator, hero):
    """The true value, the mean payoff over the ranges, and each correction's mean and mean square."""
    hands = every_hand(game, hero)
    probabilities = np.array([probability for _, probability in hands])
    assert probabilities.sum() == pytest.approx(1)
    scores = [estimator.score(hand, hero, 7) for hand, _ in hands]
    corrections = np.array([score.corrections for score in scores])
    payoffs = [[hand.payoffs[hero] for hand, _ in hands], [score.payoff for score in scores]]
    return *(payoffs @ probabilities), probabilities @ corrections, probabilities @ corrections**2


@pytest.mark.slow
@pytest.mark.parametrize("hero_is_known", [False, True], ids=["one known", "both known"])
@pytest.mark.parametrize(
    ("game", "hero"),
    [(LEDUC, 0), (KUHN, 1), (NO_LIMIT, 0), (NO_LIMIT, 1), (TWO_CARDS, 1)],
    ids=["leduc", "kuhn", "no-limit first", "no-limit second", "two cards"],
)
def test_it_is_exactly_unbiased_with_a_random_value_function(game, hero, hero_is_known):
    own = known(Arbitrary(0), game) if hero_is_known else None
    truth, payoff, mean, square = summed(
        game, AivatEstimator(game, own, known(Arbitrary(1), game), RandomValues()), hero
    )
    assert payoff == pytest.approx(truth, abs=1e-12) and abs(truth) > 0.001
    assert mean == pytest.approx(0, abs=1e-12) and square > 1


@pytest.mark.slow
@pytest.mark.parametrize("game", [NO_LIMIT, TWO_CARDS], ids=["no-limit", "two cards"])
def test_it_is_exactly_unbiased_with_sampled_equities(game):
    estimator = AivatEstimator(game, None, known(Arbitrary(1), game), EquityValues(game, hero_is_known=False))
    _, _, means, squares = summed(game, estimator, 0)
    assert means == pytest.approx(0, abs=1e-12) and (squares > 1e-4).sum() > 20


@pytest.mark.slow
def test_it_is_exactly_unbiased_when_raises_are_merged(monkeypatch):
    monkeypatch.setattr(known_strategy, "_MOST_ACTIONS", 2)
    other = known(Arbitrary(1), NO_LIMIT)
    truth, payoff, mean, _ = summed(NO_LIMIT, AivatEstimator(NO_LIMIT, None, other, RandomValues()), 1)
    assert payoff == pytest.approx(truth, abs=1e-12) and mean == pytest.approx(0, abs=1e-12)


def test_it_is_biased_if_given_the_wrong_strategy():
    """So the sums above can fail."""
    estimator = AivatEstimator(KUHN, None, known("random", KUHN), RandomValues())
    assert abs(summed(KUHN, estimator, 0)[2]) > 0.01


@pytest.mark.slow
@pytest.mark.parametrize("game", [LEDUC, NO_LIMIT, TWO_CARDS], ids=["leduc", "no-limit", "two cards"])
def test_exact_values_of_both_strategies_give_the_true_value_in_every_hand(game):
    own, other = known(Arbitrary(0), game), known(Arbitrary(1), game)
    values = TabularValues(game, [value_table(position, [own.fixed], other.fixed) for position in range(2)])
    estimator = AivatEstimator(game, own, other, values)
    truths = [
        sum(hand.payoffs[hero] * probability for hand, probability in every_hand(game, hero)) for hero in range(2)
    ]
    for hero in range(2):
        for hand, _ in Random(0).sample(every_hand(game, hero), 50):
            for alternate, truth in ((False, truths[hero]), (True, np.mean(truths))):
                score = estimator.score(hand, hero, 0, seats_alternate=alternate)
                assert score.payoff - score.corrections[0] == pytest.approx(truth, abs=1e-12)


def test_an_action_of_zero_probability_with_the_real_cards_is_refused():
    estimator = AivatEstimator(KUHN, None, known("cfr", KUHN), RandomValues())
    estimator.score(Hand(KUHN, "rf", "Ks|Qs"), 0, 0)
    with pytest.raises(ImpossibleActionError) as refusal:
        estimator.score(Hand(KUHN, "rf", "Ks|As"), 0, 0)
    assert (refusal.value.position, refusal.value.action, refusal.value.betting) == (1, Action.FOLD, "r")
