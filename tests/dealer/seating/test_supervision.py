"""In process, a bot's faults, output and children are handled as they are over TCP, which is the reference here."""

import signal
import sys

import pytest

from pokerdojo.dealer import MatchStoppedError, play_league, play_match, play_tournaments
from pokerdojo.runtime import Notice
from pokerdojo.runtime.workers.pool import open_workers
from support.cli import POKERDOJO, run
from support.dealing import hands_in, is_running, started, states, wait_until

pytestmark = pytest.mark.slow

BOTS = """
import os, subprocess, sys, time
from pokerdojo.bots import Bot

print("loaded")

class Learner(Bot):
    won = 0

    def observe(self, view):
        self.won += view.payoffs[view.position] if view.finished else 0

    def act(self, view):
        return view.bet_or_call(0.1) if self.won % 3 and self.rng.random() < 0.5 else view.check_or_call()

class Faulty(Learner):
    def __init__(self, how="exit", every=17):
        self.how, self.every = how, every
        if how == "at-once":
            os._exit(4)

    def act(self, view):
        print("thinking in", view.hand_number)
        if view.hand_number % self.every == 9 and view.round > 0:
            if self.how == "c-call":
                sum(range(10**15))
            while self.how == "catch-all":
                try:
                    time.sleep(100)
                except BaseException:
                    pass
            os._exit(3)
        return super().act(view)

class Talker(Bot):
    def __init__(self, name, raw=False):
        self.name, self.raw = name, raw

    def act(self, view):
        print(self.name, "acts", end="")
        print(" in", view.hand_number, file=sys.stderr)
        if self.raw:
            os.write(1, self.name.encode() + b" writes\\n")
        return view.check_or_call()

class Parent(Bot):
    def __init__(self, stalls=False):
        self.stalls = stalls

    def start(self):
        record = os.path.dirname(__file__) + "/children"
        subprocess.run(["setsid", "sh", "-c", f"sleep 100 & echo $! {os.getpid()} >> {record}"])

    def act(self, view):
        return sum(range(10**15)) if self.stalls else view.check_or_call()
"""


@pytest.fixture(scope="module")
def workers():
    with open_workers(1) as opened:
        yield opened


@pytest.fixture
def mine(tmp_path):
    (tmp_path / "mine.py").write_text(BOTS)
    return f"{tmp_path}/mine.py"


def outputs_in(folder):
    return {path.name: path.read_text() for path in folder.glob("output/*")}


def in_both_modes(play, tmp_path, bots, **options):
    """What happened in process, which must be what happened over TCP."""
    found = []
    for in_process in (False, True):
        out = tmp_path / f"in-process-{in_process}"
        try:
            faults = play(bots, in_process=in_process, out=out, seed=1, report=False, **options).faults
        except MatchStoppedError as error:
            faults = [error.fault]
        found.append(([(f.player, f.hand, f.cause, f.then) for f in faults], hands_in(out), outputs_in(out)))
    assert found[1] == found[0]
    return found[1]


@pytest.mark.parametrize(("on_fault", "hands"), [("stop", [9]), ("fold", [9]), ("restart", [9, 26, 43])])
def test_a_crash_has_the_same_outcome_as_over_tcp(tmp_path, mine, workers, on_fault, hands):
    bots = [f"{mine}:Learner", f"{mine}:Faulty"]
    options = {"hands": 50, "duplicate": False, "on_fault": on_fault, "workers": workers}
    faults, logs, _ = in_both_modes(play_match, tmp_path, bots, **options)
    assert faults == [("Faulty", hand, "exited with status 3", on_fault) for hand in hands]
    assert len(logs["seating-1.log"]) == (9 if on_fault == "stop" else 50)


def test_a_learner_keeps_its_memory_through_a_crash_without_logs(mine, workers):
    bots = [f"{mine}:Learner", f"{mine}:Faulty"]
    options = {"hands": 30, "seed": 1, "duplicate": False, "on_fault": "restart", "workers": workers}
    assert play_match(bots, in_process=True, **options).players == play_match(bots, **options).players


def test_a_crash_in_a_tournament_has_the_same_outcome_as_over_tcp(tmp_path, mine, workers):
    options = {"tournaments": 4, "duplicate": False, "on_fault": "restart", "workers": workers}
    bots = [f"{mine}:Faulty:every=30", f"{mine}:Learner"]
    faults, _, _ = in_both_modes(play_tournaments, tmp_path, bots, structure=two_seats(tmp_path), **options)
    assert len(faults) > 1


def two_seats(tmp_path):
    (tmp_path / "two.toml").write_text("seats = 2\n")
    return tmp_path / "two.toml"


