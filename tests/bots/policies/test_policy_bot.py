import json
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from pokerdojo.analysis import exploit
from pokerdojo.bots import PolicyBot, make_bot
from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.bots.policies.batched import with_canonical_suits
from pokerdojo.bots.query import FixedStrategy
from pokerdojo.dealer import play_match
from pokerdojo.engine_c.cards.cards import to_cards
from pokerdojo.engine_c.play.holdings import view_with
from pokerdojo.protocol import Action, Hand, View, load_game
from pokerdojo.runtime import PokerdojoError
from pokerdojo.training import gym_env, train
from support.rl import HEADS_UP, UNEVEN, name_of, wavy

RECORDER = """
import json
from pokerdojo.bots import PolicyBot

def policy(observations, masks):
    with open({path!r}, "a") as file:
        print(json.dumps([observations[0].tolist(), masks[0].tolist()]), file=file)
    return [[0, 1, 0, 0, 0]]

class Recorder(PolicyBot):
    def __init__(self, translate=True):
        super().__init__(policy, {game!r}, translate=translate)
"""


def uniform(observations, masks):
    return masks


@pytest.mark.slow
@pytest.mark.parametrize(("opponent", "options"), [("always-call", ""), ("random", ":translate=false")])
def test_it_sees_the_same_observations_over_a_socket_as_in_training(opponent, options, tmp_path):
    (tmp_path / "bot.py").write_text(RECORDER.format(path=str(tmp_path / "seen"), game=HEADS_UP))
    play_match([f"{tmp_path}/bot.py{options}", opponent], game=HEADS_UP, hands=12, seed=5, duplicate=False, workers=0)
    env, in_training = gym_env(HEADS_UP, opponent, seed=5), []
    for _ in range(12):
        (observation, info), done = env.reset(), False
        while not done:
            if not env.hand().finished:
                in_training.append([observation.tolist(), info["action_mask"].tolist()])
            observation, _, done, _, info = env.step(1)
    assert list(map(json.loads, (tmp_path / "seen").read_text().splitlines())) == in_training


def test_all_holdings_are_one_batch():
    batches = []
    bot = PolicyBot(lambda observations, masks: batches.append(len(masks)) or wavy(observations, masks), HEADS_UP)
    strategy = FixedStrategy(parse_spec(bot), game := load_game(HEADS_UP))
    strategy.range_action_probabilities(Hand(game, "r300c/c"), to_cards("2c7dTh"))
    assert batches == [1176]


def test_an_unknown_bet_is_a_pseudo_harmonic_mixture_of_its_neighbours():
    bot = make_bot(PolicyBot(wavy, HEADS_UP), HEADS_UP)

    def facing(total):
        return bot.probabilities(View(bot.game, f"MATCHSTATE:1:0:cc/r{total}:|AsKd/2c7dTh"))

    smaller = (1 - 0.75) * (1 + 0.5) / ((1 - 0.5) * (1 + 0.75))
    assert facing(250) == pytest.approx(smaller * np.array(facing(200)) + (1 - smaller) * np.array(facing(300)))
    assert facing(200) != pytest.approx(facing(300))
    raises = bot.action_probabilities(View(bot.game, "MATCHSTATE:1:0:cc/r250:|AsKd/2c7dTh"))
    assert {action.to for action in raises} == {0, 500, 750, 20_000}  # half the real pot, the real pot, and all-in


def test_translation_agrees_with_that_of_a_solved_tree():
    """The solver's translation is a separate implementation, in C. A policy that reads its tree must play alike."""
    game, bets = load_game("leduc.nolimit.2p"), "pot,allin"
    solved = FixedStrategy(parse_spec(train("cfr", None, game=game, bets=bets, iterations=3, workers=0).bot), game)

    class Reader(PolicyBot):
        def _ask(self, state, cards):
            return solved.action_probabilities(state, cards)

    ours, compared = FixedStrategy(parse_spec(Reader(uniform, game, bets)), game), 0
    for position in (0, 1):
        pending = [Hand(game)]
        while pending:
            state = pending.pop()
            if state.finished:
                continue
            least, most = state.raise_range or (1, 0)
            actions = [Action.CALL, *map(Action.raise_to, range(least, most + 1))]
            if state.actor == position:
                cards = [to_cards("KsQh")[: state.round + 1]]
                table = solved.action_probabilities(state, cards)
                found = ours.action_probabilities(state, cards, table.actions)
                assert found.probabilities == pytest.approx(table.probabilities, abs=1e-5), state
                actions = [action for action, weight in zip(*(table[0], table[1][0]), strict=True) if weight]
                compared += 1
            pending += map(state.after, actions)
    assert compared > 100


