"""ACPC to PHH and back, with PokerKit as the judge of PHH."""

import pytest

from pokerdojo.analysis.logs.conversion import convert
from pokerdojo.analysis.summary import summarise
from pokerdojo.runtime.errors import InputError
from support.cli import refusal, run_json
from support.logs import HANDS, HEADER, LOG, chips, random_log, saved

GAMES = {
    "holdem.limit.2p.reverse_blinds": "ab",
    "holdem.limit.3p": "abc",
    "holdem.nolimit.2p.reverse_blinds": "ab",
    "holdem.nolimit.6p": "abcdef",
}
CASH_GAME = """\
variant = 'NT'
antes = [0, 0, 0]
blinds_or_straddles = [0.25, 0.5, 0]
min_bet = 0.5
starting_stacks = [40, 12.35, 50]
actions = ['d dh p1 ????', 'd dh p2 KsKd', 'd dh p3 ????', 'p3 cbr 1.5', 'p1 f', 'p2 cbr 12.35  # all in', 'p3 cc',
  'p2 sm KsKd', 'p3 sm AhQh', 'd db 2c7d9s', 'd db Jc', 'd db 3h']
players = ['Ann: 1', 'Bo', 'Cy']
"""


def states(path):
    return [line for line in path.read_text("utf-8").splitlines() if line.startswith("STATE")]


def assert_pokerkit_agrees(phhs, log):
    pokerkit = pytest.importorskip("pokerkit")
    with phhs.open("rb") as file:
        histories = list(pokerkit.HandHistory.load_all(file))
    for history, line in zip(histories, states(log), strict=False):
        *_, final = history
        *_, values, names = line.split(":")
        assert not final.status
        assert history.players == names.split("|")
        # PokerKit gives an odd chip to one player, where the ACPC splits it.
        assert final.payoffs == pytest.approx(list(map(float, values.split("|"))), abs=0.9), line
    assert histories


@pytest.mark.slow
@pytest.mark.parametrize("game", GAMES)
def test_pokerkit_replays_what_we_write_and_the_way_back_loses_nothing(tmp_path, game):
    log = saved(tmp_path, random_log(game, 60, GAMES[game]))
    assert convert(log, tmp_path / "there.phhs").hands == 60
    assert_pokerkit_agrees(tmp_path / "there.phhs", log)
    assert convert(tmp_path / "there.phhs", tmp_path / "back.log").problems == []
    assert states(tmp_path / "back.log") == states(log)
    assert summarise(tmp_path / "back.log").problems == []


@pytest.mark.parametrize("logs", ["limit-3p", "nolimit-2p"])
def test_pokerkit_replays_competition_hands(outside_data, tmp_path, logs):
    (whole,) = (outside_data / "logs" / logs).iterdir()
    log = saved(tmp_path, "".join(whole.read_text().splitlines(keepends=True)[:100]))
    convert(log, tmp_path / "there.phhs")
    assert_pokerkit_agrees(tmp_path / "there.phhs", log)


def test_we_write_the_pluribus_log_from_its_published_phh(outside_data, tmp_path):
    done = convert(outside_data / "phh/pluribus-30", tmp_path / "pluribus.log")
    assert states(tmp_path / "pluribus.log") == states(outside_data / "logs/pluribus/sample_game_30.log")
    assert done.game_files == [tmp_path / "pluribus.game"]
    assert summarise(tmp_path / "pluribus.log").game.stacks == (10_000,) * 6


def test_a_cash_game_in_cents_with_hidden_cards_and_no_result(tmp_path):
    hand = saved(tmp_path, CASH_GAME, "hand.phh")
    assert chips(summarise(hand)) == pytest.approx({"Ann: 1": -0.25, "Bo": 12.6, "Cy": -12.35})
    done = convert(hand, tmp_path / "hand.log")
    assert states(tmp_path / "hand.log") == [
        "STATE:0:r150fr1235c///:|KsKd|AhQh/2c7d9s/Jc/3h:-25|1260|-1235:Ann_ 1|Bo|Cy"
    ]
    assert len(done.problems) == 2


def test_hands_that_the_rules_refuse_are_left_out_and_counted(tmp_path):
    done = convert(saved(tmp_path, HEADER + HANDS.replace("rc/crc", "rrrrrc/crc")), tmp_path / "out.phhs.xz")
    assert (done.hands, done.left_out) == (3, 1)
    assert chips(summarise(tmp_path / "out.phhs.xz"))["José"] == 95


@pytest.mark.parametrize(
    ("log", "out", "cause"),
    [
        (LOG, "out.txt", "which format"),
        (LOG, "out.phh", "holds one hand"),
        (LOG, "match.log", "one of the files to convert"),
        (random_log("leduc.limit.2p", 9, "ab"), "out.phhs", "no variant for leduc"),
    ],
    ids=["ending", "one hand", "itself", "leduc"],
)
def test_a_refusal_leaves_the_folder_as_it_was(tmp_path, log, out, cause):
    with pytest.raises(InputError, match=cause):
        convert(saved(tmp_path, log), tmp_path / out, overwrite=True)
    assert {path.name: path.read_text("utf-8") for path in tmp_path.iterdir()} == {"match.log": log}


@pytest.mark.slow
def test_the_command_does_not_overwrite(tmp_path):
    command = ["convert", saved(tmp_path, LOG), "--out", tmp_path / "out.phhs"]
    assert run_json(*command)["hands"] == 4
    assert "--overwrite" in refusal(*command)
