import copy
import pickle
import subprocess
import sys
from dataclasses import replace
from itertools import islice, pairwise

import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from pettingzoo.test import api_test, seed_test

from pokerdojo.bots import Bot, PolicyBot
from pokerdojo.dealer import play_match
from pokerdojo.protocol import Action, Hand, IllegalActionError, deals, load_game
from pokerdojo.runtime import InputError, PokerdojoError
from pokerdojo.training import VectorEnv, aec_env, gym_env
from support.cli import POKERDOJO
from support.rl import GAMES, HEADS_UP, greedy, greedy_action, name_of, wavy

ALL_IN_BLINDS = replace(load_game(HEADS_UP), stacks=(100, 50), name="all-in-blinds")


@pytest.mark.filterwarnings("ignore:Observation (space for each agent probably|is not a NumPy)", "ignore:Action mask n")
@pytest.mark.parametrize("game", [*GAMES, "holdem.sitandgo.10p", ALL_IN_BLINDS], ids=name_of)
def test_pettingzoo_s_own_tests_pass(game):
    api_test(aec_env(game), num_cycles=100)
    seed_test(lambda: aec_env(game))


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*not having a spec")
@pytest.mark.parametrize("opponent", ["random", "always-fold", "always-raise"])
@pytest.mark.parametrize("game", [*GAMES, ALL_IN_BLINDS], ids=name_of)
def test_gymnasium_s_own_check_passes(game, opponent):
    check_env(gym_env(game, opponent, render_mode="ansi"))


def match_hands(bots, game, hands, folder):
    """The betting, the cards and each seat's big blinds, from the log of a match."""
    result = play_match(bots, game=game, hands=hands, seed=7, duplicate=False, in_process=True, workers=0, out=folder)
    found, game = [], load_game(game)
    for line in result.logs[0].read_text().splitlines():
        if line.startswith("STATE:"):
            _, _, betting, cards, values, names = line.split(":")
            won = dict(zip(names.split("|"), map(float, values.split("|")), strict=True))
            rewards = [won[player.name] / game.big_blind for player in result.players]
            found.append((betting, cards, pytest.approx(rewards, abs=1e-6)))
    assert len(found) == hands
    return found


def vector_rewards(env, hands):
    step, rewards = env.reset(seed=7), {}
    while not rewards.keys() >= set(range(hands)):
        numbers, step = step.hands, env.step(wavy(step.observations, step.masks).argmax(axis=1))
        rewards |= dict(zip(numbers[step.dones].tolist(), step.rewards[step.dones].tolist(), strict=True))
        assert not step.rewards[~step.dones].any()
    return [rewards[number] for number in range(hands)]


@pytest.mark.slow
@pytest.mark.parametrize("game", GAMES, ids=name_of)
def test_self_play_gives_the_hands_and_payoffs_of_a_match(game, tmp_path):
    env, played = aec_env(game, seed=7), []
    expected = match_hands([PolicyBot(greedy, game)] * env.max_num_agents, game, 20, tmp_path)
    for _ in expected:
        env.reset()
        won = {}
        for agent in env.agent_iter():
            seen, won[agent], terminated, _, _ = env.last()
            env.step(None if terminated else greedy_action(seen["observation"], seen["action_mask"]))
        played.append((env.hand().betting, env.hand().cards, [won[agent] for agent in env.possible_agents]))
    assert played == expected
    assert vector_rewards(VectorEnv(game, 7), 20) == [rewards for _, _, rewards in expected]


class Dice(Bot):
    adapts = False

    def act(self, view):
        return self.rng.choice(view.legal_actions[view.can_fold :])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("game", "opponents"),
    [
        (HEADS_UP, ["random"]),
        (HEADS_UP, ["always-fold"]),
        ("holdem.limit.2p.reverse_blinds", [Dice]),
        ("holdem.limit.2p.reverse_blinds", ["bayes"]),
        ("holdem.nolimit.3p", ["random", Dice]),
    ],
)
def test_play_against_bots_gives_the_hands_and_payoffs_of_a_match(game, opponents, tmp_path):
    expected = match_hands([PolicyBot(greedy, game, translate=False), *opponents], game, 40, tmp_path)
    env = gym_env(game, opponents, seed=7)
    for betting, cards, rewards in expected:
        (observation, info), done = env.reset(), False
        while not done:
            assert np.array_equal(env.action_masks(), info["action_mask"])
            observation, reward, done, _, info = env.step(greedy_action(observation, info["action_mask"]))
        assert (env.hand().betting, env.hand().cards) == (betting, cards)
        assert reward == pytest.approx(rewards.expected[0], abs=1e-6)
    tables = 1 if opponents == ["bayes"] else 5  # each table's copy of a bot that adapts sees only its own hands
    assert vector_rewards(VectorEnv(game, tables, opponents=opponents), 40) == [rewards for _, _, rewards in expected]


def test_an_opponent_that_observes_sees_whole_hands_in_order():
    seen = {}

    class Watcher(Bot):
        def observe(self, view):
            seen.setdefault(id(self), []).append(view)

        def act(self, view):
            return Action.CALL

    env = VectorEnv("leduc.limit.2p", 3, opponents=Watcher, seed=1)
    for _ in range(3):
        env.reset()
        for _ in range(5):
            env.step([1, 1, 1])
    assert len(seen) == 3
    for views in seen.values():
        assert all(view.finished == (after.betting == "") for view, after in pairwise(views))


