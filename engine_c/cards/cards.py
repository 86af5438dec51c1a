"""Cards: small integers that know their rank, suit and name."""

from collections.abc import Iterable

from pokerdojo.runtime.errors import InputError

RANK_NAMES = "23456789TJQKA"
SUIT_NAMES = "cdhs"


class NotationError(InputError):
    """Text that cannot be read as cards, betting, a state or a log line."""


class Card(int):
    """One of the 52 cards. As an integer it is the ACPC's own code, 0 (2c) to 51 (As)."""

    __slots__ = ()

    @property
    def rank(self) -> int:
        """2 to 14, with the ace high."""
        return self // 4 + 2

    @property
    def suit(self) -> str:
        """One of `c`, `d`, `h` and `s`."""
        return SUIT_NAMES[self % 4]

    def __repr__(self) -> str:
        return RANK_NAMES[self // 4] + self.suit

    __str__ = __repr__


DECK = tuple(Card(code) for code in range(52))
_BY_NAME = {str(card).lower(): card for card in DECK}

Cards = str | Iterable[int]
"""Cards as text, such as `"AsKd"`, or as `Card`s or their codes."""


def to_cards(cards: Cards) -> tuple[Card, ...]:
    """Read cards.

    Args:
        cards: Text such as `"AsKd"`, in any letter case and spacing, or card codes from 0 to 51.

    Returns:
        The cards in the order given.

    Raises:
        NotationError: If a card is unknown or repeated.
    """
    found = tuple(_read_names(cards) if isinstance(cards, str) else map(_from_code, cards))
    if len(set(found)) < len(found):
        repeated = next(card for card in found if found.count(card) > 1)
        raise NotationError(f"the card {repeated} appears twice")
    return found


def _read_names(text: str) -> Iterable[Card]:
    packed = "".join(text.split())
    for start in range(0, len(packed), 2):
        name = packed[start : start + 2]
        if name.lower() not in _BY_NAME:
            hint = "a ten is written T" if name == "10" else f"ranks are {RANK_NAMES} and suits {SUIT_NAMES}"
            raise NotationError(f"{name!r} is not a card: {hint}")
        yield _BY_NAME[name.lower()]


def _from_code(code: int) -> Card:
    if not 0 <= code < len(DECK):
        raise NotationError(f"{code} is not a card: codes run from 0 to 51")
    return DECK[code]
