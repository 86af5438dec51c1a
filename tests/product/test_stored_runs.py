"""Logs and run folders as each format version wrote them. These files never change; a new version adds a folder.

Each training method opens its stored bots and checkpoints in its own tests.
"""

import json
import shutil
from pathlib import Path

import pytest

from pokerdojo.analysis.summary import summarise
from pokerdojo.dealer import play_league, play_match
from pokerdojo.runtime import InputError
from support.dealing import hands_in

V1 = Path(__file__).parents[1] / "stored" / "v1"
V2 = V1.with_name("v2")
QUICK = {"in_process": True, "workers": 0, "report": False}


@pytest.mark.parametrize(
    ("name", "player", "chips", "hands"),
    [
        ("match", "baker-la", 420, 24),
        ("league", "always-call", -190, 24),
        ("dealer.log", "A", 70, 8),
        ("connect.log", "random", 70, 8),
    ],
)
def test_logs_give_their_totals(name, player, chips, hands):
    assert (player, chips, hands) in [(found.name, found.chips, found.hands) for found in summarise(V1 / name).players]


def test_converted_hands_give_the_totals_of_their_log():
    assert summarise(V1 / "hands.phhs").players == summarise(V1 / "match/seating-1.log").players


def test_a_match_cut_short_resumes_to_the_same_hands(tmp_path):
    folder = shutil.copytree(V1 / "match", tmp_path / "match")
    log = folder / "seating-2.log"
    log.write_bytes(log.read_bytes()[:-300])
    result = play_match(["baker-la", "random"], hands=12, out=folder, resume=True, **QUICK)
    assert result.players[0].chips == 420 and hands_in(folder) == hands_in(V1 / "match")


def test_a_repeated_match_resumes_with_the_deals_of_each_repeat(tmp_path):
    folder = shutil.copytree(V2 / "repeats", tmp_path / "repeats")
    (folder / "repeat-2/seating-1.log").unlink()
    result = play_match(["bayes", "random"], hands=6, repeats=2, out=folder, resume=True, **QUICK)
    assert result.players[0].chips == 215 and hands_in(folder) == hands_in(V2 / "repeats")


def test_a_league_takes_a_new_bot(tmp_path):
    folder = shutil.copytree(V1 / "league", tmp_path / "league")
    play_league(["baker-la", "random", "always-call", "hellmuth"], hands=6, out=folder, **QUICK)
    assert len(hands_in(folder)) == 12 and hands_in(V1 / "league").items() <= hands_in(folder).items()


def test_a_run_from_a_later_release_is_refused_and_left_alone(tmp_path):
    folder = shutil.copytree(V1 / "match", tmp_path / "match")
    (folder / "run.json").write_text(json.dumps({"format": 99}))
    with pytest.raises(InputError, match="newer pokerdojo"):
        play_match(["baker-la", "random"], hands=12, out=folder, resume=True, **QUICK)
    assert hands_in(folder) == hands_in(V1 / "match")
