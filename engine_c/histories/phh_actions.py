"""Gathers what the `actions` of a PHH hand state. The work is done in C, since a file has millions of actions."""

from pokerdojo.engine_c.cards.cards import NotationError
from pokerdojo.engine_c.game.game import check_setting
from pokerdojo.engine_c.histories.replay import MOVE
from pokerdojo.engine_c.native import ffi, lib

_FAULTS = {
    lib.PD_PHH_NOT_AN_ACTION: "is not an action of hold'em",
    lib.PD_PHH_NO_SUCH_PLAYER: "is not an action of hold'em for {players} players",
    lib.PD_PHH_BETWEEN_ROUNDS: "comes with the wrong number of cards on the board",
    lib.PD_PHH_TOO_MANY_CARDS: "makes too many cards",
    lib.PD_PHH_TOO_LONG: "is one more action than a hand can have",
}
_ACTIONS = ffi.typeof("pd_phh_actions *")


def scan_phh_actions(actions: list[str], players: int) -> tuple[bytes, list[str]]:
    """Read a hand's actions.

    Returns:
        The moves, each packed as `MOVE` with amounts in millionths; and the cards. These are each player's hole cards,
        then the board, then each show as a position digit followed by its cards, by `-`, or by nothing for a muck.

    Raises:
        NotationError: An action is not one of hold'em.
    """
    if not 0 < players <= lib.PD_MAX_PLAYERS:
        check_setting("players", players)
    try:
        text = "\0".join(actions).encode(errors="replace")
    except TypeError:
        raise NotationError("the actions must be strings") from None
    found = ffi.new(_ACTIONS)
    if fault := lib.pd_read_phh_actions(text, len(text), players, found):
        written = text.split(b"\0")[found.action].decode()
        raise NotationError(f"{written[:40]!r} {_FAULTS[fault].format(players=players)}")
    moves = ffi.buffer(found.moves, found.move_count * MOVE.size)[:]
    return moves, ffi.unpack(found.text, found.text_size).decode().split("\n")
