"""Series of tournaments: results, sockets, faults, logs and resuming."""

import csv
import re
import statistics
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from pokerdojo.analysis.report import write_report
from pokerdojo.analysis.tournaments import read_tournaments
from pokerdojo.analysis.tournaments.standings import prizes_of
from pokerdojo.bots import Bot, connect
from pokerdojo.dealer import TournamentStoppedError, play_tournaments
from pokerdojo.protocol.acpc.table_line import read_table_line
from pokerdojo.protocol.structure import load_structure, structure_settings
from pokerdojo.runtime.errors import InputError
from support.cli import refusal, run, run_json
from support.paths import ROOT

QUICK = {"stacks": 200, "antes": "0,3", "hands_per_level": 4, "seed": 5, "report": False, "workers": 0}
GRUDGE = """
from pokerdojo.bots import Bot

class Grudge(Bot):
    '''Depends on all that it has seen, on the table, and on its generator.'''
    seen = 0

    def observe(self, view):
        game = view.game
        self.seen += view.level + game.tournament + game.seats[0] + sum(game.antes) + sum(view.payoffs or ()) + view.pot

    def act(self, view):
        return view.bet_or_call() if (self.seen + self.rng.randrange(2)) % 3 == 0 else view.check_or_fold()
"""


class PairsAndAces(Bot):
    def act(self, view):
        first, second = (card.rank for card in view.hole)
        return view.all_in() if first == second or 14 in (first, second) else view.check_or_fold()


class Fragile(Bot):
    def act(self, view):
        if view.game.tournament == 2:
            raise ValueError("too many tournaments")
        return view.check_or_call()


def logs_in(folder):
    return {path.name: path.read_bytes() for path in sorted(folder.glob("*.log"))}


@pytest.fixture
def bots(tmp_path):
    (tmp_path / "grudge.py").write_text(GRUDGE)
    return [f"{tmp_path}/grudge.py:Grudge", "random", "pushfold"]


