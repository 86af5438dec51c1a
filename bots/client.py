"""Plays a bot at an ACPC dealer."""

import socket
from typing import NamedTuple

from pokerdojo.bots.player import Player
from pokerdojo.bots.specs import BotLike, parse_spec
from pokerdojo.engine_c.view import View
from pokerdojo.protocol.games import DEFAULT_GAME, GameLike, load_game
from pokerdojo.protocol.messages import COMMENT_MARKS, RECALL_MARK, VERSION_LINE, LineSplitter, PeerError, write_reply
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.seeds import choose_seed, derive_seed


class Session(NamedTuple):
    """What a bot did at a dealer."""

    hands: int
    chips: float


def connect(bot: BotLike, host: str, port: int, *, game: GameLike = DEFAULT_GAME, seed: int | None = None) -> Session:
    """Play until the dealer ends the match. Raises `PeerError` if it breaks off or sends another game's states."""
    player = parse_spec(bot).player(load_game(game), derive_seed(choose_seed(seed), "bot"))
    with open_connection(host, port) as connection:
        return play_session(player, connection)


def open_connection(host: str, port: int) -> socket.socket:
    if not 0 < port < 2**16:
        raise InputError(f"a port is 1 to 65535, not {port}")
    try:
        connection = socket.create_connection((host, port))
    except (OSError, UnicodeError) as error:
        raise PeerError(f"cannot reach a dealer at {host}, port {port}: {getattr(error, 'strerror', error)}") from error
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return connection


def play_session(player: Player, connection: socket.socket) -> Session:
    game, observes, splitter = player.game, player.observes, LineSplitter()
    hands, chips, view = 0, 0.0, None
    try:
        connection.sendall(VERSION_LINE)
        while chunk := connection.recv(1 << 16):
            for line in splitter.feed(chunk):
                if not line or line.startswith(COMMENT_MARKS):
                    if line.startswith(RECALL_MARK):
                        player.recall(View(game, line.removeprefix(RECALL_MARK)))
                    continue
                view = _read_state(player, line)
                if observes:
                    player.observe(view)
                if view.my_turn:
                    connection.sendall(write_reply(line, player.act(view), game.no_limit))
                elif payoffs := view.finished and view.payoffs:
                    hands, chips = hands + 1, chips + payoffs[view.position]
    except OSError as error:
        raise PeerError(f"lost the dealer after {hands:,} hands: {error.strerror or error}") from error
    if view is None or not view.finished:
        when = "before the first hand" if view is None else f"in the middle of hand {view.hand_number}"
        raise PeerError(f"the dealer closed the connection {when}")
    return Session(hands, chips)


def _read_state(player: Player, line: bytes) -> View:
    try:
        return View(player.game, line)
    except InputError as error:
        hint = "If the dealer plays another game, name it with --game."
        raise PeerError(f"the dealer's message does not fit {player.game.name}: {error}. {hint}") from error
