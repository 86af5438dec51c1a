import math
from dataclasses import replace

import numpy as np
import pytest

from pokerdojo.bots.blocks import Table
from pokerdojo.bots.description import describe
from pokerdojo.bots.loading.bot_file import read_bot_file
from pokerdojo.bots.loading.specs import make_bot
from pokerdojo.bots.strategies.bayes import STYLES
from pokerdojo.bots.strategies.bot import bot_of
from pokerdojo.dealer import play_match
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.table import TableLoop
from pokerdojo.protocol import load_game
from pokerdojo.runtime.files.archive import Archive, StoredFileError
from pokerdojo.training import train
from support.paths import V1

GAME = load_game()


@pytest.mark.parametrize("style", STYLES)
def test_it_names_each_style_within_300_hands_in_nine_trials_of_ten(style):
    bayes, opponent, named = make_bot("bayes"), make_bot(style), 0
    for seed in range(100):
        assert bayes.policy.forget()
        TableLoop(GAME, [bayes.policy, opponent.policy], [0, 0], seed).play(300)
        named += max(bayes.belief, key=bayes.belief.get) == style
    assert named >= 90


@pytest.mark.parametrize("style", STYLES)
def test_it_beats_each_style(style):
    rate = play_match(["bayes", style], hands=10_000, seed=7, in_process=True, workers=0).players[0].rate
    assert rate.mean > rate.ci95


def test_the_belief_follows_bayes_rule_when_a_hand_ends():
    bayes = make_bot("bayes")
    bayes.observe(View(GAME, "MATCHSTATE:0:0:rrc/r:AsKs|/2c3c4c"))
    assert list(bayes.belief.values()) == [0.25] * 4
    bayes.observe(View(GAME, "MATCHSTATE:0:0:rrc/rf:AsKs|/2c3c4c"))  # they raised, called and folded
    weights = np.array(list(map(math.prod, bayes.file_for(GAME).data.value("likelihoods", list))))
    assert list(bayes.belief.values()) == pytest.approx(weights / weights.sum())


@pytest.mark.slow
def test_tuning_finds_that_tight_players_fold_to_any_raise_and_show_prints_it(tmp_path):
    train("bayes", tmp_path / "b.bot", hands=3000, steps=2, seed=1, workers=0)
    table = [block for block in describe(tmp_path / "b.bot") if isinstance(block, Table)][-1]
    rows = {style: list(map(float, figures)) for style, *figures in table.rows}
    assert rows["baker-tp"][3:] == rows["baker-ta"][3:] == [0, 0]
    assert rows["baker-lp"][3] == 0.5
    assert rows["baker-tp"][0] > 0.5 > 0.1 > rows["baker-la"][0]


@pytest.mark.slow
def test_a_stored_file_plays_and_a_stored_run_goes_on(tmp_path):
    match = play_match([V1 / "bayes.bot", "baker-tp"], hands=500, seed=1, in_process=True, workers=0)
    assert match.players[0].mbb_per_hand > 300
    (tmp_path / "b.bot.checkpoint").write_bytes((V1 / "bayes.bot.checkpoint").read_bytes())
    resumed = train("bayes", tmp_path / "b.bot", hands=5000, steps=2, resume=True, workers=0)
    assert (
        resumed.curve[-1]["baker_la_mbb"]
        == train("bayes", hands=5000, steps=2, seed=1, workers=0).curve[-1]["baker_la_mbb"]
    )


@pytest.mark.parametrize(
    "damage", [{"thresholds": [[0, 1]] * 3}, {"thresholds": [[0, "1"]] * 4}, {"likelihoods": [[0, 0.5, 0.5]] * 4}]
)
def test_a_damaged_file_is_refused(damage):
    sound = {"thresholds": [[0, 1]] * 4, "likelihoods": [[0.2, 0.4, 0.4]] * 4}
    with pytest.raises(StoredFileError):
        bot_of(replace(read_bot_file(V1 / "bayes.bot"), data=Archive(sound | damage))).make_policy(GAME)
