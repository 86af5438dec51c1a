"""The shipped blueprints, and the clone of the heads-up one."""

import pytest

from pokerdojo.bots import make_bot
from pokerdojo.bots.loading.trained import SHIPPED
from pokerdojo.bots.probing import preflop_chart
from pokerdojo.dealer import play_match
from pokerdojo.protocol import Action, View, load_game

GAME = load_game("holdem.nolimit.2p.reverse_blinds")
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def bot():
    return make_bot("cfr", GAME)


def megabytes(pattern):
    return sum(path.stat().st_size for path in SHIPPED.glob(pattern)) / 1e6


def test_the_files_are_small():
    assert 0 < megabytes(f"cfr.{GAME.name}.bot") <= 16
    assert 0 < megabytes(f"sartre.{GAME.name}.bot") <= 3
    assert 0 < megabytes("cfr.*.[3-6]p.bot") <= 8


def test_it_folds_about_as_many_buttons_as_strong_bots_do(bot):
    assert 0.05 < preflop_chart(bot).frequencies[0] < 0.15


def test_it_does_not_pay_off_a_huge_bet_with_a_medium_hand(bot):
    """Against a bet of a hundred pots, calling with more than a few hands in a hundred loses a fortune to the nuts."""
    state = "MATCHSTATE:0:0:cc/cc/cr20000:{}|/5sJhKs/Ah"
    folds = {hole: bot.probabilities(View(GAME, state.format(hole)))[0] for hole in ("Jc2d", "Kd9c", "Ad4c", "QdTc")}
    assert [folds[hole] for hole in ("Jc2d", "Kd9c", "Ad4c")] == pytest.approx([1, 1, 1], abs=0.03)
    assert folds["QdTc"] < 0.01


@pytest.mark.parametrize("betting", ["r201", "r3000", "r19999", "r200r300r400r500r600r700r800r900r1000"])
def test_it_is_sensible_against_any_size_before_the_flop(bot, betting):
    folds = [bot.probabilities(View(GAME, f"MATCHSTATE:0:0:{betting}:{hole}|"))[0] for hole in ("AsAd", "7h2d")]
    assert folds[0] == 0
    assert folds[1] > 0.9 or betting.endswith("r1000")


def test_it_values_the_nuts_in_a_line_that_the_blueprint_never_takes(bot):
    view = View(GAME, "MATCHSTATE:0:0:r777c/cr901r1025r1149c/cc/cr1249:AhKh|/Qh7h2c/3s/9h")
    strategy = bot.action_probabilities(view)
    assert strategy.get(Action.FOLD, 0) < 0.01 and strategy.get(Action.CALL, 0) < 0.1


@pytest.mark.parametrize("name", ["cfr:search=none", "sartre"])
@pytest.mark.parametrize("opponent", ["always-call", "random", "baker-la"])
def test_it_beats(name, opponent):
    options = {"game": GAME, "hands": 2000, "seed": 1, "in_process": True, "workers": 0, "luck": False}
    rate = play_match([name, opponent], **options).players[0].rate
    assert rate.mean > rate.ci95


@pytest.mark.parametrize(
    ("game", "opponent", "deals"),
    [
        ("kuhn.limit.3p", "random", 500),
        ("holdem.limit.3p", "always-raise", 300),
        ("holdem.limit.3p", "baker-ta", 300),
        ("holdem.nolimit.6p", "always-raise", 1000),
        ("holdem.nolimit.6p", "baker-ta", 2000),
    ],
)
def test_a_baseline_wins_at_a_table_of(game, opponent, deals):
    table = ["cfr", *[opponent] * (load_game(game).players - 1)]
    rate = play_match(table, game=game, hands=deals, seed=1, in_process=True, workers=0, luck=False).players[0].rate
    assert rate.mean > rate.ci95


def test_at_a_table_it_calls_a_tiny_bet_and_folds_a_weak_hand_to_a_real_one():
    game = load_game("holdem.nolimit.6p")
    bot, state = make_bot("cfr", game), "MATCHSTATE:1:0:r275r1000cfccc/r{}:|7h2d||||/AsKsQc"
    assert [bot.probabilities(View(game, state.format(to)))[0] for to in (1100, 4000)] == [0, 1]
