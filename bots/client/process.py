"""The process that `match` starts for a Python bot. It reads its task, which omits the deal's seed, from stdin."""

import pickle
import sys
import warnings
from time import time

from pokerdojo.bots.client.connection import open_connection, play_session
from pokerdojo.bots.clock import Clock, consulting
from pokerdojo.bots.player import FAILED_TO_LOAD, Player
from pokerdojo.runtime.errors import InputWarning, PokerdojoError


def main() -> None:
    warnings.simplefilter("ignore", InputWarning)  # the parent read the same inputs first, and has said so
    sys.path[:] = pickle.load(sys.stdin.buffer)
    spec, game, key, host, port, start_by, timeout = pickle.load(sys.stdin.buffer)
    sys.stdout = sys.stderr  # one stream keeps the order of the two
    clock, subject = Clock(), f"{spec.label} {FAILED_TO_LOAD}:"
    try:
        with consulting(clock):
            clock.start(start_by - time())
            bot, scope = spec.load(game)
            subject = spec.label
            scope.activate()  # for good, since the process is this bot's alone
            player = Player(bot, game, key)
            # The connection stays open on an error, so that the error is printed before the dealer sees the fault.
            connection = open_connection(host, port)
            clock.start(timeout)
            play_session(player, connection, clock)
    except PokerdojoError as error:
        sys.exit("\n".join([*getattr(error, "__notes__", ()), f"{subject} {error}"]))
