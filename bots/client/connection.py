"""The client's end of an ACPC connection."""

import socket
from collections.abc import Iterator
from contextlib import suppress
from time import monotonic, sleep

from pokerdojo.bots.clock import Clock
from pokerdojo.bots.player import Player
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View
from pokerdojo.protocol.acpc.messages import (
    COMMENT_MARKS,
    RECALL_MARK,
    TIME_MARK,
    VERSION_LINE,
    LineSplitter,
    PeerError,
    write_reply,
)
from pokerdojo.protocol.acpc.table_line import TABLE_MARK, read_table_line
from pokerdojo.protocol.games import GAMES, SIT_AND_GO, is_no_limit_holdem
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.progress import Listener, Notice, ignore

_SECONDS_BETWEEN_TRIES = 0.1
_SECONDS_FOR_A_TRY = 10.0
_SECONDS_OF_A_WAIT = 0.001
"""A read that takes longer than this has waited for the dealer."""


class ConnectionLostError(PeerError):
    """The dealer went away before the match was over."""

    exit_status = 3


def open_connection(host: str, port: int, wait: float = 0, listener: Listener = ignore) -> socket.socket:
    """Tries again for `wait` seconds, since the dealer may not be up yet."""
    if not 0 < port < 2**16:
        raise InputError(f"a port is 1 to 65535, not {port}")
    give_up, told = monotonic() + wait, False
    while True:
        try:
            connection = socket.create_connection((host.strip("[]"), port), _SECONDS_FOR_A_TRY)
            # A port in the system's own range, tried often enough, ends up connected to itself.
            if connection.getsockname() != connection.getpeername():
                break
            connection.close()
        except (OSError, UnicodeError) as error:
            cause = f"cannot reach a dealer at {host}, port {port}: {getattr(error, 'strerror', None) or error}"
            if isinstance(error, UnicodeError) or error.errno == socket.EAI_NONAME or monotonic() >= give_up:
                raise PeerError(cause) from error
            if not told:
                listener(Notice(f"{cause}; trying for {wait:g} s (see --wait)"))
                told = True
        sleep(_SECONDS_BETWEEN_TRIES)
    connection.settimeout(None)
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
    return connection


def send(connection: socket.socket, line: bytes) -> None:
    try:
        connection.sendall(line)
    except OSError as error:
        raise _lost(error) from error


def read_states(player: Player, connection: socket.socket, clock: Clock | None = None) -> Iterator[tuple[bytes, View]]:
    """Greet the dealer, and give each state with its line until the match is over. `clock` follows the dealer's."""
    splitter, view, game = LineSplitter(), None, player.game
    send(connection, VERSION_LINE)
    while chunk := _receive(connection, clock):
        for line in splitter.feed(chunk):
            if not line or line.startswith(COMMENT_MARKS):
                if line.startswith(RECALL_MARK):
                    player.recall(View(game, line.removeprefix(RECALL_MARK)))
                elif line.startswith(TABLE_MARK):
                    game = _tournament_game(player, line)
                elif clock and line.startswith(TIME_MARK):
                    seconds, hands = line.removeprefix(TIME_MARK).split()
                    clock.bank, clock.hands_left = float(seconds), int(hands)
                continue
            try:
                view = View(game, line)
            except InputError as error:
                raise _misfit(player, line, error) from error
            yield line, view
    cut_short = splitter.partial.strip() and not splitter.partial.startswith(COMMENT_MARKS)
    if view is None or not view.finished or cut_short:
        when = "before the first hand" if view is None else f"in the middle of hand {view.hand_number}"
        raise ConnectionLostError(
            f"the dealer closed the connection {'in the middle of a line' if cut_short else when}"
        )


def play_session(player: Player, connection: socket.socket, clock: Clock) -> None:
    """Play to the end, leaving the bot's faults to the dealer."""
    observes, no_limit = player.observes, player.game.no_limit
    for line, view in read_states(player, connection, clock):
        if observes:
            player.observe(view)
        if view.my_turn:
            reply = write_reply(line, player.act(view), no_limit)
            clock.restart()
            send(connection, reply)


def _receive(connection: socket.socket, clock: Clock | None) -> bytes:
    """The dealer times a reply from when it sent the state, which may have been while the bot was busy observing.

    So the clock restarts only if the read had to wait. Otherwise it runs on from the last reply or the last wait.
    """
    asked = monotonic()
    try:
        chunk = connection.recv(1 << 16)
    except OSError as error:
        raise _lost(error) from error
    if clock and monotonic() - asked > _SECONDS_OF_A_WAIT:
        clock.restart()
    return chunk


def _lost(error: OSError) -> ConnectionLostError:
    return ConnectionLostError(f"the connection to the dealer was lost: {error.strerror or error}")


def _tournament_game(player: Player, line: bytes) -> Game:
    if not is_no_limit_holdem(player.game):
        raise PeerError(f"the dealer plays a tournament, not {player.game.name}; pass --game {SIT_AND_GO.name}")
    try:
        return read_table_line(line)
    except InputError as error:
        raise PeerError(f"the dealer sent {error}") from error


def _misfit(player: Player, line: bytes, error: InputError) -> PeerError:
    if not line.startswith(b"MATCHSTATE"):
        return PeerError(f"this is no ACPC dealer: it sent {line[:80].decode('ascii', 'replace')!r}")
    fitting = []
    for name, game in GAMES.items():
        with suppress(InputError):
            View(game, line)
            fitting.append(name)
    hint = f"It would fit {' or '.join(fitting)}; name" if fitting else "Name"
    return PeerError(f"the dealer's message does not fit {player.game.name}: {error}. {hint} its game with --game.")
