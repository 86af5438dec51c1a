"""The shipped bot for heads-up limit hold'em."""

import numpy as np
import pytest

from pokerdojo.bots.loading.specs import make_bot
from pokerdojo.bots.loading.trained import SHIPPED
from pokerdojo.bots.probing import view_at
from pokerdojo.bots.strategies.cepheus.preflop_table import read_preflop_table, table_of
from pokerdojo.dealer import play_match
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.protocol.games import load_game
from support.cli import run

HOLDEM = load_game()
RULE_BASED = ["always-call", "always-raise", "random", "hellmuth", "baker-lp", "baker-la", "baker-tp", "baker-ta"]


@pytest.fixture(scope="module")
def bot():
    return make_bot("cfr")


def test_it_is_small():
    assert (SHIPPED / f"cfr.{HOLDEM.name}.bot").stat().st_size <= 8_000_000


@pytest.mark.slow
@pytest.mark.parametrize("opponent", RULE_BASED)
def test_it_beats(opponent):
    rate = play_match(["cfr", opponent], hands=4000, seed=1, in_process=True, workers=0, luck=False).players[0].rate
    assert rate.mean > rate.ci95


@pytest.mark.parametrize("betting", ["", "r"])
def test_it_mostly_folds_the_hands_that_cepheus_folds_and_few_others(bot, betting, outside_data):
    published = read_preflop_table(outside_data / "cepheus" / "preflop.csv")
    ours, theirs = (np.array(table.probabilities[betting])[:, 0] for table in (table_of(bot), published))
    assert ours[theirs > 0.9].mean() > 0.9
    assert ours[theirs < 0.1].mean() < 0.1


@pytest.mark.parametrize("first_round", ["cc", "crc", "crrc", "crrrc", "rc", "rrc", "rrrc"])
def test_it_is_sensible_after_any_first_round(bot, first_round):
    def chances(betting, hole, board):
        return bot.probabilities(view_at(Hand(HOLDEM, f"{first_round}/{betting}"), hole, board))

    fold, raise_ = 0, 2
    assert chances("r", "KsKd", "/Kh9h2c")[fold] == 0
    assert chances("r", "AhQh", "/Kh9h2c")[fold] == 0
    assert chances("rc/r", "4s3d", "/Kh9h7c/Jd")[fold] > 0.8
    assert chances("rc/rc/r", "AhQh", "/Kh9h2c/7d/4h")[raise_] > 0.9


@pytest.mark.slow
def test_show_places_a_hand_in_its_abstraction():
    shown = run("show", "cfr", "--state", "MATCHSTATE:0:0:rc/cc/cc/:AhQh|/Kh9h2c/7d/4h").stdout
    assert "bucket 28 of 28" in " ".join(shown.split())
