"""Every test gives the URL of a mock on loopback. None may use the default, which is the live service."""

import json
import os
import socket
from pathlib import Path

import pytest

from pokerdojo.analysis import summarise
from pokerdojo.bots import ConnectionLostError
from pokerdojo.dealer import play_slumbot
from pokerdojo.dealer.slumbot import service
from pokerdojo.protocol.slumbot.betting import read_betting
from pokerdojo.runtime import InputError, Notice, PokerdojoError
from support import mock_player
from support.cli import refusal, run, run_json
from support.dealing import states
from support.mock_slumbot import MockSlumbot, serving
from support.servers import free_port

GAME = "holdem.nolimit.2p.reverse_blinds"
PASSWORD = 's3cret"'
BOT = "import os\nfrom pokerdojo.bots import Bot\nfrom pokerdojo.protocol import Action\nclass Mine(Bot):\n"


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    taken = []
    monkeypatch.setattr(service, "sleep", taken.append)
    return taken


def play(mock, bot="always-call", hands=6, **options):
    with serving(mock) as url:
        return play_slumbot(bot, hands=hands, url=url, seed=1, **options)


def winnings(mock):
    return [hand.winnings for hand in mock.hands if hand.winnings is not None]


@pytest.mark.slow
def test_the_result_and_the_log_agree_with_the_server(tmp_path):
    mock = MockSlumbot()
    result = play(mock, "random", 300, log=tmp_path / "s.log")
    assert (result.hands, result.chips, result.disagreements, result.warnings) == (300, sum(winnings(mock)), 0, 0)
    assert "f" in [hand.text for hand in mock.hands]  # a hand may be over as soon as it is dealt
    summary = summarise([tmp_path / "s.log"])
    ours = next(player for player in summary.players if player.name == "random")
    assert (ours.chips, ours.hands, summary.to_json()["disagreements"]) == (result.chips, 300, 0)
    assert (ours.mbb_per_hand, ours.ci95) == pytest.approx((result.rate.mean, result.rate.ci95))


def test_two_matches_are_not_taken_for_a_duplicate_pair(tmp_path):
    mock, logs = MockSlumbot(), [tmp_path / "a.log", tmp_path / "b.log"]
    for log in logs:
        play(mock, log=log)
    summary = summarise(logs).to_json()
    assert (summary["hands"], summary["deals"], summary["seatings"]) == (12, 12, 1)


@pytest.mark.slow
def test_aivat_reads_the_log(tmp_path):
    play(MockSlumbot(), "baker-ta", 20, log=tmp_path / "s.log")
    players = run_json("stats", tmp_path / "s.log", "--aivat", "baker-ta=baker-ta", "--workers", 0)["players"]
    ours, theirs = (player["aivat"]["mbb_per_hand"] for player in players)
    assert ours == pytest.approx(-theirs) and ours != 0


def test_the_twelve_public_hands_give_the_recorded_winnings(tmp_path):
    if not (path := os.environ.get("POKERDOJO_SLUMBOT_HANDS")):
        pytest.skip("set POKERDOJO_SLUMBOT_HANDS to the file of hands recorded from Slumbot")
    hands = json.loads(Path(path).read_text())
    replies = iter([reply for hand in hands for reply in hand])

    class Recording:
        def respond(self, _, fields):
            reply = next(replies)
            is_as_recorded = fields.get("incr") == reply.get("sent")
            return 200, json.dumps(reply | {"token": "t"} if is_as_recorded else {"error_msg": str(fields)})

    moves = [(move, hand[0]["client_pos"]) for hand in hands for move in read_betting(hand[-1]["action"]).history]
    script = [move.action for move, position in moves if move.position == position]
    (tmp_path / "mine.py").write_text(f"{BOT} script = iter({script})\n def act(self, view): return next(self.script)")
    result = play(Recording(), tmp_path / "mine.py", 12, log=tmp_path / "s.log")
    assert (result.hands, result.chips, result.disagreements) == (12, hands[-1][-1]["session_total"], 0)
    for line, hand in zip(states(tmp_path / "s.log"), hands, strict=True):
        assert float(line.split(":")[4].split("|")[hand[0]["client_pos"]]) == hand[-1]["winnings"]


@pytest.mark.slow
def test_the_command_plays_a_program_and_keeps_the_password_to_itself(tmp_path):
    mock, environment = MockSlumbot(password=PASSWORD), os.environ | {"POKERDOJO_SLUMBOT_PASSWORD": PASSWORD}
    (tmp_path / "nosy.py").write_text(
        f"{BOT} def act(self, view): print('sees', os.getenv('POKERDOJO_SLUMBOT_PASSWORD')); return Action.CALL"
    )
    with serving(mock) as url:
        options = ["--hands", 4, "--url", url.removesuffix("/slumbot/api/"), "--username", "ann"]
        result = run_json("slumbot", mock_player.spec(game=GAME), *options, cwd=tmp_path, env=environment)
        assert (result["hands"], result["chips"]) == (4, sum(winnings(mock)))
        assert len(states(tmp_path / result["log"])) == 4
        assert "sees None" in run("slumbot", "nosy.py", *options, cwd=tmp_path, env=environment).stderr
        mock.password = "another"
        wrong = refusal("slumbot", "random", *options, cwd=tmp_path, env=environment)
    assert "Wrong password" in wrong and "s3cret" not in wrong