def test_a_program_can_be_the_opponent(tmp_path):
    program = f"exec:{' '.join(POKERDOJO)} connect always-raise --game leduc.limit.2p --log {tmp_path}/log"
    env = gym_env("leduc.limit.2p", program, seed=1)
    for betting in ("crc/crc", "rc/rc"):
        env.reset()
        while not env.step(1)[2]:
            pass
        assert env.hand().betting == betting
    env.close()
    with pytest.raises(PokerdojoError, match="false"):
        gym_env("leduc.limit.2p", "exec:false").reset()
    with pytest.raises(InputError, match="one table only"):
        VectorEnv("leduc.limit.2p", 2, opponents=program)


@pytest.mark.parametrize("game", ["leduc.nolimit.2p", HEADS_UP, "holdem.limit.3p"])
def test_hidden_cards_never_change_an_observation(game):
    env = aec_env(game, seed=3)
    for _ in range(15):
        env.reset()
        while env.agents:
            hand = env.hand()
            for seat, agent in enumerate(env.possible_agents):
                position = (seat - hand.number) % hand.game.players
                holes = ["".join(map(str, hole)) * (at == position) for at, hole in enumerate(hand.holes)]
                blind = Hand(hand.game, hand.betting, "|".join(holes) + "".join(hand.cards.partition("/")[1:]))
                expected, mask = env.encoder.encode(blind.view(position))
                assert np.array_equal(env.observe(agent)["observation"], expected)
                assert np.array_equal(env.observe(agent)["action_mask"], mask)
            seen, _, terminated, _, _ = env.last()
            env.step(None if terminated else greedy_action(seen["observation"], seen["action_mask"]))


def test_an_illegal_action_names_the_legal_ones_and_changes_nothing():
    legal = r"the legal ones are 1 \(call\), 2 \(raise\)"
    aec, gym, vector = aec_env("leduc.limit.2p"), gym_env("leduc.limit.2p"), VectorEnv("leduc.limit.2p", 3)
    for env in (aec, gym, vector):
        with pytest.raises(InputError, match="reset"):
            env.step(1)
        env.reset(seed=1)
    for action in (0, 3, -1, 2**70, 1.0, None, "call"):
        for env in (aec, gym):
            with pytest.raises(IllegalActionError, match=legal):
                env.step(action)
    for action in (0, 3, -1, 65):
        with pytest.raises(IllegalActionError, match=f"at table 2 .*{legal}"):
            vector.step([1, 1, action])
    for actions in (None, [1, 1], [1.0, 1.0, 1.0], [[1, 1, 1]]):
        with pytest.raises(InputError, match="one integer action for each of the 3 tables"):
            vector.step(actions)
    assert [vector.hand(table) for table in range(3)] == list(islice(deals(vector.encoder.game, 1), 3))
    assert aec.hand() == gym.hand() == vector.hand(0)
    while not gym.step(1)[2]:
        pass
    with pytest.raises(IllegalActionError, match="the hand is over"):
        gym.step(1)


def test_a_failed_opponent_is_reported_and_needs_a_reset():
    class Broken(Bot):
        def act(self, view):
            return 1 / 0

    env = gym_env("leduc.limit.2p", Broken, seed=1)
    env.reset()
    with pytest.raises(PokerdojoError, match="ZeroDivisionError"):
        env.step(1)
    with pytest.raises(InputError, match="call reset"):
        env.step(1)
    env.reset()


def test_wrong_arguments_are_named():
    for arguments, message in [
        ({"num_envs": 0}, "num_envs"),
        ({"opponents": ["random"] * 2}, "needs one opponent, not 2"),
        ({"opponents": "randon"}, "did you mean 'random'"),
        ({"opponents": "cfr", "game": "holdem.limit.6p"}, "cannot play"),
        ({"opponents": "open"}, "no open seats"),
    ]:
        with pytest.raises(InputError, match=message):
            VectorEnv(**arguments)


def test_a_copy_goes_on_from_the_same_state():
    env = aec_env(HEADS_UP, seed=1)
    env.reset()
    env.step(2)
    copies = [copy.deepcopy(env), pickle.loads(pickle.dumps(env))]
    hands = []
    for each in (env, *copies):
        each.step(1)
        under_way = each.hand()
        each.reset()
        hands.append((under_way, each.hand()))
    assert hands[0] == hands[1] == hands[2] and hands[0][0].betting == "r200c/"


def test_a_saved_model_s_spaces_do_not_need_the_training_package():
    env = gym_env(HEADS_UP)
    assert b"pokerdojo" not in pickle.dumps((env.action_space, env.observation_space))
    assert type(copy.deepcopy(env).action_space) is type(env.action_space)


def test_without_the_extra_only_numpy_is_needed_and_the_error_says_what_to_install():
    code = """
import sys
sys.modules["gymnasium"] = sys.modules["pettingzoo"] = None
from pokerdojo.training import VectorEnv, aec_env, gym_env
VectorEnv().reset()
for make in (aec_env, gym_env):
    try:
        make()
    except ImportError as error:
        print(error)
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).count("pip install -e '.[rl]'") == 2
