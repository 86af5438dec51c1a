"""The notation for bet sizes, such as `50,100,allin` or `75; flop: 33,75; river ip: 150,allin`.

Semicolons separate rules. A rule is a list of sizes after a scope and a colon, which the first rule may omit. Where
rules overlap, the later one holds.

A size is a percentage of the pot (`50` or `50%`), a multiple of the bet (`2.5x`), `pot`, `min` or `allin`. In place of
a list, `every` offers every legal size and `none` offers no bet.

A scope names rounds (`preflop`, `flop`, `turn`, `river`), positions (`oop`, `ip`, or `p0` to `p9`) and which raise of
the round this would be (`bet`, `raise`, `raise2`, `raise2+`). What a scope does not name is not restricted.
"""

import re
from typing import NamedTuple

from pokerdojo.engine_c.native import lib
from pokerdojo.runtime.errors import InputError

ROUND_NAMES = ("preflop", "flop", "turn", "river")
RAISE_LEVELS = range(lib.PD_RAISE_LEVELS)

_POSITIONS = {"oop": 0, "ip": 1} | {f"p{position}": position for position in range(lib.PD_MAX_PLAYERS)}
_NUMBER = re.compile(r"(-?(?:\d{1,9}\.?\d*|\.\d+))(%|x|)", re.ASCII)
_LEAST_BARE_PERCENTAGE = 5
"""A smaller number without `%` is more likely a number of pots, a multiple without its `x`, or half of `2,5x`."""
_RAISE = re.compile(r"raise([1-9])(\+?)")


class BetSizeError(InputError):
    """Bet sizes that cannot be read or cannot be played."""


class BetSize(NamedTuple):
    """One size. Sizes sort as `min`, pot fractions, multiples of the bet, and `allin`."""

    unit: int
    amount: float = 0.0

    def __str__(self) -> str:
        if self.unit == lib.PD_SIZE_POT:
            return f"{100 * self.amount:g}%"
        if self.unit == lib.PD_SIZE_MULTIPLE:
            return f"{self.amount:g}x"
        return "min" if self.unit == lib.PD_SIZE_MINIMUM else "allin"


_NAMED_SIZES = {
    "min": BetSize(lib.PD_SIZE_MINIMUM),
    "pot": BetSize(lib.PD_SIZE_POT, 1.0),
    "allin": BetSize(lib.PD_SIZE_ALL_IN),
    "all-in": BetSize(lib.PD_SIZE_ALL_IN),
}


class SizeRule(NamedTuple):
    """The sizes for some rounds, positions and numbers of earlier raises. `sizes` is None for every legal size."""

    rounds: frozenset[int]
    positions: frozenset[int]
    levels: frozenset[int]
    sizes: frozenset[BetSize] | None


def read_rules(text: str, levels: range) -> list[SizeRule]:
    """Read the rules of a text.

    Args:
        text: Rules in this module's notation, in any letter case and spacing.
        levels: The numbers of earlier raises in the round that the text is about.

    Returns:
        The rules in the order written.

    Raises:
        BetSizeError: If the text is empty, or a size or a scope cannot be read.
    """
    if not isinstance(text, str):
        raise BetSizeError(f"bet sizes are text such as '50,100,allin', not {text!r}")
    rules = [rule.strip() for rule in text.lower().split(";") if rule.strip()]
    if not rules:
        raise BetSizeError("no bet sizes are given: write some such as 50,100,allin, or none for no bets")
    if unscoped := next((rule for rule in rules[1:] if ":" not in rule), None):
        raise BetSizeError(
            f"the rule {unscoped!r} would replace all the sizes before it: separate sizes with commas, as in 50,100, "
            "and put a rule for every situation first, as in '75; flop: 33'"
        )
    return [_read_rule(rule, levels) for rule in rules]


def _read_rule(text: str, allowed_levels: range) -> SizeRule:
    scope, _, sizes = text.rpartition(":")
    rounds: set[int] = set()
    positions: set[int] = set()
    levels: set[int] = set()
    for word in scope.split():
        if word in ROUND_NAMES:
            rounds.add(ROUND_NAMES.index(word))
        elif word in _POSITIONS:
            positions.add(_POSITIONS[word])
        elif named := set(_read_levels(word)) & set(allowed_levels):
            levels |= named
        else:
            raise BetSizeError(f"{word!r} is out of place: bets and raises have separate lists of sizes here")
    return SizeRule(
        frozenset(rounds or range(lib.PD_MAX_ROUNDS)),
        frozenset(positions or range(lib.PD_MAX_PLAYERS)),
        frozenset(levels or allowed_levels),
        _read_sizes(sizes),
    )


def _read_levels(word: str) -> range:
    if word in ("bet", "raise"):
        return RAISE_LEVELS[:1] if word == "bet" else RAISE_LEVELS[1:]
    if not (match := _RAISE.fullmatch(word)):
        raise BetSizeError(
            f"{word!r} is not a scope for bet sizes: before a colon, name a round (flop), a player (oop, ip) "
            "or a raise (raise2+), and end the rule before it with a semicolon"
        )
    level, onwards, last = int(match[1]), bool(match[2]), RAISE_LEVELS[-1]
    if level > last or (level == last and not onwards):
        raise BetSizeError(f"{word!r} is too deep: the last raises share their sizes, as raise{last}+")
    return RAISE_LEVELS[level:] if onwards else RAISE_LEVELS[level : level + 1]


def _read_sizes(text: str) -> frozenset[BetSize] | None:
    words = text.replace(",", " ").split()
    if not words:
        raise BetSizeError("a list of bet sizes is empty: write none for no bets")
    if words == ["every"]:
        return None
    return frozenset() if words == ["none"] else frozenset(map(_read_size, words))


def _read_size(word: str) -> BetSize:
    if word in _NAMED_SIZES:
        return _NAMED_SIZES[word]
    if word in ("every", "none"):
        raise BetSizeError(f"{word!r} cannot be listed with other bet sizes")
    if not (match := _NUMBER.fullmatch(word)):
        raise BetSizeError(
            f"{word!r} is not a bet size: write a percentage of the pot (50), a multiple of the bet (2.5x), "
            "pot, min or allin"
        )
    number, suffix = float(match[1]), match[2]
    if suffix == "x":
        if number <= 1:
            raise BetSizeError(f"the size {word} is impossible: a raise is more than 1x the bet")
        return BetSize(lib.PD_SIZE_MULTIPLE, number)
    if number <= 0:
        raise BetSizeError(f"the size {word} is impossible: a bet is more than 0% of the pot")
    if number < _LEAST_BARE_PERCENTAGE and not suffix:
        multiple = f", {word}x for a multiple of the bet," if number > 1 else ""
        raise BetSizeError(
            f"sizes are percentages of the pot, with a point for decimals: for {word}, "
            f"write {100 * number:g}{multiple} or else {word}%"
        )
    return BetSize(lib.PD_SIZE_POT, number / 100)
