import random
import resource
import signal
import sys
import time

import pytest

from pokerdojo.dealer import MatchStoppedError, play_league, play_match
from support import mock_player
from support.cli import POKERDOJO, refusal, run_json
from support.dealing import descendants, hands_in, is_running, started, states, wait_until

pytestmark = pytest.mark.slow

USERS_BOTS = """
import os
from pokerdojo.bots import Bot

class Learner(Bot):
    won = 0

    def observe(self, view):
        self.won += view.payoffs[view.position] if view.finished else 0

    def act(self, view):
        return view.bet_or_call() if self.won % 3 and self.rng.random() < 0.5 else view.check_or_call()

class Faulty(Bot):
    def __init__(self, how="divide"):
        self.how = how

    def act(self, view):
        while view.hand_number == 3 and self.how == "loop":
            pass
        if view.hand_number == 3:
            os.abort() if self.how == "abort" else 1 / 0
        return view.check_or_call()
"""


@pytest.fixture
def mine(tmp_path):
    (tmp_path / "mine.py").write_text(USERS_BOTS)
    return f"{tmp_path}/mine.py"


@pytest.mark.parametrize(
    ("fault", "cause", "hands"),
    [
        ("crash@3", "exited with status 1.*\n  the mock's last words", 3),
        ("dies-at-once", "before connecting.*\n  cannot find my tables", 0),
        ("never-connects", "did not connect within 2 s", 0),
        ("stall@2", "did not answer in time", 2),
        ("flood@2", "flooded the dealer", 2),
        ("endless-line@2", "flooded the dealer", 2),
    ],
)
def test_a_failed_bot_is_named_and_the_hands_are_kept(tmp_path, fault, cause, hands):
    with pytest.raises(MatchStoppedError, match=f"(?s)^mock .*{cause}"):
        play_match(
            [mock_player.spec(fault), "always-call"], hands=10, out=tmp_path, timeout=2, duplicate=False, workers=0
        )
    assert len(states(tmp_path / "seating-1.log")) == hands


@pytest.mark.parametrize(("on_fault", "calls_later"), [("restart", True), ("fold", False)])
def test_a_match_can_outlast_a_fault(tmp_path, on_fault, calls_later):
    bots = [mock_player.spec("crash@3"), "always-raise"]
    result = play_match(bots, hands=8, out=tmp_path, on_fault=on_fault, duplicate=False, workers=0)
    assert [(fault.player, fault.hand, fault.then) for fault in result.faults] == [("mock", 3, on_fault)]
    folds = [line.split(":")[2].endswith("f") for line in states(tmp_path / "seating-1.log")]
    assert folds == [False] * 3 + [True] + [not calls_later] * 4


@pytest.mark.parametrize(
    ("how", "in_process", "cause"),
    [
        ("divide", False, "ZeroDivisionError"),
        ("divide", True, r"(?s)ZeroDivisionError.*mine\.py\", line"),
        ("loop", True, "did not answer in time"),
        ("abort", True, "^Faulty.* was killed by signal 6"),
    ],
)
def test_a_python_bot_that_fails_is_explained(mine, how, in_process, cause):
    with pytest.raises(MatchStoppedError, match=cause):
        play_match(
            [f"{mine}:Faulty:how={how}", "random"],
            hands=10,
            in_process=in_process,
            timeout=1 if in_process else 30,
            duplicate=False,
        )


def test_a_faulty_bot_costs_only_its_own_matches():
    sound = ["baker-ta", "random", "always-call"]
    with_it = play_league([*sound, mock_player.spec("crash@5")], hands=50, seed=1)
    assert with_it.players[:3] == play_league(sound, hands=50, seed=1, in_process=True, workers=0).players
    assert {fault.player for fault in with_it.faults} == {"mock"} and with_it.players[3].hands == 0


def logged_bytes(folder):
    return sum(path.stat().st_size for path in folder.rglob("*.log"))


@pytest.mark.parametrize("command", ["match", "league"])
def test_kills_at_random_moments_change_nothing(tmp_path, mine, command):
    bots = [f"{mine}:Learner", "baker-la"] if command == "match" else ["baker-ta", "random", "hellmuth"]
    options = (
        ["--hands", 3_000, "--seed", 9] if command == "match" else ["--hands", 60_000, "--seed", 9, "--in-process"]
    )
    arguments, out, chance = [command, *bots, *options, "--no-report", "--out"], tmp_path / "broken", random.Random(1)
    unbroken = run_json(*arguments, tmp_path / "whole", "--in-process")
    whole = logged_bytes(tmp_path / "whole")
    for share in (0, 0.2, 0.5):
        with started([*POKERDOJO, *arguments, out, "--resume"]) as process:
            wait_until(lambda share=share: logged_bytes(out) > share * whole)
            time.sleep(chance.random() / 100)
            process.kill()
    assert logged_bytes(out) < whole
    with max(out.rglob("*.log")).open("a") as log:
        log.write("STATE:12:rr")  # what a power cut can leave
    assert run_json(*arguments, out, "--resume") == unbroken
    assert hands_in(out) == hands_in(tmp_path / "whole")


@pytest.mark.skipif(sys.platform != "linux", reason="finds processes through /proc")
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_no_child_outlives_the_match(tmp_path, ending):
    command = [*POKERDOJO, "match", mock_player.spec("stall@5"), "random", "--out", tmp_path, "--workers", 2]
    with started(command) as process:
        wait_until(lambda: len(list(tmp_path.glob("*.log"))) == 2)
        children = descendants(process.pid)
        process.send_signal(ending)
        errors = process.communicate()[1]
    assert len(children) == 10 and "Traceback" not in errors
    assert ending == signal.SIGKILL or "--resume" in errors
    wait_until(lambda: not any(map(is_running, children)), 10)


def test_a_full_disk_leaves_logs_that_can_be_read_and_resumed(tmp_path):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    arguments = [
        "match",
        "baker-la",
        "random",
        "--hands",
        3_000,
        "--seed",
        1,
        "--in-process",
        "--no-report",
        "--out",
        tmp_path,
    ]
    message = refusal(*arguments, preexec_fn=limit_files)
    assert "cannot write" in message and "--resume" in message
    assert all(path.read_text().endswith("\n") for path in tmp_path.glob("*.log"))
    expected = play_match(["baker-la", "random"], hands=3_000, seed=1, in_process=True, workers=0)
    assert run_json(*arguments, "--resume")["players"][0]["chips"] == expected.players[0].chips
