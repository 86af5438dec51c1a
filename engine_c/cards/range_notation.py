"""Reads and writes ranges in the notation of poker solvers, such as `QQ+,AKs,A5s:0.5,T9s-65s,AhKh`.

A range is a list of 1,326 weights, in the order of `HOLDINGS`. Items are separated by commas or spaces, and a later
item replaces the weight that an earlier one gave. The table in docs/guides/ranges.md lists every form of item.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby

from pokerdojo.engine_c.cards.cards import RANK_NAMES, SUIT_NAMES, NotationError
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES, HOLDINGS, hand_class, holding_index

CLASS_HOLDINGS: dict[str, list[int]] = {name: [] for name in HAND_CLASSES}
"""For each starting hand, such as `AKs`, the places of its holdings in `HOLDINGS`."""
for _index, _holding in enumerate(HOLDINGS):
    CLASS_HOLDINGS[HAND_CLASSES[hand_class(_holding)]].append(_index)

HOLDING_NAMES = tuple(f"{high}{low}" for high, low in HOLDINGS)

_RANKING = (
    "AA KK QQ JJ TT AKs 99 AQs AKo AJs KQs 88 ATs AQo KJs QJs KTs AJo KQo QTs A9s 77 ATo JTs KJo A8s K9s QJo KTo "
    "A7s Q9s A5s 66 QTo A6s J9s A9o A4s T9s K8s JTo A3s K7s A8o Q8s K9o A2s J8s K6s 55 T8s A7o 98s Q9o K5s A5o J9o "
    "Q7s T9o A6o K4s A4o K8o J7s Q6s K3s T7s 87s 97s A3o 44 Q5s K7o K2s Q8o Q4s J8o A2o T8o K6o J6s 76s T6s 98o Q3s "
    "86s 96s J5s K5o Q2s J4s 33 Q7o 65s K4o 75s J7o J3s T5s T7o Q6o 85s 87o 95s 97o K3o T4s 54s J2s Q5o 64s T3s K2o "
    "22 74s Q4o T2s 84s 76o J6o 94s 86o T6o 53s 96o 93s Q3o J5o 63s 43s 92s Q2o 73s 65o J4o 83s 75o 52s 82s 85o T5o "
    "J3o 95o 42s 54o 62s T4o J2o 72s 64o 32s T3o 74o 84o T2o 94o 53o 93o 63o 43o 92o 73o 83o 52o 82o 42o 62o 72o "
    "32o "
)
BEST_FIRST = tuple(_RANKING.split())
"""The order behind `15%`: by equity against three random hands, from 4,000,000 samples of each starting hand."""

_ACE = len(RANK_NAMES) - 1
_RANK, _SUIT = f"[{RANK_NAMES}]", f"[{SUIT_NAMES}]"
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:e-\d+)?"
_CLASS = rf"{_RANK}\s*{_RANK}(?:\s*[so])?"
_DASH = r"\s*[-\u2013]\s*"
_ITEM = re.compile(
    rf"""(?: (?P<word> all|any(?:\ two)?|random|none )
           | (?:(?P<skipped> {_NUMBER} ) \s*%? {_DASH})? (?P<percent> {_NUMBER} ) \s*%
           | (?P<holding> {_RANK}\s*{_SUIT}\s*{_RANK}\s*{_SUIT} )
           | (?P<first> {_CLASS} ) (?: \s*(?P<plus> \+ ) | {_DASH} (?P<last> {_CLASS} ) )?
         ) (?: \s*:\s* (?P<weight> -?{_NUMBER} ) (?P<in_percent> \s*% )? )?""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_SEPARATORS = re.compile(r"[\s,;]*")
_UP_TO_A_SEPARATOR = re.compile(r"\s*[^\s,;]*")
_DECIMAL_COMMA = re.compile(r"(?<=:0),\d")
_CONTEXT = 40


def parse_range(text: str) -> list[float]:
    """The weight of each holding. A `NotationError` shows the item at fault and its place in the text."""
    text = re.sub(r"\s", " ", text)  # keeps each column, and lets the patterns be ASCII
    weights = [0.0] * len(HOLDINGS)
    start = _end_of(_SEPARATORS, text, 0)
    if start == len(text):
        raise NotationError("the range is empty; write hands such as 'QQ+,AKs', or 'all'")
    while start < len(text):
        item = _ITEM.match(text, start)
        end = item.end() if item else start
        following = _end_of(_SEPARATORS, text, end)
        if item is None or end == following < len(text):
            end = _end_of(_UP_TO_A_SEPARATOR, text, end)
            raise _located(text, start, end, _why_unreadable(text[start:end]))
        try:
            if _DECIMAL_COMMA.match(text, end):
                raise NotationError("write a weight with a point, as in 0.5, or put a space after the comma")
            weight = _weight_of(item)
            for index in _holdings_of(item):
                weights[index] = weight
        except NotationError as error:
            raise _located(text, start, end, str(error)) from None
        start = following
    return weights


def _end_of(pattern: re.Pattern[str], text: str, start: int) -> int:
    found = pattern.match(text, start)
    return found.end() if found else start


def _located(text: str, start: int, end: int, cause: str) -> NotationError:
    end = min(end, start + _CONTEXT)
    before = ("..." if start > _CONTEXT else "") + text[max(start - _CONTEXT, 0) : start]
    line = before + text[start : end + _CONTEXT] + ("..." if end + _CONTEXT < len(text) else "")
    marks = " " * len(before) + "^" * (end - start)
    return NotationError(f"{text[start:end]!r} at character {start + 1} of the range: {cause}\n  {line}\n  {marks}")


