"""The rows of the table by hand and of the table by decision, and how they are made from batches."""

from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.hands.steps import steps_of
from pokerdojo.analysis.logs import Batch, Source
from pokerdojo.analysis.logs.batch import DECIMALS
from pokerdojo.analysis.summary.style import MADE_HANDS, ROUNDS, position_names
from pokerdojo.engine_c.cards.cards import DECK
from pokerdojo.engine_c.game.records import NO_CARD
from pokerdojo.engine_c.statistics.endings import find_endings

_LONGEST_NUMBER = 15  # digits; JSON readers and spreadsheets round longer ones
_CARD_NAMES = np.array([*map(str, DECK), *[""] * (NO_CARD + 1 - len(DECK))], "U2")
# The index -1, which stands for unknown, picks the None at the end.
_ROUND_NAMES, _MADE_HAND_NAMES = (np.array([*names, None], object) for names in (ROUNDS, MADE_HANDS))


class HandRow(NamedTuple):
    """One player's part in one hand. Amounts are in the log's own units, such as chips or dollars.

    Attributes:
        seating: The seating, from 1, as in `seating-1.log`. Other people's logs are numbered in the order read.
        hand: The hand's number in its log. It is text if a hand history gives it a name, or over 15 digits.
        player: The player's name.
        position: Its position, from 0 at the left of the button.
        position_name: Such as `SB`, `BB` or `BTN`.
        hole: Its hole cards, such as `AsKd`; empty if they are unknown.
        board: All the board cards that were dealt, such as `Kd9s4cJh`.
        betting: The whole hand in ACPC notation. In a hand history, sizes count its smallest unit, such as cents.
        chips: What the player won, as recorded.
        big_blinds: The same in big blinds.
        pot: All that was put in, less any bet that nobody called.
        last_round: `preflop`, `flop`, `turn` or `river`: where the player folded, or else where the hand ended.
        showdown: Whether the player went to a showdown.
        made_hand: What it held in its last round, such as `two pair`; None before the flop, or if a card is unknown.
        opponents: The other players' names by position, with `|` between them.
        repeat: Which repeat of the match it is, from 1.
        log: The file.
        line: The line of the file at which the hand starts.

    If the rules refuse the hand's betting or cards, `pot`, `last_round` and `made_hand` are None.
    """

    seating: int
    hand: int | str
    player: str
    position: int
    position_name: str
    hole: str
    board: str
    betting: str
    chips: float
    big_blinds: float
    pot: float | None
    last_round: str | None
    showdown: bool
    made_hand: str | None
    opponents: str
    repeat: int
    log: str
    line: int


class DecisionRow(NamedTuple):
    """One action of one player. The fields that are not described here are those of `HandRow`.

    Attributes:
        round: `preflop`, `flop`, `turn` or `river`.
        board: The board cards that the player could see.
        betting: The actions before this one, in ACPC notation.
        pot: All that had been put in before it.
        to_call: What a call would have cost.
        stack: What the player had behind, or None if the game has no stacks or the history does not give them.
        action: `fold`, `check`, `call`, `bet` or `raise`.
        amount: What the action put in.
        chips: What the player won in the whole hand, so do not add this up over decisions.
        state: The MATCHSTATE line that the player acted on; None if its cards or the board are unknown.
    """

    seating: int
    hand: int | str
    player: str
    position: int
    position_name: str
    round: str
    hole: str
    board: str
    betting: str
    pot: float
    to_call: float
    stack: float | None
    action: str
    amount: float
    chips: float
    state: str | None
    repeat: int
    log: str
    line: int


class SeatingNumbers:
    """Gives each source its seating, from 1: the one that it notes, or else its place among those that note none."""

    def __init__(self) -> None:
        self._next_numbers = count(1)
        self._source: Source | None = None
        self._number = 0
        self._used: set[int] = set()
        self.are_reused = False

    def of(self, source: Source) -> int:
        """Call it for every batch, in the order of reading."""
        if source is not self._source:
            self._source = source
            self._number = source.note.seating + 1 if source.note else next(self._next_numbers)
            self.are_reused |= self._number in self._used or _is_one_of_several(source)
            self._used.add(self._number)
        return self._number


