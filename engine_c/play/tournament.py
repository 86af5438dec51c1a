"""The structure of a sit-and-go, and series of them played or replayed in C."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

from pokerdojo.engine_c.cards.cards import NotationError
from pokerdojo.engine_c.game import notation
from pokerdojo.engine_c.game.game import UNBOUNDED, Game, check_setting, sit_and_go_game
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy, callback_error
from pokerdojo.runtime.errors import InputError

_LOG_BYTES = 1 << 22
_MOST_HANDS = 1_000_000


class Level(NamedTuple):
    """Every player pays the ante. The last level lasts to the end, whatever its `hands`."""

    small_blind: int
    big_blind: int
    ante: int = 0
    hands: int = 10

    def __str__(self) -> str:
        return f"{self.small_blind}/{self.big_blind}" + (f"/{self.ante}" if self.ante else "")


@dataclass(frozen=True)
class Structure:
    """`stacks` is by seat and `payouts` by place. After `most_hands`, those left are placed by their chips."""

    stacks: tuple[int, ...]
    levels: tuple[Level, ...]
    payouts: tuple[float, ...]
    most_hands: int

    def __post_init__(self) -> None:
        check_setting("players", self.seats)
        for stack in self.stacks:
            check_setting("stacks", stack)
        if sum(self.stacks) > UNBOUNDED:
            raise InputError(f"the stacks may add up to {UNBOUNDED:,} at most, not {sum(self.stacks):,}")
        if not 1 <= len(self.levels) <= lib.PD_MAX_LEVELS:
            raise InputError(f"a tournament has 1 to {lib.PD_MAX_LEVELS} levels, not {len(self.levels)}")
        for number, level in enumerate(self.levels, 1):
            check_setting("antes", level.ante)
            check_setting("blinds", level.big_blind)
            if not 0 <= level.small_blind <= level.big_blind > 0:
                raise InputError(f"level {number} is {level}; it needs a big blind, and a small blind no larger")
            if not 1 <= level.hands <= _MOST_HANDS:
                raise InputError(f"a level lasts 1 to {_MOST_HANDS:,} hands, not {level.hands:,}")
        if not 1 <= self.most_hands <= _MOST_HANDS:
            raise InputError(f"the most hands in a tournament must be 1 to {_MOST_HANDS:,}, not {self.most_hands:,}")
        if len(self.payouts) > self.seats:
            raise InputError(f"there are {len(self.payouts)} payouts, but only {self.seats} places")
        if not (all(0 <= prize <= 1e15 for prize in self.payouts) and math.fsum(self.payouts) > 0):
            raise InputError("payouts must be amounts from 0 to 1e15, and not all zero")

    @property
    def seats(self) -> int:
        return len(self.stacks)

    @cached_property
    def game(self) -> Game:
        """What bots are set up for: the full table at the first blinds. Each hand's view has that hand's own."""
        return sit_and_go_game(self.stacks, *self.levels[0][:2])


class Finished(NamedTuple):
    """`places` has a row of bytes for each tournament that ended, by seat. `log` may stop part of the way into one."""

    tournaments: int
    places: bytes
    log: bytes


def _new_series(structure: Structure, names: Sequence[Any]) -> Any:
    ends = accumulate(level.hands for level in structure.levels)
    levels = [(*level[:3], end) for level, end in zip(structure.levels, ends, strict=True)]
    described = structure.seats, len(levels), structure.stacks, structure.most_hands, levels
    return ffi.new("pd_series *", {"structure": described, "names": names, "only_seat": -1})


def _c_names(names: Sequence[str] | None, seats: int) -> list[Any]:
    if names is not None and len(names) != seats:
        raise InputError(f"{seats} seats need {seats} names, not {len(names)}")
    return [ffi.new("char[]", name.encode("utf-8", "surrogateescape")) for name in names or ()]


class TournamentSeries:
    """Seats that play the tournaments of one 64-bit `deal_key`, from number `first` on. `names` asks for a log.

    With `only_seat`, each is left once that seat's place is known, and those still in have place 0.
    """

    def __init__(
        self,
        structure: Structure,
        policies: Sequence[Policy],
        keys: Sequence[int],
        deal_key: int,
        *,
        names: Sequence[str] | None = None,
        first: int = 0,
        first_hand: int = 0,
        only_seat: int | None = None,
    ) -> None:
        if not len(policies) == len(keys) == structure.seats or only_seat not in (None, *range(structure.seats)):
            raise InputError(f"the tournament has {structure.seats} seats, and each needs a player")
        self._policies = tuple(policies)
        self._error: BaseException | None = None
        self._names = _c_names(names, structure.seats)
        self._series = series = _new_series(structure, self._names)
        self._log = ffi.new("char[]", _LOG_BYTES + lib.pd_tournament_log_room(series)) if names else None
        series.deal_key, series.number, series.hand = deal_key, first, first_hand
        series.only_seat = -1 if only_seat is None else only_seat
        game = structure.game
        for seat, (policy, key) in enumerate(zip(policies, keys, strict=True)):
            policy.check_game(game)
            series.seats[seat] = policy._struct[0], key

    @property
    def number(self) -> int:
        """Of the tournament under way, or next to begin."""
        return int(self._series.number)

    @property
    def next_hand(self) -> int:
        return int(self._series.hand)

    def play(self, most: int) -> Finished:
        """When a policy raises, what was played before it is returned first, and the next call raises."""
        if self._error:
            raise self._error
        series, log = self._series, self._log
        places = ffi.new("uint8_t[]", most * series.structure.seats)
        ended = lib.pd_play_tournaments(series, most, places, log or ffi.NULL, len(log) if log else 0)
        if series.abandoned:
            self._error = callback_error()
        rows = ffi.buffer(places)[: ended * series.structure.seats]
        return Finished(ended, rows, ffi.unpack(log, series.log_size) if log else b"")


class Replay:
    """Follows a logged series through the rules, hand by hand. `names` is by seat."""

    def __init__(self, structure: Structure, names: Sequence[str]) -> None:
        self._names = _c_names(names, structure.seats)
        self._series = _new_series(structure, self._names)
        self._lines = ffi.new("char[]", lib.pd_tournament_log_room(self._series))
        self._cursor = ffi.new("pd_cursor *")

    @property
    def under_way(self) -> bool:
        return bool(self._series.under_way)

    @property
    def places(self) -> bytes:
        return bytes(self._series.current.place[0 : self._series.structure.seats])

    def begin(self, number: int, first_hand: int, button: int) -> None:
        if not (0 <= button < self._series.structure.seats and 0 <= number < 2**32 and 0 <= first_hand < 2**32):
            raise NotationError("its tournament, hand or seats are out of range")
        self._series.number, self._series.hand = number, first_hand
        lib.pd_begin_tournament(self._series, button)

    def hand(self, betting_and_cards: bytes) -> bytes:
        """The lines that a log must have for the next hand, if it went this way."""
        if not self._series.under_way:
            raise NotationError("no tournament is under way")
        cursor, start = self._cursor, ffi.from_buffer(betting_and_cards)
        cursor.at, cursor.end = start, start + len(start)
        fault = lib.pd_replay_tournament_hand(self._series, cursor, self._lines)
        if fault == lib.PD_NOT_A_STATE:
            raise NotationError("the hand is unfinished, or lacks the cards that decide it")
        if fault:
            raise NotationError(notation.fault_in_words(fault, betting_and_cards[cursor.at - start :]))
        lines: bytes = ffi.unpack(self._lines, self._series.log_size)
        return lines
