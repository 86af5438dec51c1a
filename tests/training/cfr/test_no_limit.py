"""Small no-limit games: solving them, and playing the solution against sizes that it was not solved with."""

import shutil
from collections import defaultdict
from dataclasses import replace
from functools import cache

import pytest

from pokerdojo.analysis import exploit
from pokerdojo.bots import make_bot
from pokerdojo.bots.loading.bot_file import read_bot_file
from pokerdojo.bots.probing import view_at
from pokerdojo.bots.strategies.cfr.plan import plan_for
from pokerdojo.dealer import play_match
from pokerdojo.protocol import Action, Hand, load_game
from pokerdojo.protocol.acpc.gamedef import format_game
from pokerdojo.runtime.errors import InputError, InputWarning
from pokerdojo.runtime.files.archive import StoredFileError
from pokerdojo.training import train
from support.cli import run, run_json
from support.paths import STORED

LEDUC = load_game("leduc.nolimit.2p")
SHORT = replace(LEDUC, name="short", stacks=(5, 5))
DEEP = replace(LEDUC, name="deep", stacks=(41, 41))
STORED_BOT = STORED / "cfr-no-limit-v2" / "leduc.bot"


@cache
def solve(game, iterations, **options):
    return train("cfr", game=game, iterations=iterations, seed=1, workers=0, **options)


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"stacks": (4, 7)},
        {"blinds": (2, 1), "antes": (1, 0), "first_players": (1, 0), "stacks": (8, 8)},
        {"max_raises": (1, 0), "stacks": (20, 20)},
        {"hole_cards": 2, "board_cards": (1, 0), "stacks": (4, 4)},
        {"stacks": (1, 1)},
    ],
    ids=str,
)
def test_with_every_size_the_solution_is_an_equilibrium_of_the_real_game(changes):
    trained = solve(replace(SHORT, **changes), 400)
    reported = trained.curve[-1]["exploitability_mbb"]
    assert -1e-9 <= reported < 2
    assert exploit(trained.bot).mbb_per_hand == pytest.approx(reported, abs=0.05)


def test_a_pot_sized_all_in_game_is_limit_kuhn_poker_with_a_double_bet():
    kuhn = load_game("kuhn.limit.2p")
    no_limit = solve(replace(kuhn, no_limit=True, stacks=(3, 3)), 50, bets="allin")
    assert (
        no_limit.curve[-1]["position_0_mbb"] == solve(replace(kuhn, raise_sizes=(2,)), 50).curve[-1]["position_0_mbb"]
    )


def strategy(betting, hole="Kh", board=""):
    """A few iterations leave every action with some probability."""
    bot = make_bot(solve(DEEP, 4, bets="50,200").bot, DEEP)
    return defaultdict(float, bot.action_probabilities(view_at(Hand(DEEP, betting), hole, board)))


def test_a_bet_between_two_sizes_gets_the_pseudo_harmonic_mix_of_their_replies():
    # A pot-sized bet lies between 1/2 and 2 pots: (2 - 1)(1 + 1/2) / ((2 - 1/2)(1 + 1)) = 1/2.
    small, large, between = strategy("r2"), strategy("r5"), strategy("r3")
    assert small[Action.FOLD] != large[Action.FOLD]
    assert between[Action.FOLD] == pytest.approx((small[Action.FOLD] + large[Action.FOLD]) / 2)
    # Half-pot raises: to 4 and to 10 in the tree, and to 6 in the real pot.
    half_pot = (small[Action.raise_to(4)] + large[Action.raise_to(10)]) / 2
    assert between[Action.raise_to(6)] == pytest.approx(half_pot)
    assert half_pot > 0


def test_its_own_actions_tell_which_translation_it_used():
    calls = [strategy(bet)[Action.CALL] for bet in ("r2", "r5")]
    checks = [strategy(f"{bet}c/c", board="/As")[Action.CALL] for bet in ("r2", "r5")]
    assert calls[0] != calls[1]
    assert checks[0] != checks[1]
    expected = (calls[0] * checks[0] + calls[1] * checks[1]) / sum(calls)
    assert strategy("r3c/c", board="/As")[Action.CALL] == pytest.approx(expected)