def _why_unreadable(item: str) -> str:
    hand, colon, _ = item.partition(":")
    if colon and _ITEM.fullmatch(hand.strip()):
        return "a weight is a number from 0 to 1, as in A5s:0.5"
    if "10" in hand and "%" not in hand:
        return "a ten is written T"
    if re.fullmatch(rf"({_RANK}{_SUIT}){{2}}[-+].*", hand, re.IGNORECASE):
        return "+ and - do not apply to exact cards"
    if re.fullmatch(rf"({_RANK}{_SUIT}){{3,5}}", hand, re.IGNORECASE):
        return "a holding has two cards; give the board separately, as in --board Ks9h5d"
    if re.match(rf"{_CLASS}{_DASH}", hand, re.IGNORECASE) and not _ITEM.fullmatch(hand):
        return "a dash needs a hand at each end, as in TT-22"
    return f"not a hand such as QQ, AKs, AKo, AK or AhKh; ranks are {RANK_NAMES}, and commas separate the hands"


def _weight_of(item: re.Match[str]) -> float:
    weight = float(item["weight"] or 1) / (100 if item["in_percent"] else 1)
    if not 0 <= weight <= 1:
        raise NotationError("a weight is a number from 0 to 1, or a percentage such as 50%")
    return weight


def _holdings_of(item: re.Match[str]) -> Sequence[int]:
    if item["word"]:
        return () if item["word"].lower() == "none" else range(len(HOLDINGS))
    if item["holding"]:
        return [holding_index(item["holding"])]
    names = _best_hands(float(item["skipped"] or 0), float(item["percent"])) if item["percent"] else _classes_of(item)
    return [index for name in names for index in CLASS_HOLDINGS[name]]


def _best_hands(skipped: float, percent: float) -> Sequence[str]:
    """Whole starting hands, as near as they come to these percentages of the 1,326 holdings."""
    if not skipped <= percent <= 100:
        raise NotationError("a percentage is from 0 to 100, and the smaller of two comes first")
    covered = [0, *accumulate(100 * len(CLASS_HOLDINGS[name]) / len(HOLDINGS) for name in BEST_FIRST)]
    first, last = (covered.index(min(covered, key=lambda total: abs(total - end))) for end in (skipped, percent))
    return BEST_FIRST[first:last]


def _classes_of(item: re.Match[str]) -> Iterator[str]:
    high, low, suits = _read_class(item["first"])
    other_high, other_low = high, low
    if item["plus"]:  # pairs and connectors have no better kicker, so both of their cards go up
        other_high, other_low = (_ACE, _ACE - high + low) if high - low <= 1 else (high, high - 1)
    elif item["last"]:
        other_high, other_low, other_suits = _read_class(item["last"])
        if other_suits != suits or (high == low) != (other_high == other_low):
            raise NotationError("the two ends must be of one kind: pairs, suited, offsuit, or with neither letter")
        if other_high != high and other_high - other_low != high - low:
            raise NotationError("the two ends need the same top card, as in A5s-A2s, or the same gap, as in T9s-65s")
    for second in range(min(low, other_low), max(low, other_low) + 1):
        first = high if other_high == high else second + high - low
        for suffix in [""] if first == second else suits or "so":
            yield RANK_NAMES[first] + RANK_NAMES[second] + suffix


def _read_class(text: str) -> tuple[int, int, str]:
    """The higher rank, the lower rank, and `s`, `o` or nothing."""
    text = text.replace(" ", "")
    low, high = sorted(RANK_NAMES.index(rank) for rank in text[:2].upper())
    if high == low and text[2:]:
        raise NotationError(f"a pair is neither suited nor offsuit; write {text[:2].upper()}")
    return high, low, text[2:].lower()


def format_range(weights: Sequence[float]) -> str:
    """Short text that `parse_range` reads back as exactly these weights."""
    if len(set(weights)) == 1:
        return _weighted("all", weights[0]) if weights[0] else "none"
    ranks = RANK_NAMES[::-1]
    families = [[rank + rank for rank in ranks]]
    families += [[high + low + suits for low in ranks[at + 1 :]] for suits in "so" for at, high in enumerate(ranks)]
    return ",".join(item for family in families for item in _items_of(family, weights))


def _items_of(family: Sequence[str], weights: Sequence[float]) -> Iterator[str]:
    """`family` has the pairs, or the suited or the offsuit hands with one top card, best first."""

    def common_weight(name: str) -> float | None:
        found = {weights[index] for index in CLASS_HOLDINGS[name]}
        return found.pop() if len(found) == 1 else None

    for weight, group in groupby(family, common_weight):
        run = list(group)
        if weight is None:
            holdings = (index for name in run for index in reversed(CLASS_HOLDINGS[name]))
            yield from (_weighted(HOLDING_NAMES[index], weights[index]) for index in holdings if weights[index])
        elif weight:
            span = run[0] if len(run) == 1 else f"{run[-1]}+" if run[0] == family[0] else f"{run[0]}-{run[-1]}"
            yield _weighted(span, weight)


def _weighted(item: str, weight: float) -> str:
    return item if weight == 1 else f"{item}:{weight!r}"