@pytest.fixture(scope="module")
def logged(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    entrants = ["<b>é=kill-phil", "random", "sklansky-basic"]
    return folder, play_tournaments(entrants, tournaments=120, out=folder, in_process=True, payouts="70,30", **QUICK)


@pytest.mark.slow
def test_the_command_prints_a_win_rate_with_its_interval():
    found = run_json(
        "tournament", "pushfold", "--field", "sklansky-basic", "--tournaments", 1003, "--in-process", "--seed", 1
    )
    first, *field = found["players"]
    assert [player["tournaments"] for player in found["players"]] == [1003] * 10
    assert first["name"] == "pushfold"
    assert first["win_rate"] - first["ci95"] > 0.5
    assert first["wins"] + sum(player["wins"] for player in field) == 1003
    assert sum(player["prize_money"] for player in found["players"]) == pytest.approx(100 * 1003)


def test_rotation_gives_equal_bots_exactly_equal_results():
    result = play_tournaments([], field="kill-phil", tournaments=400, in_process=True, **QUICK)
    assert {(player.wins, player.ci95, player.rate.samples) for player in result.players} == {(40, 0, 40)}
    assert "dead heat" in str(result)


def test_an_interval_takes_one_sample_for_each_set_of_rotations(logged):
    folder, result = logged
    wins = np.zeros(40)
    for turn, log in enumerate(logs_in(folder).values()):
        wins += [places.split(b"|")[-turn] == b"1" for places in re.findall(rb"places=(.*)", log)]
    assert result.players[0].wins == wins.sum()
    assert result.players[0].rate.error == pytest.approx(statistics.stdev(wins / 3) / 40**0.5)


def test_players_who_tie_share_the_prizes_that_they_cover():
    places = np.array([[1, 2, 2, 4], [3, 1, 2, 3]], np.uint8)
    assert [prizes_of(places, (50, 30, 20), player).tolist() for player in range(4)] == [
        [50, 10],
        [25, 50],
        [25, 30],
        [0, 10],
    ]


@pytest.mark.slow
def test_one_seed_gives_the_same_tournaments_in_process_and_over_sockets(bots, tmp_path):
    play_tournaments(bots, tournaments=14, out=tmp_path / "near", in_process=True, **QUICK)
    play_tournaments(bots, tournaments=14, out=tmp_path / "far", **QUICK | {"workers": 2})
    assert logs_in(tmp_path / "far") == logs_in(tmp_path / "near")
    assert len(logs_in(tmp_path / "far")) == 3


@pytest.mark.slow
def test_a_program_that_reads_the_table_line_can_take_part(tmp_path):
    program = f"PairsAndAces=exec:{sys.executable} {ROOT}/examples/tournament_client.py"
    others, options = ["random", "baker-la"], QUICK | {"tournaments": 40, "duplicate": False}
    play_tournaments([PairsAndAces, *others], out=tmp_path / "ours", in_process=True, **options)
    play_tournaments([program, *others], out=tmp_path / "theirs", **options)
    assert logs_in(tmp_path / "theirs") == logs_in(tmp_path / "ours")


@pytest.mark.slow
@pytest.mark.parametrize("in_process", [True, False])
def test_a_resumed_run_writes_the_same_logs(bots, tmp_path, in_process):
    options = QUICK | {"tournaments": 9, "out": tmp_path / "run"}
    whole = play_tournaments(bots, in_process=True, **options)
    before = logs_in(tmp_path / "run")
    for name, kept in zip(before, (0.7, 0.01, 1) if in_process else (0.7, 1, 1), strict=True):
        (tmp_path / "run" / name).write_bytes(before[name][: int(kept * len(before[name]))])
    assert play_tournaments(bots, in_process=in_process, resume=True, **options).players == whole.players
    assert logs_in(tmp_path / "run") == before
    with pytest.raises(InputError, match="another structure"):
        play_tournaments(bots, resume=True, payouts="60,40", **options)


def test_a_fault_stops_the_run_or_costs_the_bot_its_chips(tmp_path):
    options = QUICK | {"tournaments": 12, "in_process": True}
    with pytest.raises(TournamentStoppedError, match="too many tournaments"):
        play_tournaments([Fragile, "random"], out=tmp_path / "stop", **options | {"report": True})
    assert "too many tournaments" in (tmp_path / "stop" / "report.html").read_text()
    result = play_tournaments([Fragile, "random"], on_fault="fold", out=tmp_path / "fold", **options)
    assert [(fault.player, fault.seating) for fault in result.faults] == [("Fragile", 1), ("Fragile", 2)]
    read = read_tournaments(tmp_path / "fold")
    assert (read.standings, len(read.findings.faults), read.problems) == (result.standings, 2, [])


@pytest.mark.slow
def test_stats_and_report_read_the_logs(logged, tmp_path):
    folder, result = logged
    assert run_json("stats", folder)["players"] == result.to_json()["players"]
    rows = list(csv.DictReader(run("stats", folder, "--csv").stdout.splitlines()))
    assert [int(row["place_2"]) for row in rows] == [player.places[1] for player in result.players]
    write_report(folder, tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text()
    assert "&lt;b&gt;é" in page
    assert "<b>é" not in page


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda log: log.replace(b"stacks=200|", b"stacks=201|", 1), "by the rules"),
        (lambda log: re.sub(rb"STATE:1:.*\n", b"", log, count=1), "by the rules"),
        (lambda log: re.sub(rb"STATE:0:", b"STATE:0:x", log, count=1), "not an action"),
        (lambda log: re.sub(rb"places=\d", b"places=9", log, count=1), "the places"),
        (lambda log: re.sub(rb"#pokerdojo finish.*\n", b"", log, count=1), "before it has ended"),
        (lambda log: log[:-200], "unfinished|by the rules|hand is"),
    ],
)
def test_a_damaged_tournament_is_left_out_with_its_cause(logged, tmp_path, damage, cause):
    (tmp_path / "one.log").write_bytes(damage(logs_in(logged[0])["seating-1.log"]))
    read = read_tournaments(tmp_path / "one.log")
    assert read.standings.tournaments == 39
    assert re.search(cause, read.problems[0])


