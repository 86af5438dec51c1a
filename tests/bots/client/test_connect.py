import json
import socket
import threading
import time
from contextlib import contextmanager, suppress

import pytest

from pokerdojo.bots import Bot, ConnectionLostError, connect
from pokerdojo.protocol import Action
from pokerdojo.runtime import InputError, PokerdojoError
from support import mock_player
from support.cli import POKERDOJO, run, run_json
from support.dealing import dealing, started, states

HAND = b"MATCHSTATE:0:0::AsKs|\r\nMATCHSTATE:0:0:f:AsKs|\r\n"
MY_TURN = b"MATCHSTATE:1:1::|AsKs\r\n"


@contextmanager
def scripted_dealer(*pieces, address="127.0.0.1", delay=0):
    """Sends the pieces and hangs up. Gives its port, and a list that ends up with what it was sent."""
    server, heard = socket.socket(socket.AF_INET6 if ":" in address else socket.AF_INET), []
    server.bind((address, 0))
    server.settimeout(30)

    def serve():
        time.sleep(delay)
        server.listen()
        with server.accept()[0] as client, suppress(OSError):
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            for piece in pieces:
                client.sendall(piece)
            client.shutdown(socket.SHUT_WR)
            heard.extend(client.makefile("rb"))

    thread = threading.Thread(target=serve)
    thread.start()
    with server:
        try:
            yield server.getsockname()[1], heard
        finally:
            thread.join()


def test_it_waits_for_the_dealer_and_reads_messages_cut_anyhow():
    stream = b"# hello\r\n" + HAND + b";x\n" + MY_TURN + b"MATCHSTATE:1:1:rf:|AsKs\n"
    with scripted_dealer(*(bytes([byte]) for byte in stream), delay=0.3) as (port, heard):
        session = connect("always-raise", "localhost", port)
    assert (session.hands, session.chips) == (2, 15)
    assert heard == [b"VERSION:2.0.0\r\n", b"MATCHSTATE:1:1::|AsKs:r\r\n"]


SHOWDOWN = b"MATCHSTATE:0:2:cc/cc/cc/cc:AsAh|%s/2c3d7h/9s/Jd\r\n"


@pytest.mark.parametrize(
    ("stream", "counts", "warning"),
    [
        (HAND + b"MATCHSTATE:0:0:f:AsKs|\r\n" * 2, (1, 5, 0), "repeated the end of hand 0"),
        (HAND + MY_TURN + b"MATCHSTATE:0:0:f:AsKs|\nMATCHSTATE:1:1:f:|AsKs\n", (2, 0, 0), "repeated"),
        (HAND + SHOWDOWN % b"" * 2, (2, 5, 1), "hid cards at the showdown of hand 2"),
        (HAND + SHOWDOWN % b"" + SHOWDOWN % b"KsKh", (2, 15, 0), "hid cards"),
    ],
)
def test_each_hand_counts_once_however_its_end_is_sent(tmp_path, stream, counts, warning):
    events = []
    with scripted_dealer(stream) as (port, _):
        session = connect("always-fold", "127.0.0.1", port, log=tmp_path / "own.log", listener=events.append)
    assert (session.hands, session.chips, session.hidden_showdowns) == counts and str(events).count(warning) == 1
    assert len(states(tmp_path / "own.log")) == session.hands - session.hidden_showdowns
    assert ("leave out 1 of the hands" in str(session)) == bool(session.hidden_showdowns)


def test_ipv6():
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        pytest.skip("this machine has no IPv6 loopback")
    with scripted_dealer(HAND, address="::1") as (port, _):
        assert connect("random", "[::1]", port).hands == 1


