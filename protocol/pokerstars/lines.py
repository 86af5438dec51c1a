"""Reads what follows a player's name in a line of a PokerStars history, such as `raises $2 to $3 and is all-in`."""

import re
from enum import Enum, auto
from functools import lru_cache

from pokerdojo.protocol.histories.model import HistoryError
from pokerdojo.protocol.pokerstars.header import parse_amount


class Verb(Enum):
    FOLD = auto()
    CALL = auto()
    BET = auto()
    RAISE_TO = auto()
    SHOW = auto()
    MUCK = auto()
    ANTE = auto()
    SMALL_BLIND = auto()
    BIG_BLIND = auto()
    BOTH_BLINDS = auto()
    DEAD_BLIND = auto()
    STRADDLE = auto()


_WITHOUT_AMOUNT = {"folds": Verb.FOLD, "checks": Verb.CALL, "shows": Verb.SHOW, "mucks hand": Verb.MUCK}
_WITH_AMOUNT = {
    "calls": Verb.CALL,
    "bets": Verb.BET,
    "raises": Verb.RAISE_TO,
    "posts the ante": Verb.ANTE,
    "posts ante": Verb.ANTE,
    "posts small blind": Verb.SMALL_BLIND,
    "posts big blind": Verb.BIG_BLIND,
    "posts small & big blinds": Verb.BOTH_BLINDS,
    "posts dead blind": Verb.DEAD_BLIND,
    "posts straddle": Verb.STRADDLE,
    "straddle": Verb.STRADDLE,
}
_ACTION = re.compile(
    rf"(?P<plain>{'|'.join(_WITHOUT_AMOUNT)})(?: \[(?P<cards>[^\[\]]*)\].*| \(.*\))?"
    rf"|(?P<verb>{'|'.join(_WITH_AMOUNT)}) (?:(?P<to>.{{0,30}}?)to )?(?P<amount>.{{1,30}}?)"
    r"(?: and (?:is all.in|has reached .*))?"
)
_CARD = re.compile(r"[2-9tjqka][cdhs]")
_RANKS = str.maketrans("tjqka", "TJQKA")


@lru_cache(maxsize=1 << 14)
def parse_verb(text: str) -> tuple[Verb, int, str] | None:
    """The verb, its amount and any two cards, or None for a notice such as `is sitting out`.

    Most of these texts recur in many hands, so they are cached.
    """
    found = _ACTION.fullmatch(" ".join(text.lower().split()))
    if not found:
        return None
    if found["plain"]:
        return _WITHOUT_AMOUNT[found["plain"]], 0, parse_cards(found["cards"] or "", 2)
    verb = _WITH_AMOUNT[found["verb"]]
    if (verb is Verb.RAISE_TO) != (found["to"] is not None):
        raise HistoryError(f"{text[:40]!r} is not an action")
    return verb, parse_amount(found["amount"]), ""


def parse_cards(text: str, count: int) -> str:
    """The cards in text such as `[As Kd 2c] [9h]`, as `AsKd2c9h`; or nothing if there are not `count` of them."""
    cards = _CARD.findall(text.lower().replace("10", "t"))
    return "".join(cards).translate(_RANKS) if len(cards) == count else ""