@pytest.mark.parametrize("game", [HEADS_UP, "holdem.nolimit.6p", UNEVEN], ids=name_of)
def test_it_plays_legally_against_any_sizes(game):
    bots = [PolicyBot(wavy, game, "33,pot"), *["random"] * (load_game(game).players - 1)]
    result = play_match(bots, game=game, hands=150, seed=1, duplicate=False, in_process=True, workers=0)
    assert not result.faults and not result.warnings


def test_it_still_asks_the_policy_after_folds_to_a_small_bet():
    game = load_game("holdem.nolimit.3p")
    bot = make_bot(PolicyBot(lambda _, masks: masks * [0, 0, 1, 0, 0] + masks * 1e-9, game), game)
    assert bot.probabilities(View(game, "MATCHSTATE:2:0:r350cc/r450f:||AsKd/2c7dTh"))[2] == pytest.approx(1)


def test_a_uniform_policy_is_as_exploitable_as_the_random_bot():
    found = exploit(PolicyBot(uniform, "leduc.limit.2p"), "leduc.limit.2p").mbb_per_hand
    assert found == pytest.approx(2373.611, abs=0.001)


@pytest.mark.slow
def test_local_best_response_measures_it():
    options = {"bets": "75,allin", "hands": 40, "hands_per_board": 20, "seed": 1, "workers": 0}
    caller = PolicyBot(lambda _, masks: masks * [0, 1, 0, 0, 0], HEADS_UP)
    expected = exploit("always-call", HEADS_UP, **options).mbb_per_hand
    assert exploit(caller, HEADS_UP, **options).mbb_per_hand == pytest.approx(expected)


@pytest.mark.slow
def test_aivat_uses_its_probabilities():
    game = replace(load_game("leduc.nolimit.2p"), stacks=(5, 5))
    bots = [PolicyBot(wavy, game), "random"]
    result = play_match(bots, game=game, hands=300, seed=1, aivat=True, in_process=True, workers=0)
    raw, reduced = result.players[0].rate, result.review.aivat["PolicyBot"]
    assert reduced.ci95 < raw.ci95 / 2 and abs(reduced.mean - raw.mean) < 2 * raw.ci95


def test_a_policy_that_samples_is_not_measured():
    rng = np.random.default_rng(1)
    with pytest.raises(PokerdojoError, match="two different answers"):
        exploit(PolicyBot(lambda _, masks: rng.random(masks.shape), "leduc.limit.2p"), "leduc.limit.2p")


def test_canonical_suits_treat_isomorphic_cards_alike():
    game = load_game("holdem.limit.2p.reverse_blinds")
    bot, cards = make_bot(PolicyBot(wavy, game, canonical_suits=True), game), np.array(to_cards("AsKs2s7d7hKc"))
    renamed = np.array([cards - cards % 4 + np.array(suits)[cards % 4] for suits in permutations(range(4))])
    assert len({bot.probabilities(view_with(Hand(game, "cc/cc/"), row)) for row in renamed.tolist()}) == 1
    assert with_canonical_suits(game, renamed)[0].tolist() in renamed.tolist()


@pytest.mark.parametrize(
    ("policy", "message"),
    [
        (lambda _, masks: masks[0], r"shape \(3,\), and not \(1, 3\)"),
        (lambda _, masks: -1.0 * masks, "not logits"),
        (lambda _, masks: np.nan * masks, "NaN"),
        (lambda _, masks: ~masks, r"any legal action \(call, raise\)"),
        (lambda _, masks: "call", "array of probabilities"),
    ],
)
def test_a_bad_answer_is_named(policy, message):
    bot = make_bot(PolicyBot(policy, "leduc.limit.2p"), "leduc.limit.2p")
    with pytest.raises(PokerdojoError, match=message):
        bot.act(View(bot.game, "MATCHSTATE:0:0::Ks|"))


def test_another_game_is_refused():
    with pytest.raises(PokerdojoError, match=r"its policy is for leduc\.limit\.2p"):
        make_bot(PolicyBot(uniform, "leduc.limit.2p"))