def test_an_absent_dealer_is_given_up():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        with pytest.raises(PokerdojoError, match="cannot reach a dealer"):
            connect("random", "127.0.0.1", closed.getsockname()[1], wait=0.2)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("stream", "options", "status", "words"),
    [
        (HAND, [], 0, "The match is over"),
        (HAND + MY_TURN, [], 3, "in the middle of hand 1"),
        (HAND + b"MATCHST", [], 3, "in the middle of a line"),
        (HAND, ["--hands", 2], 3, "after 1 of 2 hands"),
        (b"MATCHSTATE:0:0:r300:AsKs|\r\n", [], 1, "would fit holdem.nolimit.2p.reverse_blinds"),
        (b"SSH-2.0\r\n", [], 1, "no ACPC dealer"),
    ],
)
def test_endings_differ_in_words_and_status(stream, options, status, words):
    with scripted_dealer(stream) as (port, _):
        done = run("connect", "random", "127.0.0.1", port, "--no-log", *options, ok=status == 0)
    assert done.returncode == status and words in done.stdout + done.stderr


class Unreliable(Bot):
    def act(self, view):
        if view.round == 0 and view.hand_number == 1:
            raise RuntimeError("oops")
        while view.round == 0 and view.hand_number == 3:
            pass
        return Action.FOLD if view.hand_number == 4 and view.round == 1 else Action.CALL


@pytest.mark.slow
def test_a_bots_faults_are_logged_and_the_match_goes_on(tmp_path):
    with dealing(tmp_path, 6, "-q") as (dealer, ports), started([*mock_player.command(), "127.0.0.1", ports[1]]):
        session = connect(Unreliable, "127.0.0.1", ports[0], deadline=0.5, log=tmp_path / "own.log")
        assert dealer.wait() == 0
    assert (session.hands, session.faults) == (6, 3) and "WARNING" not in (tmp_path / "m.err").read_text()
    notes = [json.loads(line[11:]) for line in (tmp_path / "own.log").read_text().splitlines() if '"fault"' in line]
    assert [(note["hand"], note["cause"].split()[0]) for note in notes] == [(1, "raised"), (3, "overran"), (4, "chose")]
    assert [line.split(":")[2] for line in states(tmp_path / "m.log")] == ["cc/cc/cc/cc", "f"] * 2 + ["cc/cc/cc/cc"] * 2


def test_the_safe_action_goes_out_on_time_even_if_the_bot_cannot_be_interrupted():
    answered = threading.Event()

    class Stubborn(Bot):
        def act(self, view):
            while not answered.is_set():
                with suppress(BaseException):
                    answered.wait(30)
            return Action.RAISE

    with socket.create_server(("127.0.0.1", 0)) as server:

        def serve():
            with server.accept()[0] as client, client.makefile("rb") as lines:
                client.sendall(MY_TURN)
                heard.extend([lines.readline(), lines.readline()])
                answered.set()
                client.shutdown(socket.SHUT_WR)
                heard.extend(lines)

        heard, thread = [], threading.Thread(target=serve)
        thread.start()
        with pytest.raises(ConnectionLostError):
            connect(Stubborn, "127.0.0.1", server.getsockname()[1], deadline=0.05)
        thread.join()
    assert heard[1:] == [b"MATCHSTATE:1:1::|AsKs:f\r\n"]


@pytest.mark.slow
def test_its_own_log_gives_the_dealers_totals(tmp_path):
    game = "holdem.limit.3p"
    with dealing(tmp_path, 200, "-q", game=game, names="ABC") as (dealer, ports):
        command = [*POKERDOJO, "connect", "--game", game, "--no-log", "baker-la", "127.0.0.1"]
        with started([*command, ports[1]]), started([*command, ports[2]]):
            session = run_json("connect", "me=random", "127.0.0.1", ports[0], "--game", game, cwd=tmp_path)
        score = [float(chips) for chips in dealer.stdout.read().split(":")[1].split("|")]
    totals = {player["name"]: player["chips"] for player in run_json("stats", tmp_path / session["log"])["players"]}
    assert [totals[name] for name in ("me", "opponent-1", "opponent-2")] == pytest.approx(score)
    with pytest.raises(InputError, match="already exists"):
        connect("random", "127.0.0.1", ports[0], log=tmp_path / session["log"])


def test_a_log_that_cannot_be_written_does_not_end_the_match(tmp_path):
    events = []
    with scripted_dealer(HAND, HAND) as (port, _):
        session = connect("random", "127.0.0.1", port, log=tmp_path / "no" / "folder", listener=events.append)
    assert (session.hands, session.log) == (2, None) and "goes on without its log" in str(events)
