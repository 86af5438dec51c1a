"""Finds a hand in a log of tournaments, where a table line before each hand gives its seats, stacks and blinds."""

from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from pokerdojo.analysis.logs.batch import clean_name
from pokerdojo.dealer.replay.logged_hand import LoggedHand, SeatedHand, hand_at_fault, last_fault_in
from pokerdojo.engine_c.game.game import TournamentGame
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.protocol.acpc.log import FaultNote, TournamentsNote, parse_note
from pokerdojo.protocol.acpc.table_line import TABLE_MARK, read_table_line
from pokerdojo.protocol.structure import load_structure
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.reading import read_blocks


class _HandLines(NamedTuple):
    """A hand's two lines, which are parsed only if the hand is wanted."""

    number: int
    table_line: bytes
    state_line: bytes

    def parse(self, note: TournamentsNote) -> tuple[TournamentGame, SeatedHand]:
        table = read_table_line(self.table_line)
        betting, cards = self.state_line.decode().split(":")[2:4]
        return table, SeatedHand(Hand(table, betting, cards, self.number), _names(note, table.seats))


def find_tournament_hand(path: Path, note: TournamentsNote, number: int | str) -> LoggedHand:
    """Hand `number` of a seating, whose hands are numbered through all its tournaments.

    Raises:
        InputError: The log has no such hand.
    """
    faults, found, last = [], None, None
    for item in _read(path):
        if isinstance(item, FaultNote):
            faults.append(item)
        else:
            found, last = item if item.number == number else found, item.number
    game = load_structure(**note.structure).game
    table, hand, seats = game, None, tuple(range(len(note.players)))
    if found:
        table, (hand, _) = found.parse(note)
        seats = table.seats
    elif not (fault := last_fault_in(number, faults)):
        hands = "no hand" if last is None else f"hands 0 to {last:,}"
        raise InputError(f"there is no hand {number} in {path}, which has {hands}")
    elif fault.table:
        table = read_table_line(fault.table.encode())
        hand, seats = hand_at_fault(fault, table), table.seats

    def earlier_hands() -> Iterator[SeatedHand]:
        for item in _read(path):
            if isinstance(item, _HandLines):
                if item.number == number:
                    return
                yield item.parse(note)[1]

    return LoggedHand(
        path=path,
        seating=note.seating + 1,
        label=number,
        game=game,
        table=table,
        hand=hand,
        names=_names(note, seats),
        seats=seats,
        values=hand.payoffs if hand and found else None,
        note=note,
        faults=faults,
        earlier_hands=earlier_hands,
    )


def _names(note: TournamentsNote, seats: tuple[int, ...]) -> tuple[str, ...]:
    return tuple(clean_name(note.players[(seat + note.seating) % len(note.players)]) for seat in seats)


def _read(path: Path) -> Iterator[_HandLines | FaultNote]:
    table_line = b""
    with closing(read_blocks(path)) as blocks:
        for line in (line for block in blocks for line in block.splitlines()):
            if line.startswith(TABLE_MARK):
                table_line = line
            elif line.startswith(b"STATE:"):
                _, number, *others = line.split(b":")
                if number.isdigit() and len(others) == len(["betting", "cards", "values", "names"]):
                    yield _HandLines(int(number), table_line, line)
            elif isinstance(note := parse_note(line.decode()), FaultNote):
                yield note