def test_a_request_that_was_turned_away_is_retried_with_back_off(pauses):
    calm, busy = MockSlumbot(), MockSlumbot({("new_hand", 1): 429} | {("act", n): 429 for n in range(2, 7)})
    assert play(calm).chips == play(busy).chips
    assert [hand.text for hand in calm.hands] == [hand.text for hand in busy.hands]
    assert pauses == [3, 3, 3, 3, 4, 8]  # never less than its Retry-After


@pytest.mark.slow
@pytest.mark.parametrize("failure", ["drop", "garble", 500, 504])
@pytest.mark.parametrize("insists", [False, True])
def test_an_action_that_may_have_been_played_is_not_sent_again(tmp_path, failure, insists):
    mock = MockSlumbot({("act", 1): failure}, insists_on_finishing=insists)
    result = play(mock, log=tmp_path / "s.log")
    assert [endpoint for endpoint, _ in mock.requests[:3]] == ["new_hand", "act", "new_hand"]
    assert (result.hands, result.abandoned, result.chips) == (6, 1, sum(winnings(mock)[-6:]))
    assert [line.split(":")[1] for line in states(tmp_path / "s.log")] == list("123456")


def test_a_lost_reply_to_new_hand_is_retried():
    result = play(MockSlumbot({("new_hand", 2): "drop", ("new_hand", 3): 503}))
    assert (result.hands, result.abandoned) == (6, 0)


def test_it_gives_up_and_keeps_the_hands(tmp_path, pauses):
    with pytest.raises(ConnectionLostError, match="after 9 tries: cannot reach"):
        play_slumbot("always-call", hands=1, url=f"http://127.0.0.1:{free_port()}")
    assert pauses == [0.5, 1, 2, 4, 8, 16, 32, 60]
    with pytest.raises(ConnectionLostError, match="after 3 tries") as lost:
        play(MockSlumbot({("act", n): "drop" for n in range(12, 99)}), hands=50, retries=2, log=tmp_path / "s.log")
    assert f"played {len(states(tmp_path / 's.log'))} hands" in lost.value.__notes__[0]


def test_a_silent_server_is_not_waited_for(monkeypatch):
    monkeypatch.setattr(service, "_SECONDS_FOR_A_REPLY", 0.05)
    with socket.create_server(("127.0.0.1", 0)) as silent, pytest.raises(ConnectionLostError, match="timed out"):
        play_slumbot("always-call", hands=1, url=f"http://127.0.0.1:{silent.getsockname()[1]}", retries=1)


@pytest.mark.slow
def test_winnings_that_differ_from_the_rules_are_reported():
    def overpay(reply):
        return reply | {"winnings": 7} if "winnings" in reply else reply

    events, failures = [], {(endpoint, n): overpay for endpoint in ("act", "new_hand") for n in range(99)}
    result = play(MockSlumbot(failures), hands=2, listener=events.append)
    assert (result.chips, result.disagreements) == (14, 2)
    assert sum(isinstance(event, Notice) and "pays +7" in event.message for event in events) == 2


@pytest.mark.parametrize("on_fault", ["stop", "restart"])
def test_a_bot_that_fails_gives_up_the_hand_which_still_counts(tmp_path, on_fault):
    mock, bot = MockSlumbot(), mock_player.spec("crash@1", GAME)
    if on_fault == "stop":
        with pytest.raises(PokerdojoError, match="mock exited"):
            play(mock, bot, log=tmp_path / "s.log")
    else:
        assert play(mock, bot, on_fault="restart", log=tmp_path / "s.log").faults == 1
    assert (mock.hands[1].text, mock.hands[1].winnings) == ("f", -50)
    assert len(states(tmp_path / "s.log")) == len(mock.hands) == (2 if on_fault == "stop" else 6)


def test_an_illegal_raise_is_corrected_before_it_is_sent():
    result = play(MockSlumbot(), mock_player.spec("raises-too-little", GAME))
    assert result.hands == 6 and result.warnings > 0


@pytest.mark.parametrize(
    ("bot", "options", "message"),
    [
        ("sbb", {}, "cannot play|trained"),
        ("open", {}, "open seat"),
        (mock_player.spec("dies-at-once", GAME), {}, "before connecting"),
        ("random", {"username": "ann"}, "POKERDOJO_SLUMBOT_PASSWORD"),
        ("random", {"log": __file__}, "already exists"),
        ("random", {"hands": 0}, "number of hands"),
    ],
)
def test_a_mistake_is_found_before_anything_is_sent(bot, options, message):
    mock = MockSlumbot()
    with pytest.raises(PokerdojoError, match=message):
        play(mock, bot, **options)
    assert mock.requests == []


@pytest.mark.parametrize(
    "url", ["", "localhost:1", "ftp://localhost", "http://a:s3cret@localhost", "http://a:s3cret", "http://a b/"]
)
def test_a_malformed_url_is_refused_without_being_repeated(url):
    with pytest.raises(InputError) as refused:
        service.SlumbotService(url, None, 0, print)  # which sends nothing
    assert "s3cret" not in str(refused.value)


def test_a_password_is_not_sent_unencrypted_to_another_machine():
    with pytest.raises(InputError, match="unencrypted"):
        service.SlumbotService("http://example.invalid", service.Credentials("ann", PASSWORD), 0, print)