def test_it_answers_after_betting_that_it_would_never_play():
    assert sum(strategy("r3r7r11r30").values()) == pytest.approx(1)


def test_more_sizes_are_less_exploitable():
    figures = [exploit(solve(LEDUC, 100, bets=bets).bot).mbb_per_hand for bets in ("allin", "50,100,200,allin")]
    assert figures[0] > 2 * figures[1] > 0


def test_it_plays_its_game_with_smaller_chips_and_warns_of_other_stacks():
    bot, scaled = solve(SHORT, 400).bot, replace(SHORT, blinds=(100, 100), stacks=(500, 500))
    ours = make_bot(bot, SHORT).action_probabilities(view_at(Hand(SHORT, "r2"), "Ah"))
    theirs = make_bot(bot, scaled).action_probabilities(view_at(Hand(scaled, "r200"), "Ah"))
    assert dict(theirs) == pytest.approx({Action(action.kind, 100 * action.to): p for action, p in ours.items()})
    with pytest.warns(InputWarning, match="trained for stacks of 5 big blinds"):
        make_bot(bot, replace(SHORT, stacks=(6, 6)))


def test_every_size_is_the_default_only_where_it_fits():
    assert plan_for(LEDUC).tree.abstraction.bets == "every"
    assert plan_for(replace(LEDUC, blinds=(100, 100), stacks=(1200, 1200))).tree.abstraction.bets.endswith("allin")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"game": "leduc.limit.2p", "bets": "50"}, "are for no-limit games"),
        ({"game": LEDUC, "bets": "half"}, "'half' is not a bet size"),
        ({"game": LEDUC, "raises": ""}, "no bet sizes"),
        ({"game": replace(LEDUC, board_cards=(1, 1)), "buckets": 2}, "cannot be clustered"),
        ({"game": DEEP, "bets": "every"}, "too large to solve.*fewer bet sizes"),
        ({"game": replace(LEDUC, stacks=(99, 99), max_raises=(1, 0)), "bets": "every"}, "has 99 actions"),
    ],
)
def test_what_cannot_be_solved_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        train("cfr", workers=0, iterations=1, **options)


def test_a_stored_solution_plays_and_resumes(tmp_path):
    result = play_match([STORED_BOT, "random"], game=LEDUC, hands=2000, seed=1, in_process=True, workers=0, luck=False)
    assert result.players[0].rate.mean > result.players[0].rate.ci95
    assert not result.faults
    shutil.copy(f"{STORED_BOT}.checkpoint", tmp_path)
    resumed = train("cfr", tmp_path / "leduc.bot", game=LEDUC, bets="100,allin", resume=True, iterations=60, workers=0)
    assert resumed.product.data.fingerprint == solve(LEDUC, 60, bets="100,allin").product.data.fingerprint


@pytest.mark.parametrize("game", [DEEP, load_game("leduc.limit.2p"), load_game("holdem.nolimit.3p")])
def test_a_solution_stored_with_another_game_is_called_damaged(game, tmp_path):
    replace(read_bot_file(STORED_BOT), game=game).save(tmp_path / "altered.bot")
    with pytest.raises(StoredFileError, match="is damaged"):
        make_bot(tmp_path / "altered.bot", game).policy  # noqa: B018


@pytest.mark.slow
def test_the_commands(tmp_path):
    (tmp_path / "short.game").write_text(format_game(SHORT))
    run("train", "cfr", "--game", "short.game", "--bets", "pot,allin", "--out", "mine.bot", cwd=tmp_path)
    shown = " ".join(run("show", "mine.bot", cwd=tmp_path).stdout.split())
    assert "solved with --bets pot,allin" in shown
    assert "r3 " in shown
    assert run_json("exploit", "mine.bot", cwd=tmp_path)["exact"]
