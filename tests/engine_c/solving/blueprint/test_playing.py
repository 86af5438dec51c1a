"""How a blueprint plays: translation, its reach probabilities, and search."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from pokerdojo.analysis import exploit
from pokerdojo.bots import WrongGameError, make_bot
from pokerdojo.bots.strategies.cfr import Cfr
from pokerdojo.bots.strategies.cfr.files import file_of_blueprint, strategy_in
from pokerdojo.dealer import play_match
from pokerdojo.engine_c.cards.matchups import holding_index
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.blueprint.search import Searcher, SearchSettings
from pokerdojo.engine_c.solving.blueprint.strategy import Blueprint
from pokerdojo.engine_c.solving.card_abstraction import CardAbstraction
from pokerdojo.protocol import Action, View, deals, load_game
from pokerdojo.runtime import InputWarning
from support.blueprints import SHORT_DECK, short_deck_file
from support.games import any_action


def test_a_bet_between_two_sizes_mixes_their_answers_by_the_pseudo_harmonic_rule():
    game = replace(load_game("kuhn.limit.2p"), no_limit=True, blinds=(50, 50), stacks=(1_000, 1_000))
    blueprint = Blueprint(CardAbstraction(game), BetAbstraction("50,100", "none"))
    # The nodes go depth first, with three cards each: the root's two bets, those after a check, then each fold.
    blueprint.quantised[-3:] = 240  # it folds to the bet of a pot, and calls that of half
    bot = make_bot(Cfr().using(file_of_blueprint(blueprint)), game)
    folds = [bot.probabilities(View(game, f"MATCHSTATE:1:0:r{50 + bet}:|Ks"))[0] for bet in (50, 75, 100, 400)]
    assert folds == pytest.approx([0, 1 - (1 - 0.75) * (1 + 0.5) / ((1 - 0.5) * (1 + 0.75)), 1, 1])


@pytest.mark.filterwarnings("ignore::pokerdojo.runtime.errors.InputWarning")
@pytest.mark.parametrize("stack", [6, 40])
def test_its_own_range_is_the_product_of_what_it_really_plays(stack):
    """Search relies on this, whatever sizes the opponent chose and however the translations branched."""
    game, chance = replace(SHORT_DECK, stacks=(stack, stack)), Random(1)
    blueprint, bot = strategy_in(short_deck_file()), make_bot(Cfr("none").using(short_deck_file()), game, seed=1)
    for hand, _ in zip(deals(game, 1), range(300), strict=False):
        seat, played = hand.number % 2, np.ones(game.rounds)
        while not hand.finished:
            action = bot.act(hand.view(seat)) if hand.actor == seat else any_action(hand, chance)
            if hand.actor == seat:
                played[hand.round] *= bot.action_probabilities(hand.view(seat))[action]
            last_round = hand.round
            hand.apply(action)
        holding = holding_index(hand.view(seat).hole)
        reach = [blueprint.reach(hand, hand.board, round, seat, seat)[holding] for round in range(last_round + 1)]
        assert reach == pytest.approx(played[: last_round + 1]), hand


@pytest.mark.slow
def test_search_lowers_the_exact_exploitability():
    """The best response covers the whole game and every legal size, so unsafe re-solving would show."""
    bots = [Cfr(search, iterations=15).using(short_deck_file()) for search in ("none", "river", "turn")]
    blueprint, river, turn = (exploit(bot, SHORT_DECK, workers=0).mbb_per_hand for bot in bots)
    assert blueprint > river > turn


def test_search_repeats_and_answers_every_line():
    game = replace(SHORT_DECK, stacks=(60, 60))
    bots = [Cfr(iterations=5).using(short_deck_file()), "random"]
    with pytest.warns(InputWarning, match="trained for stacks of 3 big blinds, and is weaker with 30"):
        first, again = (play_match(bots, game=game, hands=40, seed=1, in_process=True, workers=0) for _ in range(2))
    assert first.players[0].chips == again.players[0].chips
    assert not first.warnings


def test_without_time_it_plays_the_blueprint():
    blueprint, view = strategy_in(short_deck_file()), View(SHORT_DECK, "MATCHSTATE:1:0:cc/r4:|AsKh/Qs")

    def play(seconds):
        searcher = Searcher(blueprint, SHORT_DECK, SearchSettings(1, 20, lambda: seconds))
        return dict(searcher.policy().action_probabilities(view))

    assert play(0.0) == dict(blueprint.policy().action_probabilities(view)) != play(60.0)
    assert Action.CALL in play(60.0)


def test_search_is_refused_where_it_cannot_work():
    with pytest.raises(WrongGameError, match="search=turn is not possible"):
        make_bot("cfr:search=turn", "leduc.limit.2p")
