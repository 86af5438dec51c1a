"""One hand of a log, with what is needed to seat a bot at it again."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.protocol.acpc.log import FaultNote, SeatingNote, TournamentsNote

RunNote = SeatingNote | TournamentsNote


class SeatedHand(NamedTuple):
    """A hand, and the name of the player in each position."""

    hand: Hand
    names: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class LoggedHand:
    """A hand as its log has it. If a fault stopped the run in this hand, it goes only as far as the fault's state.

    Attributes:
        path: The log.
        seating: The seating, from 1.
        label: The hand's number or name in the log.
        game: The game that a bot is started for.
        table: The game with this hand's players, stacks and blinds.
        hand: The hand, or None if the log has only a fault without a state, such as a failure to start.
        names: The player in each position.
        seats: The seat of each position, from which a bot's random stream was derived.
        values: What each position won, in the log's amounts; None if the hand was not finished.
        chip: What one of the engine's chips is in the log's amounts.
        remarks: Sentences on why the values may not follow from the cards and the betting alone.
        note: What pokerdojo's dealer noted of the run, if the log is its own.
        faults: All the faults in the log.
        earlier_hands: Reads the log again, and yields the hands of the same match that came before this one.
    """

    path: Path
    seating: int
    label: int | str
    game: Game
    table: Game
    hand: Hand | None
    names: tuple[str, ...]
    seats: tuple[int, ...]
    values: tuple[float, ...] | None
    chip: float = 1.0
    remarks: tuple[str, ...] = ()
    note: RunNote | None
    faults: list[FaultNote]
    earlier_hands: Callable[[], Iterator[SeatedHand]]

    @property
    def own_faults(self) -> list[FaultNote]:
        """The faults in this hand."""
        return [fault for fault in self.faults if fault.hand == self.label]


def last_fault_in(number: int | str, faults: Iterable[FaultNote]) -> FaultNote | None:
    return next((fault for fault in reversed(list(faults)) if fault.hand == number), None)


def hand_at_fault(fault: FaultNote, game: Game) -> Hand | None:
    """The hand as far as the fault's state shows it. A bot that failed over its earlier hands has no state in it."""
    fields = fault.state.split(":")
    if len(fields) != len(["MATCHSTATE", "position", "hand", "betting", "cards"]) or fields[2] != str(fault.hand):
        return None
    return Hand(game, fields[3], fields[4], fault.hand)
