"""A bot is told the time that it has left, wherever it plays."""

import threading
from math import inf

import pytest

from pokerdojo.bots import Bot, connect, make_bot
from pokerdojo.dealer import play_match
from pokerdojo.dealer.net.connection import Port

BOTS = """
import time
from pokerdojo.bots.bot import Bot, NativeBot
from pokerdojo.engine_c.play.policy import PythonPolicy

class Asker(Bot):
    # Writes down what it is told as it starts, and before and after a pause in each decision.

    def __init__(self, notes):
        self.notes = notes

    def write(self, *values):
        with open(self.notes, "a") as file:
            print(*values, file=file)

    def start(self):
        self.write("start", self.seconds_left())

    def act(self, view):
        before, began = self.seconds_left(), time.monotonic()
        time.sleep(0.02)
        paused = time.monotonic() - began
        self.write("act", before, paused, self.seconds_left())
        return view.check_or_fold()

class NativeAsker(NativeBot):
    __init__, write, start = Asker.__init__, Asker.write, Asker.start

    def make_policy(self, game):
        return PythonPolicy(game, lambda view: Asker.act(self, view))
"""


def asker(notes, kind="Asker"):
    notes.with_name("asker.py").write_text(BOTS)
    return f"{notes.with_name('asker.py')}:{kind}:notes={notes}"


def rows(notes, kind):
    found = [line.split() for line in notes.read_text().splitlines()]
    return [[float(value) for value in values] for first, *values in found if first == kind]


def check_decisions(notes, limit):
    assert rows(notes, "act")
    for before, paused, after in rows(notes, "act"):
        assert limit - 5 < before < limit
        assert before - 5 < after <= before - paused


@pytest.mark.slow
@pytest.mark.parametrize("in_process", [False, True])
@pytest.mark.parametrize("kind", ["Asker", "NativeAsker"])
def test_a_match_tells_its_timeout(tmp_path, kind, in_process):
    notes = tmp_path / "notes"
    options = {"in_process": in_process, "timeout": 100, "duplicate": False, "workers": 0}
    play_match([asker(notes, kind), "always-raise"], hands=3, seed=1, **options)
    check_decisions(notes, 100)
    assert all(50 < left < 100 for [left] in rows(notes, "start"))


@pytest.mark.parametrize("deadline", [None, 50])
def test_connect_tells_its_deadline(tmp_path, deadline):
    port, notes = Port(), tmp_path / "notes"

    def deal():
        client = port.accept(60)
        client.read_line(inf)
        client.send(b"MATCHSTATE:1:0::|AsKs\r\n", 60)
        client.read_line(inf)
        client.send(b"MATCHSTATE:1:0:f:|AsKs\r\n", 60)
        client.close()

    dealer = threading.Thread(target=deal)
    dealer.start()
    connect(asker(notes), port.address, port.number, deadline=deadline)
    dealer.join()
    if deadline:
        check_decisions(notes, deadline)
    else:
        assert [row[0] for row in rows(notes, "act")] == [inf]


def test_there_is_no_limit_outside_a_match():
    bot = make_bot("always-call")
    assert (bot.seconds_left(), bot.seconds_per_hand()) == (inf, inf)


def test_a_bot_may_use_the_names_for_itself():
    class Mixin:
        seconds_per_hand = 3

    class Own(Bot, Mixin):
        def __init__(self):
            self.seconds_left = 7

        def act(self, view):
            assert (self.seconds_left, self.seconds_per_hand) == (7, 3)
            return view.check_or_call()

    assert not play_match([Own, "always-call"], hands=2, in_process=True, workers=0).faults
