"""A replay repeats a bot's logged decisions. The bot here mixes, and both its draws and its memory decide its play."""

import json
import os
import re
import shlex
import socket
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from pokerdojo.analysis import HandFilter, read_decisions, read_hands
from pokerdojo.bots import connect
from pokerdojo.dealer import MatchStoppedError, TournamentStoppedError, play_league, play_match, play_tournaments
from pokerdojo.dealer.replay.finding import HandAddress, find_hand
from pokerdojo.dealer.replay.rerun import rerun
from pokerdojo.runtime import InputError
from support.casino import as_pokerstars, random_state
from support.cli import refusal, run, run_json
from support.logs import LOG, saved
from support.paths import V1

NO_LIMIT = "holdem.nolimit.2p.reverse_blinds"
QUICK = {"seed": 5, "in_process": True, "workers": 0, "report": False}
MIXER = """\
import os
from pokerdojo.bots import Bot

class Mixer(Bot):
    def __init__(self, fails_in=-1, crashes=False):
        self.fails_in, self.crashes = fails_in, crashes

    def start(self):
        self.memory = self.rng.random()

    def observe(self, view):
        self.memory += 0.37 * view.finished + 0.01 * self.rng.random()

    def act(self, view):
        self.memory += 0.11
        if view.hand_number == self.fails_in:
            os._exit(3) if self.crashes else 1 / 0
        if (self.memory + self.rng.random()) % 1 < 0.5:
            return view.bet_or_call(self.rng.choice([0.5, 1, 2]))
        return view.check_or_call()
"""
CALLER = """\
import socket, sys
dealer = socket.create_connection((sys.argv[1], int(sys.argv[2])))
dealer.sendall(b"VERSION:2.0.0\\r\\n")
for line in dealer.makefile("rb"):
    _, position, _, betting, _ = line.split(b":")
    if betting in ((b"",), (b"c", b"r"))[int(position)] or (position, betting) == (b"0", b"cr"):
        dealer.sendall(line.strip() + b":c\\r\\n")
"""


