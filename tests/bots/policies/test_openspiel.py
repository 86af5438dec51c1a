import pickle
import random
import zlib
from itertools import islice

import pyspiel
import pytest
from open_spiel.python import policy as policies

from pokerdojo.analysis import exploit
from pokerdojo.analysis.exploitability.exact import ExactBestResponse
from pokerdojo.bots import OpenSpielBot, make_bot
from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.bots.query import FixedStrategy
from pokerdojo.dealer import play_match
from pokerdojo.protocol import GameError, View, deals, load_game
from pokerdojo.runtime import PokerdojoError
from support.cli import run_json

SMALL = "numRanks=3,numSuits=2,blind=2 1,firstPlayer=2 1"
ONE_ROUND = {"numRanks": 4, "numSuits": 1, "numRounds": 1, "numBoardCards": "0", "firstPlayer": "2", "blind": "2 1"}
ONE_ROUND |= {"stack": "8 8", "bettingAbstraction": "fullgame"}
FCPA = f"universal_poker({SMALL},stack=18 18)"


class Arbitrary(policies.Policy):
    """A different mixed strategy in every information state."""

    def __init__(self, game):
        super().__init__(game, list(range(game.num_players())))

    def action_probabilities(self, state, player_id=None):
        rng = random.Random(zlib.crc32(state.information_state_string().encode()))
        weights = {action: rng.random() ** 2 for action in state.legal_actions()}
        return {action: weight / sum(weights.values()) for action, weight in weights.items()}


def decisions(state):
    if state.is_player_node():
        yield state.information_state_string(), state
    for action in state.legal_actions():
        yield from decisions(state.child(action))


def in_mbb(game, chips):
    return pytest.approx(1000 * chips / load_game(str(game)).big_blind, abs=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        "kuhn_poker",
        "leduc_poker",
        "leduc_poker(suit_isomorphism=true,starting_player=1)",
        f"universal_poker({SMALL},betting=limit,raiseSize=2 4,maxRaises=1 1)",
        "universal_poker(betting=limit,numRanks=3,numSuits=2,numHoleCards=2,blind=1 1,raiseSize=1 2,maxRaises=0 1)",
        pyspiel.load_game("universal_poker", ONE_ROUND),
    ],
)
def test_a_policy_has_the_exploitability_that_openspiel_reports(name):
    policy = Arbitrary(game := pyspiel.load_game(name) if isinstance(name, str) else name)
    states = dict(decisions(game.new_initial_state()))
    table = {key: list(policy.action_probabilities(state).items()) for key, state in states.items()}
    strategy = FixedStrategy(parse_spec(OpenSpielBot(policy)), load_game(str(game)))
    chips = ExactBestResponse(strategy).best_response().sum() / 2
    assert chips == pytest.approx(pyspiel.exploitability(game, pyspiel.TabularPolicy(table)))


@pytest.mark.slow
def test_a_best_response_confined_to_fcpa_wins_what_openspiel_reports():
    game = pyspiel.load_game("universal_poker(numRanks=4,numSuits=1,blind=2 1,firstPlayer=2 1,stack=18 18)")
    policy, states = Arbitrary(game), dict(decisions(game.new_initial_state()))
    table = {key: list(policy.action_probabilities(state).items()) for key, state in states.items()}
    found = exploit(OpenSpielBot(policy), str(game), lbr=False, bets="fcpa")
    assert found.mbb_per_hand == in_mbb(game, pyspiel.exploitability(game, pyspiel.TabularPolicy(table)))
    assert found.bets == "fcpa"


