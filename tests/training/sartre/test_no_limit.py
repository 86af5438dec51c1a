"""SARTRE in no-limit: sizes, stakes, tables of several sizes, and the stacks that it must not call off."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from pokerdojo.analysis.logs.conversion import convert
from pokerdojo.bots import Bot, make_bot
from pokerdojo.bots.bot import range_strategy_at
from pokerdojo.bots.loading.bot_file import read_bot_file
from pokerdojo.bots.strategies.sartre.files import case_base_in
from pokerdojo.dealer import play_match
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.play.holdings import among_all_holdings
from pokerdojo.engine_c.strategies.sartre.features import stakes_of
from pokerdojo.engine_c.strategies.sartre.paths import BettingPaths
from pokerdojo.protocol import View, load_game
from pokerdojo.runtime.files.archive import Archive, StoredFileError
from pokerdojo.training import train
from support.logs import random_log, saved
from support.paths import ROOT

GAME = load_game("holdem.nolimit.2p.reverse_blinds")
STORED = ROOT / "tests/stored/sartre-no-limit-v2"


class Sizer(Bot):
    """It opens a round for a pot with a strong hand, for 40% or 60% with a middling one, and calls everything."""

    def action_probabilities(self, view):
        if view.raises or view.strength() < 0.5:
            return {Action.CALL: 1}
        return (
            {view.bet_or_call(1): 1} if view.strength() > 0.8 else {view.bet_or_call(0.4): 3, view.bet_or_call(0.6): 1}
        )


class Shover(Bot):
    def act(self, view):
        return view.all_in()


def clone(**options):
    return train("sartre", **{"seed": 1, "workers": 0} | options)


def at(state, game=GAME):
    return View(game, f"MATCHSTATE:{state}")


@pytest.fixture(scope="module")
def sizer(tmp_path_factory):
    """A clone that has called every bet that it ever faced, none of them above a pot."""
    trained = clone(expert=Sizer, game=GAME, cases=12_000, fit=False)
    trained.product.save(path := tmp_path_factory.mktemp("sartre") / "sizer.bot")
    return path, trained.trainer.predictions


@pytest.mark.parametrize(
    ("state", "stacks", "price", "depth"),
    [
        ("0:0:r300c/cr900:AhKh|/9h6h2c", (20_000, 20_000), 1, 19_100 / 1800),
        ("0:0:r300c/:AhKh|/9h6h2c", (20_000, 1500), 0, 2),
        ("0:0:r300c/cr20000:AhKh|/9h6h2c", (600, 20_000), 0.5, 0),
    ],
)
def test_price_and_depth_count_only_the_chips_that_can_be_matched(state, stacks, price, depth):
    features = BettingPaths.at(at(state, replace(GAME, stacks=stacks))).features["features"][0]
    assert stakes_of(features) == approx((price, depth), rel=0.12)


def test_it_repeats_its_experts_sizes_at_any_stakes(sizer):
    path, predictions = sizer
    assert predictions.graded.mean() > 0.95
    assert np.nanmedian(predictions.size_error) == 0
    small = replace(GAME, blinds=(10, 5), stacks=(1500, 1500))
    assert make_bot(path, small).action_probabilities(at("0:0:cc/:AhAd|/9h6s2c", small)) == {Action.raise_to(30): 1}
    mixed = make_bot(f"{path}:reuse=probabilistic", GAME).action_probabilities(at("0:0:cc/:Ah2d|/Kh6s2c"))
    assert (mixed[Action.raise_to(200)], mixed[Action.raise_to(220)]) == approx((0.75, 0.25), abs=0.2)


@pytest.mark.parametrize("options", ["", ":reuse=probabilistic", ":reuse=best-outcome", ":similarity=exact"])
def test_calls_of_small_bets_are_no_reason_to_call_off_a_stack(sizer, options):
    bot = make_bot(f"{sizer[0]}{options}", GAME)
    assert bot.probabilities(at("0:0:r300:7h2d|"))[0] == 0
    for state in ("r20000:7h2d|", "r20000:KhTd|", "r2500:7h2d|", "cc/cc/cc/cr20000:Jh9d|/9h6s2c/Kd/Ac"):
        assert bot.probabilities(at(f"0:0:{state}"))[0] == 1
    for state in ("r20000:AhAd|", "cc/cr20000:9c9d|/9h6s2c"):
        assert bot.probabilities(at(f"0:0:{state}"))[0] == 0


def test_it_does_call_off_where_its_expert_did():
    bot = make_bot(clone(expert="always-call", against=[Shover], game=GAME, cases=1500, fit=False).bot, GAME)
    assert bot.probabilities(at("0:0:r20000:7h2d|")) == (0, 1, 0)


def test_a_shove_with_a_strong_hand_is_no_reason_to_shove_a_weak_one(tmp_path):
    log = saved(tmp_path, f"# name/game/hands/seed a {GAME.name}.game 1 0\nSTATE:0:r20000f:3c2d|AhAd:-100|100:b|a\n")
    bot = make_bot(clone(logs=[log], player=["a"], held_out=0).bot, GAME)
    assert [bot.act(at(f"1:0::|{hole}")) for hole in ("KhKd", "7h2d")] == [Action.raise_to(20_000), Action.CALL]


@pytest.mark.parametrize("options", ["", ":reuse=probabilistic", ":similarity=exact"])
def test_its_strategy_for_all_holdings_is_what_it_plays(sizer, options):
    bot = make_bot(f"{sizer[0]}{options}", GAME)
    for betting in ("cc/", "cc/cr300", "cc/cr15000"):
        for hole in ("AhAd", "Ah2d", "7c5h", "Th8h", "Kd6d"):
            view = at(f"0:0:{betting}:{hole}|/9h6h2c")
            state, hands, row = among_all_holdings(view)
            actions, probabilities = range_strategy_at(bot, state, hands)
            played = {action: p for action, p in zip(actions, probabilities[row], strict=True) if p}
            assert played == approx(dict(bot.action_probabilities(view)), abs=1e-4)


def test_tables_of_several_sizes_are_pooled_and_phh_gives_the_same_cases(tmp_path):
    logs = [
        saved(tmp_path, random_log(GAME, 30, "ab")),
        saved(tmp_path, random_log("holdem.nolimit.6p", 30, "abcdef"), "6.log"),
    ]
    pooled, *apart = (clone(logs=some, player=["a"]) for some in (logs, logs[:1], logs[1:]))
    assert pooled.training.count == sum(each.training.count for each in apart)
    assert pooled.bot.cannot_play(load_game("holdem.nolimit.3p")) is None
    assert "another game" in apart[0].bot.cannot_play(load_game("holdem.nolimit.3p"))
    convert(logs[1], tmp_path / "6.phhs")
    phh = saved(tmp_path, (tmp_path / "6.phhs").read_text().replace("_acpc_game", "_unknown"), "other.phhs")
    assert clone(logs=[phh], player=["a"]).product.data.fingerprint == apart[1].product.data.fingerprint


def test_a_stored_clone_plays_and_its_run_goes_on(tmp_path, monkeypatch):
    monkeypatch.setattr("pokerdojo.training.core.loop.draw_curve", lambda *_: None)
    options = {"expert": "baker-la", "against": ["random"], "game": GAME, "fit": False}
    assert make_bot(STORED / "baker-la.bot", GAME).act(at("1:0::|AhKd")) == Action.raise_to(300)
    (tmp_path / "a.bot.checkpoint").write_bytes((STORED / "baker-la.bot.checkpoint").read_bytes())
    resumed = clone(out=tmp_path / "a.bot", resume=True, cases=600, **options)
    assert resumed.product.data.fingerprint == clone(cases=600, **options).product.data.fingerprint


@pytest.mark.parametrize(("name", "value"), [("size", 0x7F), ("paths", ord("/")), ("path", 10**6)])
def test_a_damaged_file_is_refused(name, value):
    file = read_bot_file(STORED / "baker-la.bot")
    data = case_base_in(file).stored()
    data[name] = (
        np.where(data[name] == ord(":"), data[name], value).astype(data[name].dtype)
        if name == "paths"
        else np.full_like(data[name], value)
    )
    with pytest.raises(StoredFileError, match="damaged"):
        case_base_in(replace(file, data=Archive(data)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("folder", "options"),
    [("nolimit-2p", {"player": ["act1_2pn_2016"]}), ("pluribus", {"player": ["Pluribus"], "stack": 10_000})],
)
def test_clones_of_real_players_beat_the_most_common_action(outside_data, folder, options):
    trained = clone(logs=[outside_data / "logs" / folder], held_out=0.3, **options)
    assert trained.trainer.predictions.gain.mean > trained.trainer.predictions.gain.ci95
    for opponent in ("always-call", "baker-lp") if folder == "nolimit-2p" else ():
        rate = play_match([trained.bot, opponent], game=GAME, hands=4000, seed=1, in_process=True, workers=0).players[0]
        assert rate.mbb_per_hand > rate.ci95