@pytest.fixture(autouse=True)
def mixer(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return saved(tmp_path, MIXER, "mixer.py")


def replayed(path, hand, player, bot=None, **place):
    return rerun(find_hand(HandAddress(run=path, hand=str(hand), player=player, **place)), player, bot=bot)


def assert_repeats_everything(out, player, *, but=()):
    """The expected states come from the table by decision, and each hand is addressed as that table gives it."""
    rows, decisions = list(read_hands(out, HandFilter(player=player))), list(read_decisions(out))
    letters = set()
    for row in (row for row in rows if row.hand not in but):
        place = {"seating": row.seating, "repeat": row.repeat, "opponents": tuple(row.opponents.split("|"))}
        result = replayed(out, row.hand, player, **place)
        states = [at.state for at in decisions if (at.log, at.hand, at.player) == (row.log, row.hand, player)]
        assert [str(decision.view) for decision in result.decisions] == states
        assert [at.replayed for at in result.decisions] == [at.logged for at in result.decisions], row
        assert (result.error, result.changed_earlier) == (None, [])
        letters |= {str(decision.logged)[0] for decision in result.decisions}
    assert letters >= {"c", "r"}


def run_printed_command(message):
    return run_json(*shlex.split(re.search("Replay: pokerdojo (.*)", message)[1]))


@pytest.mark.slow
@pytest.mark.parametrize("in_process", [True, False])
def test_every_decision_is_repeated(tmp_path, in_process):
    play_match(["m=mixer.py", "random"], game=NO_LIMIT, hands=12, out="run", **QUICK | {"in_process": in_process})
    assert_repeats_everything(tmp_path / "run", "m")
    assert_repeats_everything(tmp_path / "run", "random")


def test_three_players_and_a_built_in_bot_that_adapts(tmp_path):
    play_match(["mixer.py", "mixer.py", "random"], game="holdem.limit.3p", hands=4, out="three", **QUICK)
    assert_repeats_everything(tmp_path / "three", "mixer-2")
    play_match(["bayes", "random"], hands=8, out="bayes", **QUICK)
    assert_repeats_everything(tmp_path / "bayes", "bayes")


@pytest.mark.slow
def test_a_league_with_repeats(tmp_path):
    play_league(["random", "m=mixer.py", "always-call"], hands=3, repeats=2, out="league", **QUICK)
    assert_repeats_everything(tmp_path / "league", "m")
    with pytest.raises(InputError, match=r"4 hands .* add --repeat and --opponent") as raised:
        replayed(tmp_path / "league", 2, "m", seating=1)
    assert run_json(*shlex.split(raised.value.__notes__[-1])[1:])["earlier_hands"] == 2


def test_a_resumed_run(tmp_path):
    options = {"hands": 12, "out": "run"} | QUICK
    for log in play_match(["m=mixer.py", "random"], **options).logs:
        log.write_text(log.read_text().partition("STATE:5:")[0])
    play_match(["m=mixer.py", "random"], resume=True, **options)
    assert_repeats_everything(tmp_path / "run", "m")


def test_a_run_that_the_release_stored():
    assert_repeats_everything(V1 / "league", "random")


@pytest.mark.slow
@pytest.mark.parametrize("in_process", [True, False])
def test_a_restarted_bot_has_forgotten_its_earlier_hands(tmp_path, in_process):
    options = QUICK | {"in_process": in_process, "on_fault": "restart"}
    result = play_match(["m=mixer.py:fails_in=4", "always-call"], hands=10, out="run", **options)
    assert_repeats_everything(tmp_path / "run", "m", but=[4])
    assert replayed(tmp_path / "run", 9, "m", seating=1).earlier_hands == 4
    fault = result.faults[0]
    assert f"State: {fault.state}" in str(fault) and fault.to_json()["state"] == fault.state
    again = run_printed_command(str(fault))
    assert again["decisions"][0]["state"] == fault.state and "ZeroDivisionError" in again["error"]["cause"]


def test_a_bot_that_was_folded_for_is_not_taken_for_changed_in_silence(tmp_path):
    play_match(["m=mixer.py:fails_in=1", "always-call"], hands=4, out="run", on_fault="fold", **QUICK)
    assert "the dealer's checks and folds" in replayed(tmp_path / "run", 3, "m", seating=1).remarks[0]


@pytest.mark.slow
@pytest.mark.parametrize("hand", [0, 5])
def test_the_hand_that_stopped_a_match_is_replayed_from_its_state(tmp_path, mixer, hand):
    with pytest.raises(MatchStoppedError) as raised:
        play_match([f"my bot=mixer.py:fails_in={hand}", "always-call"], hands=9, out="a run", **QUICK)
    again = run_printed_command(str(raised.value))
    assert (again["earlier_hands"], again["decisions"][-1]["state"]) == (hand, raised.value.fault.state)
    assert "mixer.py" in again["error"]["output"]
    mixer.write_text(MIXER.replace("1 / 0", "None"))
    fixed = replayed(tmp_path / "a run", hand, "my bot", seating=raised.value.fault.seating)
    assert fixed.error is None and fixed.decisions[-1].logged is None and fixed.decisions[-1].replayed


@pytest.mark.slow
@pytest.mark.parametrize("hand", [0, 3])
def test_a_crash_in_process_has_its_state_and_no_command_without_a_log(hand):
    with pytest.raises(MatchStoppedError) as raised:
        play_match([f"mixer.py:fails_in={hand},crashes=true", "always-call"], hands=9, **QUICK | {"workers": 1})
    assert re.search(f"State: MATCHSTATE:[01]:{hand}:", str(raised.value)) and "Replay" not in str(raised.value)


@pytest.mark.slow
def test_tournaments(tmp_path):
    play_tournaments(["m=mixer.py", "random", "random"], tournaments=6, out="run", **QUICK)
    decisions = []
    for line in (tmp_path / "run" / "seating-2.log").read_text().splitlines():
        if line.startswith("STATE") and "m" in line.split(":")[-1].split("|"):
            decisions += replayed(tmp_path / "run", line.split(":")[1], "m", seating=2).decisions
    assert decisions and all(decision.replayed == decision.logged for decision in decisions)
    with pytest.raises(TournamentStoppedError) as raised:
        play_tournaments(["m=mixer.py:fails_in=1", "always-fold", "always-fold"], tournaments=3, out="stop", **QUICK)
    again = run_printed_command(str(raised.value))
    assert (again["earlier_hands"], again["decisions"][-1]["state"]) == (1, raised.value.fault.state)


@pytest.mark.slow
def test_a_fault_at_someone_elses_dealer_is_replayed_with_the_seed_that_was_drawn():
    states = "".join(f"MATCHSTATE:1:{hand}:{betting}:|AsKs\r\n" for hand in range(3) for betting in ("", "f"))
    with socket.create_server(("127.0.0.1", 0)) as server, ThreadPoolExecutor() as pool:
        events, port = [], server.getsockname()[1]
        session = pool.submit(connect, "mixer.py:fails_in=1", "127.0.0.1", port, log="seat.log", listener=events.append)
        server.settimeout(60)
        with server.accept()[0] as client:
            client.sendall(states.encode())
            client.shutdown(socket.SHUT_WR)
            replies = client.makefile().read().split()[1:]
        assert session.result().faults == 1
    [message] = [event.message for event in events if getattr(event, "message", "").startswith("fault")]
    assert "State: MATCHSTATE:1:1::|AsKs" in message and run_printed_command(message)["error"]
    [later] = run_printed_command(message.replace("--hand 1", "--hand 2"))["decisions"]
    assert f"{later['state']}:{later['replayed']}" == replies[2]


@pytest.mark.slow
def test_an_edited_bot_shows_what_changed_and_stops_only_in_that_hand(tmp_path, mixer):
    play_match(["m=mixer.py", "always-call"], hands=8, out="run", **QUICK)
    edited = MIXER.replace("< 0.5", "< 0").replace("self.memory += 0.11", "print('acting'); breakpoint()")
    mixer.write_text(edited)
    commands = "p 'hand', view.hand_number\ncontinue\n" * 10
    done = run("replay", "run", "--seating", 1, "--hand", 6, "--player", "m", "--json", input=commands)
    again = json.loads(done.stdout)
    assert {decision["replayed"] for decision in again["decisions"]} == {"c"}
    assert [decision["changed"] for decision in again["decisions"]] == [d["logged"] == "r" for d in again["decisions"]]
    assert any(decision["changed"] for decision in again["decisions"]) and again["changed_earlier"]
    assert re.findall(r"'hand', (\d+)", done.stderr) == ["6"] * len(again["decisions"])
    assert done.stderr.count("acting\n") == len(again["decisions"]) and "has changed" in again["remarks"][0]
    assert "was quit" in refusal("replay", "run", "--seating", 1, "--hand", 6, "--player", "m", input="quit\n")


def test_the_bots_file_is_found_from_another_folder(tmp_path, mixer, monkeypatch):
    play_match(["m=mixer.py", "random"], hands=3, out="runs/one", **QUICK)
    monkeypatch.chdir(tmp_path / "runs" / "one")
    assert replayed(tmp_path / "runs" / "one", 2, "m", seating=1).spec.file == mixer
    mixer.unlink()
    with pytest.raises(InputError, match=r"played as mixer\.py, but there is no file"):
        replayed(tmp_path / "runs" / "one", 2, "m", seating=1)


def test_a_program_is_run_again_over_a_socket(tmp_path):
    program = f"p=exec:{sys.executable} {saved(tmp_path, CALLER, 'caller.py')}"
    play_match([program, "random"], game="kuhn.limit.2p", hands=4, out="run", **QUICK | {"in_process": False})
    result = replayed(tmp_path / "run", 3, "p", seating=1)
    assert (result.error, result.earlier_hands, {str(at.replayed) for at in result.decisions}) == (None, 3, {"c"})


def test_a_secure_deal_with_antes_and_other_stacks(tmp_path):
    game = f"{NO_LIMIT}:stack=2000,ante=10"
    play_match(["m=mixer.py", "random"], game=game, hands=6, out="run", secure_deal=True, **QUICK)
    assert_repeats_everything(tmp_path / "run", "m")


@pytest.mark.slow
def test_a_rosters_entry_stays_in_its_own_process_and_its_wrapper(tmp_path):
    (tmp_path / "entries").mkdir()
    guard = f"import os\nassert os.getpid() != {os.getpid()} and os.environ['WRAPPED']\n"
    saved(tmp_path / "entries", guard + MIXER, "m.py")
    options = QUICK | {"in_process": False, "duplicate": False}
    play_league(["always-call"], roster="entries", wrap="env WRAPPED=1", game=NO_LIMIT, hands=6, out="run", **options)
    result = replayed(tmp_path / "run", 5, "m")
    assert (result.error, result.earlier_hands, result.changed_earlier) == (None, 5, [])
    assert result.decisions and all(decision.replayed == decision.logged for decision in result.decisions)
    assert "--bot" in result.remarks[0]


@pytest.mark.slow
def test_anyones_log_is_shown_and_takes_a_bot(tmp_path):
    log = saved(tmp_path, LOG)
    printed = [line.split() for line in run("replay", log, "--hand", 2).stdout.splitlines()]
    assert ["Flop", "2c", "5h", "9d", "José", "bets", "10", "70"] in printed
    assert [str(at.replayed) for at in replayed(log, 2, "Zoë", bot="always-raise").decisions] == ["r"] * 3
    with pytest.raises(InputError, match="--bot"):
        replayed(log, 2, "Zoë")


@pytest.mark.slow
def test_every_hand_of_a_history_opens_by_the_number_that_hands_gives(tmp_path):
    pytest.importorskip("pokerkit")
    from pokerdojo.cli.display.replay import print_hand, replay_to_json

    text = "".join(as_pokerstars(random_state(seed, site=True)[1], seed) for seed in range(12))
    for path in (saved(tmp_path, text, "hands.txt"), V1 / "hands.phhs"):
        for row in list(read_hands(path, HandFilter(hole="all")))[:30]:
            logged = find_hand(HandAddress(run=path, hand=str(row.hand), seating=row.seating))
            print_hand(logged)
            assert replay_to_json(logged, None)["players"][row.position]["chips"] == row.chips
            result = rerun(logged, row.player, bot="mixer.py")
            assert result.error is None and all(decision.replayed for decision in result.decisions)


@pytest.mark.parametrize(
    ("place", "message"),
    [
        ({"hand": "1"}, "add --seating"),
        ({"hand": "1", "seating": 0}, "no seating 0; it has seatings 1 to 2"),
        ({"hand": "1", "seating": 1, "repeat": 2}, "only repeat 1"),
        ({"hand": "99999999999", "seating": 1}, "no hand 99999999999 in seating 1"),
        ({"hand": "x", "seating": 1}, "no hand x"),
        ({"hand": "1", "seating": 1, "player": "nobody"}, "unknown player 'nobody'"),
    ],
)
def test_a_wrong_address_is_explained(place, message):
    with pytest.raises(InputError, match=message):
        find_hand(HandAddress(run=V1 / "match", **place))