def test_a_solver_s_cpp_policy_can_be_copied_and_measured():
    solver = pyspiel.CFRPlusSolver(game := pyspiel.load_game("kuhn_poker"))
    for _ in range(5):
        solver.evaluate_and_update_policy()
    expected = in_mbb(game, pyspiel.exploitability(game, solver.average_policy()))
    for policy in (solver.average_policy(), solver.tabular_average_policy()):
        bot = pickle.loads(pickle.dumps(OpenSpielBot(policy, game)))
        assert exploit(bot, "kuhn.limit.2p").mbb_per_hand == expected
    outlives_its_solver = OpenSpielBot(solver.average_policy(), game)
    solver = pyspiel.CFRPlusSolver(game)
    assert exploit(outlives_its_solver, "kuhn.limit.2p").mbb_per_hand == expected
    uniform = solver.average_policy()
    closure = pickle.loads(pickle.dumps(OpenSpielBot(lambda state: uniform.action_probabilities(state), game)))
    assert exploit(closure, "kuhn.limit.2p").mbb_per_hand == in_mbb(game, pyspiel.exploitability(game, uniform))
    with pytest.raises(PokerdojoError, match="average_policy"):
        OpenSpielBot(solver, game)
    with pytest.raises(PokerdojoError, match="does not name its game"):
        OpenSpielBot(solver.average_policy())


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        "kuhn_poker(players=4)",
        "leduc_poker(players=3)",
        "leduc_poker(players=3,starting_player=2)",
        "universal_poker",
        FCPA,
        "universal_poker(bettingAbstraction=fchpa,numPlayers=3,blind=1 2 0,stack=31 18 60,firstPlayer=3 1)",
        pyspiel.hunl_game_string("fchpa"),
        pyspiel.hulh_game_string("fcpa"),
    ],
)
def test_openspiel_agrees_on_whose_turn_it_is_and_on_the_payoffs(name):
    asked = []

    def policy(state):
        asked.append((state.clone(), rng.choice(state.legal_actions())))
        return {asked[-1][1]: 1.0}

    rng, game = random.Random(1), load_game(name)
    bot = make_bot(OpenSpielBot(policy, name), game)
    for hand in islice(deals(game, 1), 40):
        chosen = []
        while not hand.finished:
            position = hand.actor
            hand.apply(bot.act(hand.view(position)))
            state, action = asked[-1]
            assert state.current_player() == position
            chosen.append(action)
        cards = iter(bot._outcomes[card] for cards in (*hand.holes, hand.board) for card in cards)
        state, actions = state.get_game().new_initial_state(), iter(chosen)
        while not state.is_terminal():
            state.apply_action(next(cards if state.is_chance_node() else actions))
        assert state.returns() == pytest.approx(hand.payoffs, abs=1e-4), hand


@pytest.mark.slow
def test_a_policy_with_few_sizes_plays_against_any():
    bot = OpenSpielBot(Arbitrary(pyspiel.load_game(name := pyspiel.hunl_game_string("fchpa"))))
    result = play_match([bot, "random"], game=name, hands=60, seed=1, in_process=True, workers=0)
    assert not result.faults and not result.warnings


def test_a_missing_information_state_is_named():
    bot = make_bot(OpenSpielBot({"0": {0: 1.0}}, "kuhn_poker"), "kuhn_poker")
    assert bot.probabilities(View(bot.game, "MATCHSTATE:0:0::Qs|")) == (0, 1, 0)
    with pytest.raises(PokerdojoError, match="for '2'"):
        bot.act(View(bot.game, "MATCHSTATE:0:0::As|"))


def test_game_strings_give_the_built_in_games():
    assert load_game(pyspiel.hunl_game_string("fullgame")).name == "holdem.nolimit.2p.reverse_blinds"
    assert load_game(pyspiel.hulh_game_string("fcpa")).name == "holdem.limit.2p.reverse_blinds"
    assert load_game("kuhn_poker(players=3)").name == "kuhn.limit.3p"
    assert load_game(" leduc_poker() ").name == "leduc.limit.2p"


def test_the_defaults_are_openspiel_s():
    written = ",".join(f"{key}={value}" for key, value in pyspiel.load_game("universal_poker").get_parameters().items())
    assert load_game(f"universal_poker({written})") == load_game("universal_poker")


@pytest.mark.slow
def test_a_match_takes_a_game_string():
    assert run_json("match", "random", "always-call", "--game", FCPA, "--hands", 5)["players"][0]["hands"] == 10


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("universal_poker(numPlayer=3)", "did you mean 'numPlayers'"),
        ("universal_poker(numPlayers=3)", "^universal_poker: a blind is needed for each of the 3 players"),
        ("universal_poker(blind=1,2)", "separated by spaces"),
        ("universal_poker(blind=1 x)", "whole numbers"),
        ("universal_poker(blind=1", "in quotes"),
        ("universal_poker(betting=potlimit)", "limit, nolimit"),
        ("universal_poker(potSize=200)", "middle of a hand"),
        ("kuhn_poker(players=1)", "2 to 10"),
    ],
)
def test_a_wrong_game_string_is_explained(text, message):
    with pytest.raises(GameError, match=message):
        load_game(text)
