"""Which players of which hands are wanted. A filter is applied to a whole batch at a time, on its arrays."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from math import isfinite

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.logs import Batch
from pokerdojo.analysis.logs.batch import DECIMALS, clean_name
from pokerdojo.analysis.summary.style import MADE_HANDS, POSITION_ORDER, ROUNDS, position_names
from pokerdojo.engine_c.cards.cards import DECK
from pokerdojo.engine_c.cards.ranges import HOLDING_CARDS, Range
from pokerdojo.engine_c.game.records import MOST_PLAYERS, NO_CARD
from pokerdojo.engine_c.statistics.endings import find_endings
from pokerdojo.runtime.errors import InputError, unknown_name

_SIGNS = {"won": 1, "lost": -1, "tied": 0}
_BUTTON = "BTN"
_SINGLE_CARDS = re.compile(r"[2-9tjqka][cdhs]?(,[2-9tjqka][cdhs]?)*")


@dataclass(frozen=True, kw_only=True)
class HandFilter:
    """The conditions that a player's part in a hand must all meet. One that is left out holds for every hand.

    Args:
        player: The player's name, or several of which any will do.
        opponent: The name of another player at the table.
        position: A number from 0, or a name such as `SB`, `BB` or `BTN`. Heads-up, the button is also a blind.
        last_round: `preflop`, `flop`, `turn`, `river` or a number from 0: where it folded, or else the hand ended.
        result: `won`, `lost` or `tied`, as its chips are above, below or exactly zero.
        showdown: Whether it went to a showdown.
        made_hand: What it held in its last round, such as `pair` or `full house`.
        min_pot: The smallest pot: in the log's own amounts, or in big blinds if written like `"20bb"`.
        max_pot: The largest pot, likewise.
        hole: A `Range` or its notation, such as `"TT+,AKs"`, in which the hole cards have any weight. In a game with
            one hole card, it is ranks or cards, such as `"K,As"`. Unknown cards never match.
    """

    player: str | Sequence[str] = ()
    opponent: str | None = None
    position: int | str | None = None
    last_round: int | str | None = None
    result: str | None = None
    showdown: bool | None = None
    made_hand: str | None = None
    min_pot: float | str | None = None
    max_pot: float | str | None = None
    hole: Range | str | None = None


class BatchFilter:
    """A `HandFilter`, checked and made ready for batches.

    Raises:
        InputError: A condition cannot be read.
    """

    def __init__(self, where: HandFilter) -> None:
        players = [where.player] if isinstance(where.player, str) else where.player
        self._players = list(map(clean_name, players))
        self._opponents = [] if where.opponent is None else [clean_name(where.opponent)]
        self.names = self._players + self._opponents
        """Every name that the filter asks for."""
        self._position = None if where.position is None else _read_position(str(where.position))
        self._last_round = None if where.last_round is None else _read_round(str(where.last_round))
        self._sign = None if where.result is None else _SIGNS[_choose("result", where.result, list(_SIGNS))]
        self._showdown = where.showdown
        made_hand = where.made_hand
        self._made_hand = None if made_hand is None else MADE_HANDS.index(_choose("made hand", made_hand, MADE_HANDS))
        self._min_pot, self._max_pot = (None if at is None else _read_pot(at) for at in (where.min_pot, where.max_pot))
        self._holes = None if where.hole is None else _read_holes(where.hole)

    def matches(self, batch: Batch) -> NDArray[np.bool_]:
        """For each row and position, whether it meets every condition."""
        records = batch.records
        wanted = np.ones(records.values.shape, bool)
        if self._players:
            wanted &= _is_among(batch, self._players)
        if self._opponents:
            is_opponent = _is_among(batch, self._opponents)
            wanted &= is_opponent.sum(axis=1, keepdims=True) > is_opponent
        if self._position is not None:
            wanted &= self._at_position(batch)
        if self._sign is not None:
            wanted &= np.sign(records.values) == self._sign
        for bound, compare in ((self._min_pot, np.greater_equal), (self._max_pot, np.less_equal)):
            if bound:
                size, in_big_blinds = bound
                pots = np.round(records.pots * (1 / batch.game.big_blind if in_big_blinds else batch.chip), DECIMALS)
                wanted &= (compare(pots, size) & records.replayable)[:, None]
        if self._holes is not None:
            wanted &= _hold(batch, self._holes)
        conditions = self._last_round, self._made_hand, self._showdown
        if any(condition is not None for condition in conditions):
            rows = np.flatnonzero(wanted.any(axis=1))  # only these need to be replayed
            for values, condition in zip(find_endings(records[rows]), conditions, strict=True):
                if condition is not None:
                    wanted[rows] &= (values == condition) & records.replayable[rows, None]
        return wanted

    def _at_position(self, batch: Batch) -> NDArray[np.bool_]:
        names = position_names(batch.game)
        wanted = len(names) - 1 if self._position == _BUTTON else self._position
        return np.array([wanted in (position, name) for position, name in enumerate(names)])


def _is_among(batch: Batch, names: list[str]) -> NDArray[np.bool_]:
    return np.array([name in names for name in batch.names])[batch.players]


def _hold(batch: Batch, holes: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """`holes` has an axis for each hole card, and is indexed by card codes."""
    if holes.ndim != batch.game.hole_cards:
        examples = {1: "ranks or cards, such as K,As", 2: "a range, such as TT+,AKs"}
        if batch.game.hole_cards not in examples:
            raise InputError(f"hole cards cannot be filtered in {batch.game.name}, where a player holds more than two")
        raise InputError(f"to filter the hole cards of {batch.game.name}, give {examples[batch.game.hole_cards]}")
    held: NDArray[np.bool_] = holes[tuple(np.moveaxis(batch.records.holes, -1, 0))]
    return held


def _choose(what: str, text: str, choices: Sequence[str]) -> str:
    """The choice that `text` spells, whatever its letter case, blanks and hyphens."""
    by_spelling = {re.sub("[ _-]", "", choice.lower()): choice for choice in choices}
    if found := by_spelling.get(re.sub("[ _-]", "", text.lower())):
        return found
    raise InputError(unknown_name(what, text, choices))


def _read_number(what: str, text: str, count: int) -> int | None:
    if not re.fullmatch("-?[0-9]{1,9}", text):
        return None
    if not 0 <= int(text) < count:
        raise InputError(f"the number of a {what} is 0 to {count - 1}, not {text}")
    return int(text)


def _read_position(text: str) -> int | str:
    number = _read_number("position", text, MOST_PLAYERS)
    return number if number is not None else _choose("position", re.sub("(?i)^button$", _BUTTON, text), POSITION_ORDER)


def _read_round(text: str) -> int:
    number = _read_number("round", text, len(ROUNDS))
    return number if number is not None else ROUNDS.index(_choose("round", text, ROUNDS))


def _read_pot(size: float | str) -> tuple[float, bool]:
    """The size, and whether it is in big blinds."""
    text = str(size).strip().lower()
    try:
        amount = float(text.removesuffix("bb"))
    except ValueError:
        amount = -1
    if not (isfinite(amount) and amount >= 0):
        raise InputError(f"a pot is an amount such as 200, or big blinds such as 20bb, not {size!r}")
    return amount, text.endswith("bb")


def _read_holes(hole: Range | str) -> NDArray[np.bool_]:
    if isinstance(hole, str) and _SINGLE_CARDS.fullmatch(text := hole.lower().replace(" ", "")):
        wanted = np.zeros(NO_CARD + 1, bool)
        wanted[: len(DECK)] = [str(card).lower().startswith(tuple(text.split(","))) for card in DECK]
        return wanted
    high, low = HOLDING_CARDS[Range(hole).weights > 0].T
    wanted = np.zeros((NO_CARD + 1, NO_CARD + 1), bool)
    wanted[high, low] = wanted[low, high] = True
    return wanted
