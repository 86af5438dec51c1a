"""Calls the C readers and writers of ACPC notation, and puts their faults into words."""

from collections.abc import Callable
from typing import Any

from pokerdojo.engine_c.cards.cards import NotationError
from pokerdojo.engine_c.game.actions import IllegalActionError
from pokerdojo.engine_c.native import ffi, lib

_FAULTS = {
    lib.PD_NOT_A_STATE: "expected MATCHSTATE:position:hand:betting:cards",
    lib.PD_BAD_POSITION: "the position is beyond the game's last",
    lib.PD_BAD_ACTION: "{letter!r} is not an action",
    lib.PD_MISSING_SIZE: "a raise has no size, but the game is no-limit",
    lib.PD_SIZE_IN_LIMIT: "a raise has a size, but the game is limit",
    lib.PD_ILLEGAL_ACTION: "the rules forbid the action {letter!r} here",
    lib.PD_AFTER_THE_END: "an action follows the end of the hand",
    lib.PD_EARLY_SLASH: "a '/' ends a round that is not over",
    lib.PD_MISSING_SLASH: "the round is over, but no '/' follows it",
    lib.PD_BAD_CARD: "{card!r} is not a card (ranks are 23456789TJQKA, with T for ten, and suits cdhs)",
    lib.PD_NOT_IN_DECK: "the card {card} is not in this game's deck",
    lib.PD_REPEATED_CARD: "the card {card} appears twice",
    lib.PD_WRONG_PLAYERS: "the hole cards are for another number of players",
    lib.PD_WRONG_HOLE: "a player has the wrong number of hole cards",
    lib.PD_BOARD_WITHOUT_SLASH: "board cards lack the '/' before them",
    lib.PD_WRONG_BOARD: "the board has the wrong number of cards for the betting",
    lib.PD_OWN_CARDS_HIDDEN: "the player's own hole cards are missing",
}
_AGAINST_THE_RULES = (lib.PD_ILLEGAL_ACTION, lib.PD_AFTER_THE_END)
_LINE = ffi.typeof(f"char[{lib.PD_MAX_LINE}]")
_CURSOR = ffi.typeof("pd_cursor *")


def fault_in_words(fault: int, rest: bytes) -> str:
    """What a `pd_read_fault` means, given the text from where it lies."""
    found = rest[:2].decode("ascii", "replace")
    return _FAULTS[fault].format(letter=found[:1], card=found)


def read(reader: Callable[..., int], text: str | bytes, *arguments: Any) -> None:
    """Run a C reader over the whole of `text`."""
    data = text.encode("ascii", "replace") if isinstance(text, str) else text
    start = ffi.from_buffer(data)
    cursor = ffi.new(_CURSOR, (start, start + len(data)))
    fault = reader(cursor, *arguments)
    if fault or cursor.at != cursor.end:
        offset = cursor.at - start
        cause = fault_in_words(fault, data[offset:]) if fault else "unexpected ':'"
        error = IllegalActionError if fault in _AGAINST_THE_RULES else NotationError
        raise error(f"{cause}, at character {offset + 1} of {data[:200].decode('ascii', 'replace')!r}")


def write(writer: Callable[..., int], *arguments: Any) -> bytes:
    line = ffi.new(_LINE)
    text: bytes = ffi.unpack(line, writer(line, *arguments))
    return text


def format_chips(value: float) -> str:
    """As in an ACPC log: at most six decimals, and no trailing zeros."""
    return write(lib.pd_write_value, value).decode()
