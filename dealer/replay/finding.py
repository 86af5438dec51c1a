"""Finds the one hand that `replay` is asked for, among the logs of a run or anyone's hand histories."""

from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from functools import partial
from io import BytesIO
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pokerdojo.analysis.hands.rows import SeatingNumbers, hand_number
from pokerdojo.analysis.hands.search import unknown_player
from pokerdojo.analysis.logs import Batch, ReadFindings, in_file_order, read_batches
from pokerdojo.analysis.logs.batch import DECIMALS, clean_name
from pokerdojo.analysis.logs.files import find_logs
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.replay.logged_hand import LoggedHand, RunNote, SeatedHand, hand_at_fault, last_fault_in
from pokerdojo.dealer.replay.tournament_logs import find_tournament_hand
from pokerdojo.engine_c.game.hand import MAX_HANDS
from pokerdojo.engine_c.game.notation import format_chips
from pokerdojo.protocol.acpc.gamedef import parse_game
from pokerdojo.protocol.acpc.log import FaultNote, SeatingNote, TournamentsNote, parse_note, replay_command
from pokerdojo.protocol.acpc.log_reading import built_in_name
from pokerdojo.protocol.games import GameLike
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.reading import read_blocks
from pokerdojo.runtime.wording import counted

_MOST_SUGGESTED = 6


@dataclass(frozen=True, kw_only=True)
class HandAddress:
    """Names a hand. What is None may be anything, as long as only one hand fits.

    Attributes:
        run: A run's folder, a folder within it, or any log or folder of logs.
        hand: The hand's number or name.
        seating: The seating, from 1, as `pokerdojo hands` gives it.
        repeat: The repeat, from 1.
        player: A player in the hand.
        opponents: Other players in the hand, which choose a league's table.
        game: The game of the ACPC logs, in place of the one that they name.
        stack: Replaces every player's stack.
    """

    run: Path
    hand: str
    seating: int | None = None
    repeat: int | None = None
    player: str | None = None
    opponents: tuple[str, ...] = ()
    game: GameLike | None = None
    stack: int | None = None

    @property
    def label(self) -> int | str:
        return hand_number(self.hand)

    @property
    def names(self) -> list[str]:
        return [clean_name(name) for name in (self.player, *self.opponents) if name is not None]


class _Found(NamedTuple):
    batch: Batch
    """It holds only that hand."""
    seating: int


def find_hand(address: HandAddress) -> LoggedHand:
    """The hand at `address`.

    Raises:
        InputError: No hand fits, or several do, or the rules refuse the hand.
    """
    files = find_logs([address.run], ReadFindings())
    if not all(file.path.is_file() for file in files):
        raise InputError(f"{address.run} is not an ordinary file; replay reads a log twice, so save it first")
    notes = {file.path: _opening_note(file.path) for file in files}
    # A seat's own log names only its player, so it cannot be chosen by its note.
    dealers_logs = {path: note for path, note in notes.items() if note and note.seed}
    if len(dealers_logs) < len(notes):
        return _find_in(list(notes), address, None)
    path = _choose_log(dealers_logs, address) if address.run.is_dir() else address.run
    note = dealers_logs[path]
    if isinstance(note, TournamentsNote):
        return find_tournament_hand(_choose_log({path: note}, address), note, address.label)
    return _find_in([path], address, note)


def _opening_note(path: Path) -> RunNote | None:
    """The note among the comments at the top of a log."""
    with suppress(InputError), closing(read_blocks(path)) as blocks:  # the reader says what is wrong with such a file
        lines = takewhile(lambda line: line.startswith(b"#"), BytesIO(next(blocks, b"")))
        return next((note for line in lines if isinstance(note := parse_note(line.decode()), RunNote)), None)
    return None


def _choose_log(logs: dict[Path, RunNote], address: HandAddress) -> Path:
    """The one log of the dealer's that fits, going by the notes alone, since a run may hold thousands."""
    everyone = list(dict.fromkeys(clean_name(name) for note in logs.values() for name in note.players))
    for name in address.names:
        if name not in everyone:
            raise InputError(unknown_player(name, everyone))
    fitting = {path: note for path, note in logs.items() if set(address.names) <= set(map(clean_name, note.players))}
    if not fitting:
        raise InputError(f"no table in {address.run} has {' and '.join(address.names)}")
    for what, wanted in (("seating", address.seating), ("repeat", address.repeat)):
        numbers = {path: getattr(note, what, 0) + 1 for path, note in fitting.items()}
        fitting = {path: note for path, note in fitting.items() if wanted in (None, numbers[path])}
        if not fitting:
            raise InputError(f"{address.run} has no {what} {wanted}; it has {_span(sorted(numbers.values()), what)}")
    if len(fitting) > 1:
        differing: dict[str, set[object]] = {
            "--seating": {note.seating for note in fitting.values()},
            "--repeat": {getattr(note, "repeat", 0) for note in fitting.values()},
            "--opponent": {frozenset(note.players) for note in fitting.values()},
        }
        options = [option for option, values in differing.items() if len(values) > 1]
        raise _ambiguous(address, options, [replay_command(path, address.hand, address.player) for path in fitting])
    return next(iter(fitting))


def _span(numbers: list[int], noun: str) -> str:
    return f"only {noun} {numbers[0]}" if numbers[0] == numbers[-1] else f"{noun}s {numbers[0]} to {numbers[-1]}"


def _ambiguous(address: HandAddress, options: list[str], commands: list[str]) -> InputError:
    advice = f"add {' and '.join(options)}, or use" if options else "use"
    error = InputError(f"{len(commands):,} hands in {address.run} may be meant; {advice} one of these:")
    for command in commands[:_MOST_SUGGESTED]:
        error.add_note(f"  {command}")
    if len(commands) > _MOST_SUGGESTED:
        error.add_note(f"  and {len(commands) - _MOST_SUGGESTED:,} more")
    return error