@pytest.mark.parametrize("how", ["c-call", "catch-all"])
def test_a_bot_that_cannot_be_interrupted_times_out(tmp_path, mine, workers, how):
    bots = ["always-call", f"slow={mine}:Faulty:how={how}"]
    options = {"hands": 12, "duplicate": False, "on_fault": "fold", "timeout": 0.5, "workers": workers}
    [fault] = play_match(bots, in_process=True, out=tmp_path / "out", report=False, **options).faults
    assert (fault.player, fault.hand) == ("slow", 9) and fault.cause.startswith("did not answer in time")
    assert 'mine.py", line' in fault.output and len(states(tmp_path / "out/seating-1.log")) == 12


def test_a_tiny_timeout_does_not_hang(mine, workers):
    bots = [f"{mine}:Faulty:how=c-call", "always-call"]
    assert play_match(bots, hands=12, in_process=True, on_fault="restart", timeout=1e-9, workers=workers).faults


def test_a_bot_that_crashes_while_loading_costs_only_its_own_matches(mine, workers):
    bots = [f"bad={mine}:Faulty:how=at-once", f"{mine}:Learner", "random"]
    result = play_league(bots, hands=5, in_process=True, workers=workers)
    assert {(fault.player, fault.cause) for fault in result.faults} == {("bad", "exited with status 4 while starting")}
    assert [player.hands for player in result.players] == [0, 10, 10]


def test_printed_output_is_the_same_in_every_mode(tmp_path, mine, workers):
    def printed(raw, **options):
        events, out = [], tmp_path / "out"
        bots = [f"{name}={mine}:Talker:name={name},raw={raw}" for name in "ab"]
        options |= {"hands": 10, "duplicate": False, "report": False, "overwrite": True, "listener": events.append}
        play_match(bots, out=out, **options)
        shown = [event.message for event in events if isinstance(event, Notice)]
        return {name: [line for line in shown if line[0] == name] for name in "ab"}, outputs_in(out)

    shown, kept = over_tcp = printed(True, workers=workers)
    assert shown["b"][:3] == ["b: loaded", "b: b acts in 0", "b: b writes"] and len(shown["b"]) == 21
    assert kept["seating-1-player-2-b.txt"].count("b writes") == 40
    assert printed(True, workers=workers, in_process=True) == over_tcp
    assert printed(False, workers=0, in_process=True) == printed(False, workers=workers, in_process=True)


def test_a_debugger_can_be_used_without_workers(tmp_path):
    bot = "from pokerdojo.bots import Bot\nclass B(Bot):\n def act(s, v):\n  breakpoint()\n  return v.check_or_fold()\n"
    (tmp_path / "b.py").write_text(bot)
    options = ["--hands", 1, "--no-duplicate", "--in-process", "--workers", 0]
    done = run("match", "always-raise", tmp_path / "b.py", *options, input="p 6 * 7\nc\n")
    assert "(Pdb) 42" in done.stderr


def recorded_processes(tmp_path):
    record = tmp_path / "children"
    return [int(pid) for pid in record.read_text().split()] if record.exists() else []


linux_only = pytest.mark.skipif(sys.platform != "linux", reason="only Linux lets a process adopt orphans")


@linux_only
@pytest.mark.parametrize("mode", [["--workers", 1], ["--workers", 0], ["--workers", 1, "--in-process"]])
def test_a_daemon_and_a_stuck_bot_end_when_the_command_is_killed(tmp_path, mine, mode):
    with started([*POKERDOJO, "match", f"{mine}:Parent:stalls=yes", "random", *mode]) as process:
        wait_until(lambda: recorded_processes(tmp_path))
        assert all(map(is_running, recorded_processes(tmp_path)))
        process.send_signal(signal.SIGKILL)
    wait_until(lambda: not any(map(is_running, recorded_processes(tmp_path))), 20)


@linux_only
@pytest.mark.parametrize("mode", [[], ["--in-process"], ["--in-process", "--workers", 0]])
def test_a_daemon_has_ended_by_the_time_that_the_command_has(tmp_path, mine, mode):
    run("match", f"{mine}:Parent", "random", "--hands", 2, "--no-duplicate", *mode)
    assert recorded_processes(tmp_path) and not any(map(is_running, recorded_processes(tmp_path)))


@pytest.mark.parametrize("growing", [False, True])
def test_a_resumed_or_growing_league_notices_a_changed_helper(tmp_path, workers, growing):
    (tmp_path / "bot.py").write_text(BOTS + "import strategy\n")
    bots, events = [f"me={tmp_path}/bot.py:Learner", "random"], []
    options = {"hands": 2, "in_process": True, "out": tmp_path / "out", "report": False, "workers": workers}
    for value in (1, 1, 2):
        assert "changed" not in str(events)
        (tmp_path / "strategy.py").write_text(f"VALUE = {value}")
        (tmp_path / "unrelated.py").write_text(f"VALUE = {len(events)}")
        play_league(bots, resume=not growing, listener=events.append, **options)
        bots += ["random"] * growing
    assert "a helper file of me has changed (strategy.py)" in str(events)
