"""Finds the hands in a PokerStars file, and reads the first line of each."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from pokerdojo.engine_c.histories.pokerstars import read_amount
from pokerdojo.protocol.histories.model import HistoryError, OtherGameError
from pokerdojo.protocol.histories.text import CURRENCIES, LONGEST_HAND, HandText, HandTooLongError

_TITLE = r"pokerstars[ \t]+(?:[a-z]+[ \t]+){0,2}(?:hand|game)[ \t]+#"
OPENING = re.compile(rb"^[ \t]*" + _TITLE.encode() + rb"\d", re.IGNORECASE | re.MULTILINE)
# Not anchored to the start of a line, since a file that lacks its last line end may have another joined to it.
_START = re.compile(rf"{_TITLE}$", re.IGNORECASE)
_LONGEST_TITLE = 50
_NUMBERED = re.compile(r"#(?:(?=\d+\s*:)|\d*\s*\Z)")
_HEADER = re.compile(rf"\s*{_TITLE}(\d{{1,30}})\s*:(.*)", re.IGNORECASE)
_GAME = re.compile(
    r"(?P<other>(?:6\+|split|showtime|swap|deep water|tempest) )?hold.?em (?P<no>no )?limit"
    r"[^(]*?(?:\(|, )(?P<small>[^/()]{1,30})/(?P<big>[^/()]+?)(?:/[^/()]+?)?"
    r"(?: - (?P<cap>[^()]{1,30}) cap -)? *(?P<code>[a-z]{3})?\)"
)
_DATE = re.compile(r"(?:-|\[)\s*\d{4}[/-]\d")
_CHAT = ' said, "'
TOURNAMENT_CHIPS = "tournament chips"


class PokerStarsGame(NamedTuple):
    """`small` and `big` are the blinds in no-limit, and usually the bets in limit."""

    limit: bool
    small: int
    big: int
    cap: int | None
    currency: str


def split_pokerstars(blocks: Iterable[str]) -> Iterator[HandText]:
    """The text of each hand, from its header to the next. Whatever comes before the first header is skipped."""
    pending, line, in_hand = "", 1, False
    for block in blocks:
        text, start = pending + block.replace("\xa0", " "), 0  # text pasted from a page has no-break spaces
        # Searching for the number sign first is many times faster than for words in either case.
        for sign in _NUMBERED.finditer(text, len(pending)):
            found = _START.search(
                text, max(sign.start() - _LONGEST_TITLE, start + 1 if in_hand else 0), sign.start() + 1
            )
            if not found:
                continue
            line_start = max(text.rfind("\n", start, found.start()), start, found.start() - LONGEST_HAND)
            if _CHAT in text[line_start : found.start()].lower():
                continue
            if in_hand:
                yield _hand_text(line, text[start : found.start()])
            line += text.count("\n", start, found.start())
            start, in_hand = found.start(), True
        pending = text[start:] if in_hand else ""
        line += 0 if in_hand else text.count("\n")
        _hand_text(line, pending)
    if in_hand:
        yield HandText(line, pending)


def _hand_text(line: int, text: str) -> HandText:
    if len(text) > LONGEST_HAND:
        raise HandTooLongError(line)
    return HandText(line, text)


def parse_header(line: str) -> tuple[str, PokerStarsGame]:
    """The hand's number and its game, from a line such as `PokerStars Hand #1: Hold'em No Limit ($1/$2 USD) - ...`."""
    found = _HEADER.match(line[:500])
    if not found:
        raise HistoryError("its first line is cut short, or has no hand number")
    return found[1], _parse_game(_DATE.split(found[2], 1)[0])


@lru_cache(maxsize=256)
def _parse_game(description: str) -> PokerStarsGame:
    written = " ".join(description.split())
    text = re.sub(r"\{.*\}", "", written.lower())  # a home game's club
    found = _GAME.search(text)
    if not found and not re.search(r"omaha|stud|razz|draw|badugi|courchevel|fusion|pot limit", text):
        raise HistoryError(f"its first line names no game and stakes, in {written[:80]!r}")
    if not found or found["other"]:
        raise OtherGameError(f"the game is {written[:80]!r}, and only limit and no-limit Texas hold'em are read")
    symbol = re.sub(r"[\d.,\s]", "", found["small"])
    currency = (found["code"] or "").upper() or CURRENCIES.get(symbol, symbol)
    return PokerStarsGame(
        not found["no"],
        _amount(found["small"]),
        _amount(found["big"]),
        _amount(found["cap"]) if found["cap"] else None,
        TOURNAMENT_CHIPS if "tournament" in text else currency,
    )


def _amount(text: str) -> int:
    if (amount := read_amount(text)) is None:
        raise HistoryError(f"{text[:30]!r} is not an amount")
    return amount