def _find_in(paths: list[Path], address: HandAddress, note: SeatingNote | None) -> LoggedHand:
    """`note` is given if `paths` is one log of the dealer's."""
    findings, seatings, found, hands = ReadFindings(), SeatingNumbers(), list[_Found](), 0
    example = ""
    try:
        for batch in read_batches(paths, game=address.game, stack=address.stack, findings=findings):
            seating, repeat = seatings.of(batch.source), batch.source.note.repeat + 1 if batch.source.note else 1
            if address.seating in (None, seating) and address.repeat in (None, repeat):
                hands, example = hands + len(batch), example or f", such as hand {batch.label(0)}"
                found += [_Found(batch[row : row + 1], seating) for row in _rows_labelled(batch, address)]
    except InputError:
        if not (note and findings.faults):  # a fault in the first hand leaves a log without hands
            raise
    seated = [each for each in found if set(address.names) <= set(each.batch.names)]
    if len(seated) > 1:
        commands = [
            replay_command(address.run, address.hand, address.player, "--seating", str(each.seating))
            if each.batch.source.note is None
            else replay_command(each.batch.source.path, address.hand, address.player)
            for each in seated
        ]
        raise _ambiguous(address, ["--seating"] * (len({each.seating for each in seated}) > 1), commands)
    if seated:
        return _logged(seated[0], address, findings)
    if found:
        missing = next(name for name in address.names if name not in found[0].batch.names)
        raise InputError(f"in hand {address.hand}: {unknown_player(missing, found[0].batch.names)}")
    faults = [fault.note for fault in findings.faults]
    if note and address.seating in (None, note.seating + 1) and (fault := last_fault_in(address.label, faults)):
        return _unfinished(paths[0], note, fault, faults, address)
    where = f"seating {address.seating} of {address.run}" if address.seating else str(address.run)
    raise InputError(f"there is no hand {address.hand} in {where}, which has {counted(hands, 'hand')}{example}")


def _rows_labelled(batch: Batch, address: HandAddress) -> list[int]:
    label = address.label
    if batch.labels is not None:
        return np.flatnonzero(batch.labels == address.hand).tolist()
    is_number = isinstance(label, int) and label <= MAX_HANDS
    return np.flatnonzero(batch.records.numbers == label).tolist() if is_number else []


def _logged(found: _Found, address: HandAddress, findings: ReadFindings) -> LoggedHand:
    batch, source, records = found.batch, found.batch.source, found.batch.records
    hand, table = records.hand(0), records.game_at(0)
    if hand is None:
        objection = batch.objections.get(int(records.lines[0])) or records.disagreement(0, batch.chip)
        raise InputError(f"the rules of {table.name} refuse the hand at {batch.where(0)}: {objection}")
    return LoggedHand(
        path=source.path,
        seating=found.seating,
        label=address.label,
        game=table,
        table=table,
        hand=hand,
        names=batch.lineup(0),
        seats=_seats(hand.number, table.players),
        values=tuple(np.round(records.values[0] * batch.chip, DECIMALS).tolist()),
        chip=batch.chip,
        remarks=tuple(_remarks(batch)),
        note=source.note,
        faults=[fault.note for fault in findings.faults if fault.path == source.path],
        earlier_hands=partial(_hands_between, source.path, source.line, int(records.lines[0]), address),
    )


def _remarks(batch: Batch) -> Iterator[str]:
    records = batch.records
    if records.runs[0] > 1:
        yield f"The board was dealt {records.runs[0]} times. Only the first is shown."
    if records.cashed_out[0]:
        yield "A player cashed out, so the results do not follow from the cards."
    for position, name in enumerate(batch.lineup(0)):
        if records.mucked[0] >> position & 1:
            yield f"{name} mucked."
    if records.rakes[0]:
        yield f"The rake was {format_chips(records.rakes[0] * batch.chip)}."
    if records.misvalued[0]:
        yield f"The rules disagree with the log: {records.disagreement(0, batch.chip)}."


def _unfinished(
    path: Path, note: SeatingNote, fault: FaultNote, faults: list[FaultNote], address: HandAddress
) -> LoggedHand:
    """The hand in which a fault stopped the match. The log has no line for it."""
    game = parse_game(note.game, source=f"the game noted in {path}")
    game = replace(game, name=built_in_name(game) or game.name)
    orders, seats = MatchConfig(game, 1, 0).seatings, _seats(fault.hand, game.players)
    if not 0 <= note.seating < len(orders) or len(note.players) != game.players:
        raise InputError(f"the note of the seating in {path} does not fit its game")
    return LoggedHand(
        path=path,
        seating=note.seating + 1,
        label=fault.hand,
        game=game,
        table=game,
        hand=hand_at_fault(fault, game),
        names=tuple(clean_name(note.players[orders[note.seating][seat]]) for seat in seats),
        seats=seats,
        values=None,
        note=note,
        faults=faults,
        earlier_hands=partial(_hands_between, path, 1, None, address) if fault.hand else lambda: iter(()),
    )


def _seats(number: int, players: int) -> tuple[int, ...]:
    """The dealer moves every seat on by one position with each hand."""
    return tuple((position + number) % players for position in range(players))


def _hands_between(path: Path, first_line: int, end_line: int | None, address: HandAddress) -> Iterator[SeatedHand]:
    batches = read_batches(path, game=address.game, stack=address.stack, findings=ReadFindings())
    for batch, row in in_file_order(batches):
        line = batch.records.lines[row]
        if end_line is not None and line >= end_line:
            return
        if line >= first_line and (hand := batch.records.hand(row)):
            yield SeatedHand(hand, batch.lineup(row))