def test_joined_logs_with_windows_line_ends_give_the_same_result(logged, tmp_path):
    folder, result = logged
    (tmp_path / "all.log").write_bytes(b"".join(logs_in(folder).values()).replace(b"\n", b"\r\n"))
    assert read_tournaments(tmp_path / "all.log").standings == result.standings


def test_a_log_of_the_first_format_is_still_read():
    read = read_tournaments(ROOT / "tests/stored/v1/tournaments.log")
    assert (read.standings.tournaments, read.problems) == (2, [])


def test_a_file_gives_the_structure_and_flags_override_it(tmp_path):
    path = tmp_path / "turbo.toml"
    path.write_text('stacks = [300, 200, 100]\nlevels = ["5/10", [10, 20, 2]]\nhands-per-level = 6\npayouts = [65, 35]')
    structure = load_structure(path, payouts="2,1")
    assert (structure.stacks, structure.payouts) == ((300, 200, 100), (2, 1))
    assert structure.levels == ((5, 10, 0, 6), (10, 20, 2, 6))
    assert load_structure(structure_settings(structure)) == structure


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"seats": 11}, "2 to 10"),
        ({"stacks": "1,000"}, "write 1000"),
        ({"stacks": [5, 5], "seats": 3}, "one for each of the 3"),
        ({"stacks": 2**30}, "add up to"),
        ({"levels": "20/10"}, "no larger"),
        ({"levels": "20"}, "SMALL/BIG"),
        ({"antes": -1}, "an ante must be"),
        ({"hands_per_level": 0}, "a level lasts"),
        ({"payouts": "nan"}, "payouts must be"),
        ({"payouts": [3, 2, 1], "seats": 2}, "only 2 places"),
        ({"payout": 1}, "did you mean 'payouts'"),
    ],
)
def test_a_wrong_structure_is_refused(settings, cause):
    with pytest.raises(InputError, match=cause):
        load_structure(**settings)


@pytest.mark.slow
def test_mistakes_get_a_message():
    assert "--field" in refusal("tournament", "pushfold")
    with pytest.raises(InputError, match="solved for two players"):
        play_tournaments(["pushfold-equilibrium"], field="random")
    with pytest.raises(InputError, match="newer pokerdojo"):
        read_table_line(b"#pokerdojo table version=2")
    with pytest.raises(InputError, match="'seats' is missing"):
        read_table_line(b"#pokerdojo table version=1 seats=a|b")


@pytest.mark.slow
def test_connect_plays_an_open_seat_and_logs_its_tables(tmp_path):
    sessions = []

    def join(event):
        if port := re.search(r"port (\d+)", getattr(event, "message", "")):
            options = {"game": "holdem.sitandgo.10p", "log": tmp_path / "seat.log"}
            sessions.append(pool.submit(connect, "kill-phil", "127.0.0.1", int(port[1]), **options))

    options = QUICK | {"tournaments": 5, "duplicate": False}
    with ThreadPoolExecutor() as pool:
        far = play_tournaments(["kill-phil=open", "random", "random"], listener=join, **options)
    assert far.players == play_tournaments(["kill-phil", "random", "random"], in_process=True, **options).players
    assert sessions[0].result().chips == 600 * far.players[0].wins - 5 * 200
    assert (tmp_path / "seat.log").read_text().count("#pokerdojo table") == sessions[0].result().hands
    assert "holds tournaments" in refusal("stats", tmp_path / "seat.log")


def test_a_bot_that_crashes_at_a_socket_is_restarted_for_the_next_hand(tmp_path):
    (tmp_path / "once.py").write_text(
        "import os\nfrom pokerdojo.bots import Bot\nclass Once(Bot):\n"
        "    def act(self, view): return os._exit(3) if view.hand_number == 1 else view.check_or_call()"
    )
    options = QUICK | {"tournaments": 2, "duplicate": False, "on_fault": "restart", "out": tmp_path / "run"}
    result = play_tournaments([f"{tmp_path}/once.py", "always-call"], **options)
    assert [(fault.hand, fault.then) for fault in result.faults] == [(1, "restart")]
    assert read_tournaments(tmp_path / "run").standings == result.standings
