"""What the parsers of hand histories share."""

from typing import NamedTuple

from pokerdojo.runtime.errors import InputError

LONGEST_HAND = 1 << 16
CURRENCIES = {"$": "USD", "€": "EUR", "£": "GBP", "₹": "INR"}
"""The ISO 4217 code that a symbol is taken for, when a history gives no code."""


class HandText(NamedTuple):
    """One hand's part of a file, which starts at line number `line`."""

    line: int
    text: str


class HandTooLongError(InputError):
    def __init__(self, line: int) -> None:
        super().__init__(f"line {line}: a hand is longer than {LONGEST_HAND:,} characters")
