import pytest

from pokerdojo.dealer import play_league, play_match
from support.cli import run, run_json

pytestmark = pytest.mark.slow

BOTS = ["baker-ta", "baker-la", "random"]
QUICK = {"hands": 400, "seed": 6, "in_process": True, "workers": 0}


def test_each_pair_gets_the_result_of_its_own_match():
    league = run_json("league", *BOTS, "--hands", 400, "--seed", 6)
    assert len(league["pairs"]) == 6
    for pair in league["pairs"]:
        bots = sorted((pair["name"], pair["opponent"]), key=BOTS.index)
        alone = play_match(bots, **QUICK).players[bots.index(pair["name"])]
        assert (pair["mbb_per_hand"], pair["ci95"]) == pytest.approx((alone.mbb_per_hand, alone.ci95))
    for player in league["players"]:
        against = [pair["mbb_per_hand"] for pair in league["pairs"] if pair["name"] == player["name"]]
        assert player["mbb_per_hand"] == pytest.approx(sum(against) / 2)


def test_adding_a_bot_plays_only_its_matches(tmp_path):
    play_league(BOTS, out=tmp_path, **QUICK)
    before = {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*.log")}
    grown = play_league([*BOTS, "hellmuth"], out=tmp_path, **QUICK | {"seed": None})
    assert {path: path.stat().st_mtime_ns for path in before} == before
    assert len(grown.logs) == 12 and grown.players == play_league([*BOTS, "hellmuth"], **QUICK).players


def test_a_larger_game_plays_every_table():
    league = play_league([*BOTS, "always-call"], game="holdem.limit.3p", **QUICK)
    assert len(league.standings.tables) == 4 and {player.hands for player in league.players} == {3 * 6 * 400}
    assert sum(player.chips for player in league.players) == pytest.approx(0, abs=1e-3)


def test_names_stay_text_in_the_table():
    assert "[red]x[/red]" in run("league", "[red]x[/red]=random", *BOTS[:2], "--hands", 50, "--in-process").stdout
