"""Reads the `actions` field of a PHH hand: the betting, the cards, and who shows or mucks."""

import re
from typing import Any, NamedTuple

from pokerdojo.engine_c.histories.phh_actions import scan_phh_actions
from pokerdojo.engine_c.histories.replay import MOVE
from pokerdojo.protocol.histories.model import FOLD, HistoryError

_CARD = re.compile("..")
_UNKNOWN = "??"
_AS_DEALT = "-"
# These count characters, two for each card.
_HOLE, _BOARD = 4, 10
_BOARD_IN_ROUND = (0, 6, 8, 10)


class Play(NamedTuple):
    """The first four fields are those of `HandHistory`."""

    moves: bytes
    holes: list[str]
    boards: list[str]
    mucked: int
    has_showdown: bool
    board_is_complete: bool


def read_actions(actions: list[Any], players: int) -> Play:
    """Raises `NotationError` for anything that is not an action of hold'em."""
    moves, cards = scan_phh_actions(actions, players)
    holes, board, shows = cards[:players], cards[players], cards[players + 1 :]
    mucked = _apply_shows([(int(show[0]), show[1:]) for show in shows], holes, moves) if shows else 0
    known = [hole if "?" not in hole and len(hole) == _HOLE else "" for hole in holes]
    complete = len(board) >= _BOARD
    return Play(moves, known, _boards(board, moves) if board else [], mucked, complete and bool(shows), complete)


def _apply_shows(shows: list[tuple[int, str]], holes: list[str], moves: bytes) -> int:
    """Add the shown cards to `holes`, and return the mask of those who gave up their claim to the pot.

    A player gives it up by mucking, or by not showing when another does. If nobody shows but some decline to, those
    whose cards the file knows are taken to have shown them, since that is how a site came to record them.
    """
    live = set(range(len(holes))) - {position for _, position, kind, _ in MOVE.iter_unpack(moves) if kind == FOLD}
    shown, mucked = set(), []
    for position, cards in shows:
        if not cards:
            mucked.append(position)
            continue
        if cards != _AS_DEALT:
            both = _CARD.findall(cards + holes[position])
            known = [card for card in dict.fromkeys(both) if card != _UNKNOWN]
            if len(known) > _HOLE // 2:
                raise HistoryError(
                    f"player {position + 1} shows {cards[:20]}, but has {holes[position] or 'two cards'}"
                )
            if len(holes[position]) < _HOLE or "?" in holes[position]:
                holes[position] = "".join(known)
        if "?" not in cards and len(holes[position]) == _HOLE and "?" not in holes[position]:
            shown.add(position)
    contenders = live.difference(mucked) or set(mucked[-1:])  # the last to muck had already won
    spoke = {position for position, _ in shows}
    known_cards = {position for position in contenders if len(holes[position]) == _HOLE and "?" not in holes[position]}
    if shown & contenders:
        contenders &= shown | (known_cards - spoke)
    elif known_cards:
        contenders &= known_cards | (contenders - spoke)
    return sum(1 << position for position in live - contenders)


def _boards(dealt: str, moves: bytes) -> list[str]:
    """Each run of the board, up to its first unknown card. All runs share the cards that were bet on."""
    if len(dealt) in _BOARD_IN_ROUND and "?" not in dealt:
        return [dealt]
    boards = [dealt[:_BOARD]]
    if len(dealt) > _BOARD:
        shared = _BOARD_IN_ROUND[moves[-MOVE.size]] if moves else 0
        rest = _BOARD - shared
        if not rest or (len(dealt) - _BOARD) % rest:
            raise HistoryError(f"{len(dealt) // 2} board cards are dealt")
        boards += [dealt[:shared] + dealt[start : start + rest] for start in range(_BOARD, len(dealt), rest)]
    known = [board.partition("?")[0] for board in boards]
    return [board if len(board) in _BOARD_IN_ROUND else "" for board in known]
