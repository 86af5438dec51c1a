"""Small games, solved whole."""

from dataclasses import replace

import pyspiel
import pytest

from pokerdojo.analysis.exploitability import exploit
from pokerdojo.bots.loading.specs import make_bot
from pokerdojo.bots.probing import view_at
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.protocol.games import load_game
from pokerdojo.training import train

KUHN, LEDUC = load_game("kuhn.limit.2p"), load_game("leduc.limit.2p")


def solve(game, iterations, **options):
    return train("cfr", game=game, iterations=iterations, seed=1, workers=0, **options)


@pytest.mark.parametrize(("game", "value"), [(KUHN, -1000 / 18), (LEDUC, -85.606)])
def test_the_value_of_the_game_is_the_published_one(game, value):
    assert solve(game, 3000).curve[-1]["position_0_mbb"] == pytest.approx(value, abs=0.02)


def test_the_shipped_kuhn_bot_is_in_kuhns_family_of_equilibria():
    bot = make_bot("cfr", KUHN)

    def chance(betting, rank, kind):
        return bot.probabilities(view_at(Hand(KUHN, betting), f"{rank}s"))["fcr".index(kind)]

    bluff = chance("", "Q", "r")
    assert [chance("", "K", "r"), chance("", "A", "r")] == pytest.approx([0, 3 * bluff], abs=0.002)
    assert chance("cr", "K", "c") == pytest.approx(bluff + 1 / 3, abs=0.002)
    assert [chance("c", "Q", "r"), chance("r", "K", "c")] == pytest.approx([1 / 3, 1 / 3], abs=0.002)


def kuhn_policy(bot, state):
    cards, moves = state.history()[:2], state.history()[2:]
    betting = ""
    for bets in moves:
        betting += "r" if bets else "c"
    view = view_at(Hand(KUHN, betting), "QKA"[cards[state.current_player()]] + "s")
    fold, call, raise_ = bot.probabilities(view)
    return [(0, fold), (1, call)] if view.can_fold else [(0, call), (1, raise_)]


def leduc_policy(bot, state):
    names = [rank + suit for rank in "QKA" for suit in "hs"]
    hand, board = Hand(LEDUC), ""
    for step in state.full_history()[2:]:
        if step.player == pyspiel.PlayerId.CHANCE:
            board = f"/{names[step.action]}"
        else:
            hand = hand.after(next(action for action in hand.legal_actions if action.kind == step.action))
    chances = bot.probabilities(view_at(hand, names[state.history()[state.current_player()]], board))
    return [(action, chances[action]) for action in state.legal_actions()]


def states_of(state):
    if state.is_player_node():
        yield state
    for action in state.legal_actions():
        yield from states_of(state.child(action))


@pytest.mark.slow
@pytest.mark.parametrize(("game", "name", "policy"), [(KUHN, "kuhn", kuhn_policy), (LEDUC, "leduc", leduc_policy)])
def test_openspiel_finds_the_exploitability_that_we_report(game, name, policy):
    theirs = pyspiel.load_game(f"{name}_poker")
    states = {state.information_state_string(): state for state in states_of(theirs.new_initial_state())}

    def their_figure(bot):
        bot = make_bot(bot, game)
        return 1000 * pyspiel.exploitability(theirs, {key: policy(bot, state) for key, state in states.items()})

    trained = solve(game, 30)
    assert their_figure(trained.bot) == pytest.approx(trained.curve[-1]["exploitability_mbb"], abs=0.05)
    assert their_figure("cfr") < 0.05


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        {"hole_cards": 2, "ranks": 4},
        {"board_cards": (1, 1)},
        {"board_cards": (0, 0)},
        {"board_cards": (0, 2), "suits": 3},
        {"stacks": (4, 6)},
        {"blinds": (2, 1), "antes": (1, 1), "first_players": (1, 0)},
        {"rounds": 3, "board_cards": (0, 1, 1), "raise_sizes": (1, 2, 2), "max_raises": (1, 0, 1), "first_players": ()},
    ],
    ids=str,
)
def test_other_games_are_solved_and_the_best_response_agrees(changes):
    game = replace(LEDUC, **changes)
    trained = solve(game, 300)
    reported = trained.curve[-1]["exploitability_mbb"]
    assert 0 <= reported < 3
    assert exploit(trained.bot, game, workers=0).mbb_per_hand == pytest.approx(reported, abs=0.05)
