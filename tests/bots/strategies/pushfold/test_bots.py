"""What the push-or-fold bots do in given situations."""

import numpy as np
import pytest

from pokerdojo.bots import make_bot
from pokerdojo.bots.blocks import COMBINATIONS, HandChart
from pokerdojo.bots.description import describe, explain
from pokerdojo.bots.loading.bot_file import BotFile, read_bot_file
from pokerdojo.bots.probing import view_at
from pokerdojo.bots.strategies.bot import bot_of
from pokerdojo.bots.strategies.pushfold.storage import stored
from pokerdojo.bots.strategies.pushfold.thresholds import all_factors
from pokerdojo.dealer import play_tournaments
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES
from pokerdojo.engine_c.game.game import TournamentGame, sit_and_go_game
from pokerdojo.engine_c.strategies.pushfold import Factor
from pokerdojo.protocol import Action, Hand
from pokerdojo.protocol.games import SIT_AND_GO
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.archive import Archive, StoredFileError
from support.paths import V1


def spot(betting="", stacks=(1000,) * 10, level=1, big_blind=20):
    plain = sit_and_go_game(tuple(stacks), big_blind // 2, big_blind).__getstate__()
    return Hand(TournamentGame(**plain, tournament=0, level=level, seats=tuple(range(len(stacks)))), betting)


def played(bot, state):
    bot = make_bot(bot, SIT_AND_GO, 1)
    views = {name: view_at(state, f"{name[0]}s{name[1]}{'s' if name[-1] == 's' else 'h'}") for name in HAND_CLASSES}
    assert all(bot.act(view) in (view.all_in(), view.check_or_fold()) for view in views.values())
    return {name for name, view in views.items() if bot.act(view) != Action.FOLD}


def test_sklanskys_system_plays_174_combinations_and_three_hands_after_a_raise():
    hands = played("sklansky-basic", spot())
    assert sum(ways for name, ways in zip(HAND_CLASSES, COMBINATIONS, strict=True) if name in hands) == 174
    assert hands >= {"22", "A2s", "AKo", "54s", "KQs"}
    assert not hands & {"43s", "AQo", "KJs"}
    assert played("sklansky-basic", spot("c")) == hands
    assert played("sklansky-basic", spot("r40")) == played("sklansky-improved", spot("r40")) == {"AA", "KK", "AKs"}


@pytest.mark.parametrize(
    ("key_number", "weakest_played", "best_folded"),
    [
        (400, "AA", "KK"),
        (399, "KK", "QQ"),
        (150, "AKo", "JJ"),
        (100, "KQo", "99"),
        (80, "54s", "AJo"),
        (60, "64s", "KJo"),
        (40, "K2o", "Q9s"),
        (20, "72s", "QJo"),
        (19, "32o", None),
    ],
)
def test_the_improved_system_follows_its_key_number(key_number, weakest_played, best_folded):
    hands = played("sklansky-improved", spot(stacks=[10 * key_number] * 4))  # three to act, and blinds of 30
    assert weakest_played in hands
    assert best_folded not in hands


def test_factors_are_measured_as_defined():
    view = view_at(spot("cr300f", stacks=(500, 900, 700, 300, 2000, 600), level=7), "AsAh")
    assert {factor: factor.measure(view) for factor in Factor} == pytest.approx(
        {
            Factor.RAISES: 1,
            Factor.ENTERED: 2,
            Factor.LEVEL: 7,
            Factor.PLAYERS: 6,
            Factor.BEHIND: 3,
            Factor.LATE: 1,
            Factor.M: 20,
            Factor.EFFECTIVE_M: 20,
            Factor.DEPTH: 30,
            Factor.CHIP_LEAD: 600 / 880,
            Factor.PRICE: 600 / (600 + 600 + 300 + 30),
            Factor.KEY_NUMBER: 20 * 3 * 3,
        }
    )


@pytest.mark.parametrize(
    ("factor", "true", "false"),
    [
        ("bet", spot("ff"), spot("fr1000")),
        ("level", spot(level=6), spot(level=7)),
        ("stack", spot(stacks=[150] * 3), spot(stacks=[151] * 3)),
        ("position", spot("ffff"), spot("fffff")),
    ],
)
def test_a_threshold_is_x_when_its_factor_is_true(factor, true, false):
    bot = f"pushfold-threshold:factor={factor},x=9,y=2"
    assert (len(played(bot, true)), len(played(bot, false))) == (9 * 13, 2 * 13)


def test_the_control_tosses_a_coin():
    bot = make_bot("pushfold-threshold:factor=coin,x=1,y=12", SIT_AND_GO)
    assert [bot.probabilities(view_at(spot(), hole))[2] for hole in ("AsAh", "Ts9h", "3s2h")] == [1, 0.5, 0]


def test_kill_phil_loosens_with_the_level_and_as_players_bust_and_is_labelled():
    early = played("kill-phil", spot())
    assert played("kill-phil", spot("r1000")) < early < played("kill-phil", spot(level=9))
    assert early < played("kill-phil", spot(stacks=[1000] * 3))
    assert "reconstruction" in describe("kill-phil")[1]


@pytest.mark.slow
@pytest.mark.parametrize("field", ["sklansky-basic", "sklansky-improved", "kill-phil"])
def test_the_shipped_bot_wins_significantly_more_than_a_tenth(field):
    ours = play_tournaments(["pushfold"], field=field, tournaments=1000, seed=2, in_process=True, workers=0).players[0]
    assert ours.win_rate - ours.ci95 > 0.15


def test_show_draws_charts_and_explains_a_decision():
    for bot in ("pushfold", "pushfold-equilibrium:depth=7", "pushfold-threshold:factor=bet", "sklansky-basic"):
        assert any(isinstance(block, HandChart) for block in describe(bot))
    assert "AA" in str(describe("sklansky-improved"))
    assert "key number" in str(explain("sklansky-improved", "MATCHSTATE:2:0::||AsKd|||||||"))
    with pytest.raises(InputError, match="needs no-limit"):
        make_bot("pushfold", "holdem.limit.3p")


def test_a_file_of_the_first_format_still_plays():
    genes = read_bot_file(V1 / "pushfold.bot").data.array("genes", np.float64, [16])
    assert len(played(V1 / "pushfold.bot", spot())) == 13 * int(genes[0b0010])
    assert len(played(V1 / "pushfold.bot", spot("r1000ffff", level=7))) == 13 * int(genes[0b1111])
    assert "late position" in str(describe(V1 / "pushfold.bot"))


@pytest.mark.parametrize(
    "damage",
    [
        {"cells_0": np.full(16, 14, np.int16)},
        {"cells_0": np.full(16, -1, np.int16)},
        {"cells_0": np.zeros(15, np.int16)},
        {"charts": np.full((14, 169), 255, np.uint8)},
        {"books": []},
        {"books": [[["luck", [1]]]]},
        {"books": [[["m", list(range(15, 0, -1))]]]},
        {"books": [7]},
        {"depths": np.array([2.0, 1.0])},
    ],
)
def test_a_damaged_file_is_refused(damage):
    file = BotFile("pushfold", SIT_AND_GO, Archive(stored(all_factors([1] * 16), None) | damage))
    with pytest.raises(StoredFileError):
        bot_of(file).make_policy(SIT_AND_GO)
