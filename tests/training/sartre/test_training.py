"""`train sartre` and `study sartre`."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from pokerdojo.analysis.logs.conversion import convert
from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.summary import summarise
from pokerdojo.bots import make_bot
from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.bots.strategies.sartre.files import case_base_in
from pokerdojo.dealer import play_match
from pokerdojo.protocol import View, load_game
from pokerdojo.runtime.errors import InputError
from pokerdojo.training import study, train
from pokerdojo.training.sartre.study.matches import Matches, play
from pokerdojo.training.sartre.study.report import welch_p_value
from support.cli import refusal, run
from support.logs import HANDS, HEADER, LOG, random_log, saved
from support.paths import V1

GAME = load_game()


def clone(out=None, **options):
    return train("sartre", out, **{"seed": 1, "workers": 0} | options)


def cases_of(trained):
    cases = case_base_in(trained.product).cases
    return cases.paths.texts, cases.rows.tolist()


def told(trained):
    return " ".join(block for block in trained.summary if isinstance(block, str))


@pytest.mark.slow
def test_a_clone_of_a_baker_bot_predicts_it():
    found = clone(expert="baker-lp", against=["baker-la", "random"], cases=16_000).trainer.predictions
    assert len(found.graded) == approx(1600, rel=0.15)
    assert found.graded.mean() > 0.95 > found.exact.mean() > found.by_betting.mean()


@pytest.mark.slow
def test_a_clone_of_smooct_beats_its_most_common_action(outside_data):
    logs = {"logs": [outside_data / "logs/limit-3p"], "player": ["SmooCT"], "held_out": 0.2}
    fitted, designed = (clone(**logs, fit=fit).trainer.predictions for fit in (True, False))
    assert fitted.gain.mean - fitted.gain.ci95 > 0.15
    assert fitted.graded.mean() > designed.graded.mean()


def test_held_out_decisions_are_unknown_to_the_clone_that_predicts_them(tmp_path):
    """A random player cannot be predicted, not even when each hand has a twin that it played the same way."""
    log = random_log(GAME, 1500, "ab")
    logs = [saved(tmp_path, log), saved(tmp_path, log.replace("a|b", "c|d").replace("b|a", "d|c"), "twin.log")]
    found = clone(logs=logs, player=["a", "c"], neighbours=1, held_out=0.3).trainer.predictions
    assert found.graded.mean() < 0.5


def test_phh_gives_the_cases_of_the_log(tmp_path):
    log = saved(tmp_path, random_log("holdem.limit.3p", 80, "abc"))
    convert(log, tmp_path / "hands.phhs")
    phh = (tmp_path / "hands.phhs").read_text().replace("_acpc_game", "_unknown")
    from_log, from_phh = (clone(logs=[path], player=["b"]) for path in (log, saved(tmp_path, phh, "others.phhs")))
    assert cases_of(from_phh) == cases_of(from_log)
    assert from_phh.product.game == load_game("holdem.limit.3p")


def test_adding_to_a_case_base_is_training_on_both(tmp_path):
    log = saved(tmp_path, random_log(GAME, 80, "ab"))
    clone(logs=[log], player=["a"]).product.save(tmp_path / "a.bot")
    added = clone(logs=[log], player=["b"], base=tmp_path / "a.bot")
    assert cases_of(added) == cases_of(clone(logs=[log], player=["a", "b"]))
    with pytest.raises(InputError, match=r"not of leduc\.limit\.2p"):
        clone(expert="random", game="leduc.limit.2p", base=tmp_path / "a.bot")


def test_hands_that_give_no_case_are_counted_with_the_reason(tmp_path):
    spoilt = HANDS.replace("QsJs|", "|").replace("rc/crc", "rrrrrc/crc")
    others = [random_log(game, 7, ["José", "Zoë"]) for game in ("holdem.nolimit.2p.reverse_blinds", "leduc.limit.2p")]
    trained = clone(logs=[saved(tmp_path, others[0] + HEADER + spoilt + others[1])], player=["José"])
    assert trained.training.count == 5
    for skip in (
        "7 hands: they are no-limit",
        "7 hands: they are of another game",
        "1 hand: the player's",
        "1 hand: the rules",
    ):
        assert f"Skipped {skip}" in told(trained)


@pytest.mark.parametrize(
    ("log", "options", "cause"),
    [
        (LOG, {"player": ["José", "Jose"]}, "no player is called 'Jose'. The logs have José, Zoë"),
        (LOG, {}, "--player NAME. The logs have José, Zoë"),
        (LOG, {"expert": "random"}, "either logs"),
    ],
    ids=["unknown name", "no name", "logs and expert"],
)
def test_refusals(tmp_path, log, options, cause):
    with pytest.raises(InputError, match=cause):
        clone(logs=[saved(tmp_path, log)], **options)


def test_a_clone_plays_at_other_stakes_but_not_another_game(tmp_path):
    bot = clone(logs=[saved(tmp_path, LOG)], player=["José"]).bot
    assert bot.cannot_play(replace(GAME, blinds=(2, 1), raise_sizes=(2, 2, 4, 4))) is None
    assert "another game" in bot.cannot_play(load_game("holdem.limit.3p"))


@pytest.mark.slow
def test_a_resumed_run_equals_an_unbroken_one(tmp_path, monkeypatch):
    monkeypatch.setattr("pokerdojo.training.core.loop.draw_curve", lambda *_: None)
    options = {"expert": "random", "game": "leduc.limit.2p"}
    clone(tmp_path / "a.bot", **options, cases=500)
    resumed, unbroken = clone(tmp_path / "a.bot", **options, cases=15_000, resume=True), clone(**options, cases=15_000)
    assert resumed.product.data.fingerprint == unbroken.product.data.fingerprint


def test_files_of_the_first_format_are_still_used(tmp_path, monkeypatch):
    """Both were made from the first five decisions of the small log."""
    assert make_bot(V1 / "sartre.bot").probabilities(View(GAME, "MATCHSTATE:0:0:r:AcAh|")) == (0, 1, 0)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("pokerdojo.training.core.loop.draw_curve", lambda *_: None)
    shutil.copy(V1 / "sartre.bot.checkpoint", tmp_path)
    options = {"logs": [saved(Path(), LOG)], "player": ["José"]}
    assert cases_of(clone("sartre.bot", **options, resume=True)) == cases_of(clone(**options))


@pytest.mark.slow
def test_logs_become_a_bot_that_plays_the_same_over_the_socket(tmp_path):
    log, out = saved(tmp_path, random_log(GAME, 200, "ab")), tmp_path / "clone.bot"
    assert "The logs have a, b" in refusal("train", "sartre", log, "--player", "c", "--out", out)
    assert "predicted by the betting alone" in run("train", "sartre", log, "--player", "a", "--out", out).stdout
    bots = [f"{out}:reuse=probabilistic", "baker-la"]
    wired, direct = (play_match(bots, hands=100, seed=2, in_process=near, workers=0) for near in (False, True))
    assert wired.players == direct.players


@pytest.mark.parametrize("opponent", ["baker-lp", "baker-la", "baker-tp", "baker-ta"])
def test_the_shipped_clone_beats_every_baker_bot(opponent):
    ours = play_match(["sartre", opponent], hands=1000, seed=5, in_process=True, workers=0).players[0]
    assert ours.mbb_per_hand > ours.ci95


def test_the_studys_matches_are_those_of_match(tmp_path):
    bots = [parse_spec("baker-la"), parse_spec("baker-tp")]
    mbb = play(Matches(*bots, GAME, [7], 300)).mbb
    logs = play_match(bots, hands=300, seed=7, out=tmp_path, in_process=True, workers=0).logs
    for direction, log in zip(mbb[0], logs, strict=True):
        assert direction.sum() / 100 == summarise(log).players[0].chips


def test_the_t_test_agrees_with_scipys():
    from scipy.stats import ttest_ind

    one, other = np.random.default_rng(1).normal((0, 1), (1, 3), (6, 2)).T
    assert welch_p_value(Estimate.of(one), Estimate.of(other)) == approx(ttest_ind(one, other, equal_var=False).pvalue)


@pytest.mark.slow
def test_a_small_study_writes_its_report(tmp_path, monkeypatch):
    monkeypatch.setattr("pokerdojo.training.core.loop.draw_curve", lambda *_: None)
    sizes = {"cases": 2000, "matches": 2, "hands": 100, "deals": 200}
    found = study(
        "sartre", tmp_path / "s.html", expert="baker-lp", opponents=["<b>=random"], seed=1, workers=0, **sizes
    )
    page = (tmp_path / "s.html").read_text()
    assert all(text in page for text in ("Against &lt;b&gt;", "-4,208", "9.47%", "not available"))
    river_without_a_case = found.summary[2].rows[0][-1]
    assert 5 < float(river_without_a_case.removesuffix("%")) < 100