def _is_one_of_several(source: Source) -> bool:
    """Whether a log is of a repeat or of a league's table, which lies in a subfolder of its run."""
    in_subfolder = (source.path.absolute().parent.parent / "run.json").exists()
    return source.note is not None and (source.note.repeats > 1 or in_subfolder)


def hand_rows(batch: Batch, seating: int, rows: NDArray[np.intp], positions: NDArray[np.intp]) -> list[HandRow]:
    """A row of the table for each pair of a row of the batch and a position. They are built a column at a time."""
    records, source, size = batch.records[rows], batch.source, len(rows)
    each = np.arange(size), positions
    endings, values = find_endings(records), records.values[each]
    numbers = records.numbers.tolist() if batch.labels is None else list(map(hand_number, batch.labels[rows]))
    seats = list(zip(batch.seating[rows].tolist(), positions.tolist(), strict=True))
    opponents = {(n, at): "|".join(batch.lineups[n][:at] + batch.lineups[n][at + 1 :]) for n, at in set(seats)}
    columns: list[list[Any]] = [
        [seating] * size,
        numbers,
        np.array(batch.names, object)[batch.players[rows, positions]].tolist(),
        positions.tolist(),
        np.array(position_names(batch.game), object)[positions].tolist(),
        _card_names(records.holes[each]),
        _card_names(records.boards),
        records.bettings(),
        np.round(values * batch.chip, DECIMALS).tolist(),
        np.round(values / batch.game.big_blind, DECIMALS).tolist(),
        np.where(records.replayable, np.round(records.pots * float(batch.chip), DECIMALS), np.array(None)).tolist(),
        _ROUND_NAMES[endings.last_round[each]].tolist(),
        endings.showdown[each].tolist(),
        _MADE_HAND_NAMES[endings.made_hand[each]].tolist(),
        [opponents[seat] for seat in seats],
        [source.note.repeat + 1 if source.note else 1] * size,
        [str(source.path)] * size,
        records.lines.tolist(),
    ]
    return list(map(HandRow._make, zip(*columns, strict=True)))


def decision_rows(batch: Batch, row: int, players: list[HandRow]) -> Iterator[DecisionRow]:
    """The decisions of some of one hand's players, in the order of play. There are none if the rules refuse it."""
    hand, by_position = batch.records.hand(row), {player.position: player for player in players}
    for step in steps_of(hand, batch.records.game_at(row), by_position) if hand else ():
        own = by_position[step.position]
        pot, to_call, amount = (round(chips * batch.chip, DECIMALS) for chips in (step.pot, step.to_call, step.paid))
        yield DecisionRow(
            own.seating,
            own.hand,
            own.player,
            own.position,
            own.position_name,
            ROUNDS[step.round],
            own.hole,
            step.board,
            step.betting,
            pot,
            to_call,
            None if step.stack is None else round(step.stack * batch.chip, DECIMALS),
            step.verb,
            amount,
            own.chips,
            step.state,
            own.repeat,
            own.log,
            own.line,
        )


def hand_number(label: str) -> int | str:
    """A hand's label as a number, if that loses nothing."""
    is_number = label.isascii() and label.isdigit() and len(label) <= _LONGEST_NUMBER and str(int(label)) == label
    return int(label) if is_number else label


def _card_names(codes: NDArray[np.uint8]) -> list[str]:
    """Each row of card codes as one string, without the unknown cards."""
    if not codes.shape[1]:
        return [""] * len(codes)
    # Numpy pads short strings with NUL and strips it from the end, so the unknown cards are moved there.
    known_first = np.take_along_axis(codes, np.argsort(codes == NO_CARD, axis=1, kind="stable"), axis=1)
    names: list[str] = np.ascontiguousarray(_CARD_NAMES[known_first]).view(f"U{2 * codes.shape[1]}").ravel().tolist()
    return names
