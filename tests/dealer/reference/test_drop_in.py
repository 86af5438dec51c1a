import os
import re
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pytest

from pokerdojo.bots import connect
from pokerdojo.protocol import format_game, load_game
from support import mock_player
from support.cli import refusal
from support.dealing import OUR_DEALER, dealing, started, states


def seat(bots, ports, **options):
    """Plays each bot in a thread, and returns how each one's session ended."""
    with ThreadPoolExecutor(len(bots)) as threads:
        futures = [
            threads.submit(connect, bot, "127.0.0.1", port, seed=7, **options)
            for bot, port in zip(bots, ports, strict=True)
        ]
        return [future.exception() or future.result() for future in futures]


def against_mock(folder, fault, *options, hands=5):
    with (
        dealing(folder, hands, *options) as (dealer, ports),
        started([*mock_player.command(fault), "127.0.0.1", ports[1]]),
    ):
        seat(["always-call"], ports[:1])
        return dealer.wait(30), (folder / "m.err").read_text()


@pytest.mark.slow
def test_matches_recorded_from_the_reference_replay_exactly():
    if not (folder := os.environ.get("POKERDOJO_CONFORMANCE")):
        pytest.skip("set POKERDOJO_CONFORMANCE to a folder with replay.py and its cases")
    command = [sys.executable, Path(folder, "replay.py"), Path(folder, "cases"), "--", *OUR_DEALER]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0 and "8 of 8" in done.stdout, done.stdout


def test_output_log_and_commentary(tmp_path):
    with dealing(tmp_path, 20, "--t_hand", 5000) as (dealer, ports):
        first, second = seat(["baker-la", "random"], ports)
        assert dealer.stdout.read() == f"SCORE:{first.chips:g}|{second.chips:g}:A|B\n"
    log = (tmp_path / "m.log").read_text().splitlines()
    assert log[:3] == [
        "# name/game/hands/seed m holdem.limit.2p.reverse_blinds 20 1",
        "#--t_response 600000",
        "#--t_hand 5000",
    ]
    actions = sum(len(line.split(":")[2].replace("/", "")) for line in states(tmp_path / "m.log"))
    commentary = (tmp_path / "m.err").read_text()
    assert len(re.findall(r"^FROM [12] at \d+\.\d{6} MATCHSTATE:.*:[fcr]$", commentary, re.MULTILINE)) == actions
    assert len(re.findall(r"^TO [12] at \d+\.\d{6} MATCHSTATE:", commentary, re.MULTILINE)) == 2 * (actions + 20)


def test_the_transaction_file_resumes_a_match_in_the_middle_of_a_hand(tmp_path):
    with dealing(tmp_path, 30, "-T", "-q") as (dealer, ports):
        seat(["random", "random"], ports)
        score = dealer.stdout.read()
    whole, transactions = states(tmp_path / "m.log"), (tmp_path / "m.tlog").read_text().splitlines(keepends=True)
    hands = [int(line.split()[1]) for line in transactions]
    cut = next(index for index in range(40, len(hands)) if hands[index] == hands[index - 1])
    (tmp_path / "m.tlog").write_text("".join(transactions[:cut]))
    (tmp_path / "m.log").write_text("".join(f"{line}\n" for line in whole[: hands[cut]]))
    with dealing(tmp_path, 30, "-T", "-a", "-q") as (dealer, ports):
        seat(["random", "random"], ports)
        assert dealer.stdout.read() == score
    assert states(tmp_path / "m.log") == whole


@pytest.mark.slow
@pytest.mark.parametrize(
    ("fault", "options", "message", "hands"),
    [
        ("crash@3", [], "seat 2: it closed the connection", 3),
        ("stall@2", ["--t_response", 900], "seat 2: it did not answer in time", 2),
        ("slow", ["--t_hand", 200], "seat 2 ran out of time", 1),
        ("slow", ["--t_per_hand", 40], "seat 2 ran out of time", 1),
        ("bad-version", [], "could not read version string from seat 2", 0),
        ("endless-line@1", ["--t_response", 600], "seat 2", 1),
    ],
)
def test_a_failed_seat_ends_the_match_and_keeps_the_hands(tmp_path, fault, options, message, hands):
    status, errors = against_mock(tmp_path, fault, "-q", *options)
    assert status == 1 and message in errors.splitlines()[-1] and "Traceback" not in errors
    assert len(states(tmp_path / "m.log")) == hands


@pytest.mark.slow
def test_an_unreadable_action_is_played_as_a_call(tmp_path):
    status, errors = against_mock(tmp_path, "babbles", "-q")
    assert status == 0 and "WARNING: bad action format in response, changed to call" in errors
    assert {line.split(":")[2] for line in states(tmp_path / "m.log")} == {"cc/cc/cc/cc"}


@pytest.mark.slow
def test_it_gives_up_waiting_for_players(tmp_path):
    assert "timed out waiting for seat 1" in refusal(
        "dealer", "m", "kuhn.limit.2p", 1, 1, "A", "B", "--start_timeout", 50, cwd=tmp_path
    )


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not answer on all of 127.0.0.0/8")
def test_it_listens_only_where_it_is_told(tmp_path):
    def answers(address, port):
        with suppress(ConnectionRefusedError), socket.create_connection((address, port)):
            return True
        return False

    with dealing(tmp_path, 1) as (_, ports):
        assert not answers("127.0.0.2", ports[0]) and answers("127.0.0.1", ports[0])
    with dealing(tmp_path, 1, "--listen", "127.0.0.2") as (_, ports):
        assert answers("127.0.0.2", ports[0])


@pytest.mark.parametrize("name", ["holdem.limit.2p.reverse_blinds", "holdem.nolimit.3p"])
def test_the_reference_and_we_play_at_each_others_dealer_without_a_warning(reference, tmp_path, name):
    game = tmp_path / "g.game"
    game.write_text(format_game(load_game(name)))
    bots, logs = ["baker-la", "random", "hellmuth"][: load_game(name).players], []
    for dealer in (OUR_DEALER, [reference / "dealer"]):
        with dealing(tmp_path, 300, "-q", dealer=dealer, game=game, names="ABC"[: len(bots)]) as (process, ports):
            seat(bots, ports, game=game)
            assert process.wait() == 0
        assert "WARNING" not in (tmp_path / "m.err").read_text()
        logs.append((tmp_path / "m.log").read_text())
    assert logs[0] == logs[1]
    with (
        dealing(tmp_path, 300, "-q", game=game, names="ABC"[: len(bots)]) as (process, ports),
        started([reference / "example_player", game, "127.0.0.1", ports[0]]),
    ):
        seat(bots[1:], ports[1:], game=game)
        assert process.wait() == 0
    assert "WARNING" not in (tmp_path / "m.err").read_text()
