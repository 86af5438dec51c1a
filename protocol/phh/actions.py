"""Reads the `actions` field of a PHH hand: the betting, the cards, and who shows or mucks."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

from pokerdojo.engine_c.game.histories import MOVE
from pokerdojo.protocol.histories.model import CALL, FOLD, RAISE, HistoryError, amount_of

_DEAL_HOLE, _DEAL_BOARD, _SHOW, _MUCK, _NOTHING = range(RAISE + 1, RAISE + 6)
_CARDS = r"(?:(?:10|[2-9tjqka?])[cdhs?])+"
_ACTION = re.compile(
    rf"d dh p(?P<dealt>[1-9][0-9]?) (?P<hole>{_CARDS})|d db (?P<board>{_CARDS})|p(?P<player>[1-9][0-9]?) (?:(?P<f>f)|"
    rf"(?P<cc>cc)|cbr (?P<to>(?:[0-9]{{1,13}}(?:\.[0-9]{{0,30}})?|\.[0-9]{{1,30}})(?:e[+-]?0?[0-9])?)|"
    rf"sm(?: (?P<shown>{_CARDS}|-))?)"
)
_CARD = re.compile("..")
_RANKS = str.maketrans("tjqka", "TJQKA")
_UNKNOWN = "??"
_AS_DEALT = "-"
# These count characters, two for each card.
_HOLE, _BOARD = 4, 10
_ROUND_OF_BOARD = {0: 0, 6: 1, 8: 2, 10: 3}
_BOARD_IN_ROUND = tuple(_ROUND_OF_BOARD)


class Play(NamedTuple):
    """The first four fields are those of `HandHistory`."""

    moves: bytes
    holes: list[str]
    boards: list[str]
    mucked: int
    has_showdown: bool
    board_is_complete: bool


def read_actions(actions: list[Any], players: int) -> Play:
    """Raises `HistoryError` for anything that is not an action of hold'em."""
    moves = b""
    holes, board = [""] * players, ""
    shows: list[tuple[int, str]] = []
    round_: int | None = 0
    pack = MOVE.pack
    for written in actions:
        if type(written) is not str:
            raise HistoryError("the actions must be strings")
        kind, position, amount, cards = _parse_action(written)
        if position >= players:
            raise HistoryError(f"{written[:40]!r} is not an action of hold'em for {players} players")
        if kind <= RAISE:
            if round_ is None:
                raise HistoryError(f"{written[:40]!r} comes with {len(board) // 2} cards on the board")
            moves += pack(round_, position, kind, amount)
        elif kind == _DEAL_HOLE:
            holes[position] += cards
        elif kind == _DEAL_BOARD:
            board += cards
            round_ = _ROUND_OF_BOARD.get(len(board))
        elif kind != _NOTHING:
            shows.append((position, cards))
    if max(map(len, holes)) > _HOLE:
        raise HistoryError("a player is dealt more than two hole cards")
    mucked = _apply_shows(shows, holes, moves) if shows else 0
    known = [hole if len(hole) == _HOLE and "?" not in hole else "" for hole in holes]
    complete = len(board) >= _BOARD
    return Play(moves, known, _boards(board, moves) if board else [], mucked, complete and bool(shows), complete)


@lru_cache(maxsize=1 << 15)
def _parse_action(written: str) -> tuple[int, int, int, str]:
    """The kind, the position, the amount and the cards. Most actions recur in many hands, so they are cached."""
    words = written.partition("#")[0].lower().split()
    if not words:
        return _NOTHING, 0, 0, ""
    found = _ACTION.fullmatch(" ".join(words))
    if not found:
        raise HistoryError(f"{written[:40]!r} is not an action of hold'em")
    position = int(found["dealt"] or found["player"] or 1) - 1
    if found["to"]:
        return RAISE, position, amount_of(found["to"]), ""
    if found["f"] or found["cc"]:
        return FOLD if found["f"] else CALL, position, 0, ""
    kind = _DEAL_HOLE if found["hole"] else _DEAL_BOARD if found["board"] else _SHOW if found["shown"] else _MUCK
    cards = (found["hole"] or found["board"] or found["shown"] or "").replace("10", "t")
    return (
        kind,
        position,
        0,
        _CARD.sub(_known_or_not, cards.translate(_RANKS)) if "?" in cards else cards.translate(_RANKS),
    )


def _known_or_not(card: re.Match[str]) -> str:
    return _UNKNOWN if "?" in card[0] else card[0]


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
    boards = [dealt[:_BOARD]]
    if len(dealt) > _BOARD:
        shared = _BOARD_IN_ROUND[moves[-MOVE.size]] if moves else 0
        rest = _BOARD - shared
        if not rest or (len(dealt) - _BOARD) % rest:
            raise HistoryError(f"{len(dealt) // 2} board cards are dealt")
        boards += [dealt[:shared] + dealt[start : start + rest] for start in range(_BOARD, len(dealt), rest)]
    known = [board.partition("?")[0] for board in boards]
    return [board if len(board) in _ROUND_OF_BOARD else "" for board in known]
