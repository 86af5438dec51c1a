"""Recorded hands in bulk: STATE lines read and replayed in C, and held as arrays."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.notation import fault_in_words, format_chips
from pokerdojo.engine_c.native import ffi, lib

NO_CARD = int(lib.PD_NO_CARD)
MOST_PLAYERS = int(lib.PD_MAX_PLAYERS)
_MOST_ROWS = 16_384
_SHORTEST_LINE = len("STATE:0:::0|0:a|b")
_DEAL = np.dtype([("hole", "u1", (lib.PD_MAX_PLAYERS, lib.PD_MAX_HOLE)), ("board", "u1", (lib.PD_MAX_BOARD,))])
_FORMATS = {
    "double[10]": "(10,)f8",
    "double": "f8",
    "int32_t[10]": "(10,)i4",
    "uint16_t": "u2",
    "int64_t": "i8",
    "uint64_t": "u8",
    "uint32_t": "u4",
    "uint8_t": "u1",
    "_Bool": "?",
}
_MEMBERS = ffi.typeof("pd_record").fields
ROW = np.dtype(
    {
        "names": [name for name, _ in _MEMBERS],
        "formats": [_DEAL if name == "deal" else _FORMATS[member.type.cname] for name, member in _MEMBERS],
        "offsets": [member.offset for _, member in _MEMBERS],
        "itemsize": ffi.sizeof("pd_record"),
    }
)
_DAMAGE = {
    lib.PD_LOG_BAD_NUMBER: "the hand's number is not a whole number from 0 to 4294967295",
    lib.PD_LOG_MISSING_FIELD: "a field is missing from STATE:hand:betting:cards:values:names",
    lib.PD_LOG_BAD_VALUE: "a value is not a number of chips",
    lib.PD_LOG_WRONG_VALUES: "the values are not for the game's {players} players",
    lib.PD_LOG_WRONG_NAMES: "the names are not of {players} players",
}


class Records:
    """Hands of one game, a row each. Arrays are read-only, and their second axis is the position.

    The hands of a `CasinoGame` each have their own stacks, which `game_at` gives. `game` has those of one of them.

    C code takes `_struct`, a `pd_records *`, and gets each hand from `pd_replay_record`.
    """

    def __init__(self, game: Game, text: bytes, rows: NDArray[np.void]) -> None:
        self.game = game
        self._text = text
        self._rows = rows = np.ascontiguousarray(rows, ROW)
        rows.flags.writeable = False
        self.numbers: NDArray[np.uint32] = rows["number"]
        self.lines: NDArray[np.uint32] = rows["line"]
        self.values: NDArray[np.float64] = rows["values"][:, : game.players]
        """Chips won, as recorded."""
        self.holes: NDArray[np.uint8] = rows["deal"]["hole"][:, : game.players, : game.hole_cards]
        """Card codes, with `NO_CARD` for hidden ones."""
        self.boards: NDArray[np.uint8] = rows["deal"]["board"][:, : game.board_size]
        self.replayable: NDArray[np.bool_] = rows["replayable"]
        """Whether the rules accept the betting and cards. Of other rows, rely only on the values and names."""
        self.misvalued: NDArray[np.bool_] = rows["misvalued"]
        """Replayable, but the rules give other values than were recorded."""
        self.pots: NDArray[np.int64] = rows["pot"]
        """Without any bet that nobody matched."""
        self.rakes: NDArray[np.float64] = rows["rake"]
        """The chips that the house took. This and the next three are zero unless the game is a `CasinoGame`."""
        self.mucked: NDArray[np.uint16] = rows["mucked"]
        """One bit for each position that gave up its claim at the showdown."""
        self.runs: NDArray[np.uint8] = rows["runs"]
        """How many times the board was dealt. `boards` has the first."""
        self.cashed_out: NDArray[np.bool_] = rows["cashed_out"]

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, rows: slice | NDArray[Any]) -> "Records":
        return Records(self.game, self._text, self._rows[rows])

    @cached_property
    def _struct(self) -> Any:
        text, rows = ffi.from_buffer(self._text), ffi.cast("pd_record *", self._rows.ctypes.data)
        return ffi.new("pd_records *", (self.game._struct, text, rows, len(self)))

    def keys(self, of: str) -> NDArray[np.uint64]:
        """A hash of each row's `names`, `play`, `holes` or `board`. The last two are 0 where a card is unknown."""
        return self._rows[f"{of}_key"]

    def game_at(self, row: int) -> Game:
        """The game, with that hand's stacks."""
        stacks = tuple(self._rows["stack"][row, : self.game.players].tolist()) if self.runs[row] else self.game.stacks
        return self.game if stacks == self.game.stacks else replace(self.game, stacks=stacks)

    def hand(self, row: int) -> Hand | None:
        """The finished hand, or None if it is not replayable."""
        hand = Hand(self.game_at(row), number=int(self.numbers[row]))
        return hand if lib.pd_replay_record(self._struct, row % len(self), hand._betting, hand._deal) else None

    def names(self, row: int) -> list[str]:
        return [name.strip() or "_" for name in self._field(row, "names_at", "end_at").split("|")]

    def notation(self, row: int) -> tuple[str, str]:
        """The betting and the cards, as they were written."""
        betting, cards = self._field(row, "betting_at", "names_at").split(":")[:2]
        return betting.strip(), cards.strip()

    def bettings(self) -> list[str]:
        """The betting of every row, as it was written."""
        text, bounds = self._text, zip(self._rows["betting_at"].tolist(), self._rows["cards_at"].tolist(), strict=True)
        return [text[start:end].rstrip(b": \t").decode(errors="replace") for start, end in bounds]

    def disagreement(self, row: int, chip: float = 1.0) -> str:
        """How the rules disagree with a row that is misvalued or not replayable. A chip is shown as `chip`."""
        if self._rows[row]["fault"]:
            return _fault_of(self._rows[row], self._text)
        hand = self.hand(row)
        if hand is None:
            return "the betting stops before the hand is over"
        recorded = "|".join(map(format_chips, self.values[row] * chip))
        if hand.payoffs is None or self.runs[row] > 1:
            return f"no cards could give the values {recorded} after this betting"
        payoffs = "|".join(format_chips(payoff * chip) for payoff in hand.payoffs)
        rake = f", with a rake of {format_chips(self.rakes[row] * chip)}" if self.rakes[row] else ""
        return f"the values are {recorded}{rake}, but the rules give {payoffs}"

    def _field(self, row: int, start: str, end: str) -> str:
        return self._text[self._rows[start][row] : self._rows[end][row]].decode(errors="replace")


class OtherLine(NamedTuple):
    """A line that is no hand. `damage` says what is wrong with it if it set out to be one."""

    number: int
    text: str
    damage: str


class StateReader:
    """Reads a block of log lines, the first of which has the number `line`. `game` may be changed between reads."""

    def __init__(self, text: bytes, game: Game, line: int = 1) -> None:
        self.game = game
        self._text = text
        self._free_rows = np.empty(0, ROW)
        self._reader = ffi.new("pd_log_reader *")
        self._reader.text, self._reader.size, self._reader.line = ffi.from_buffer(text), len(text), line % 2**32

    @property
    def line(self) -> int:
        """The number of the next line."""
        return int(self._reader.line)

    def skip_to_next_line(self) -> int | None:
        """Pass over blank lines and plain comments. Returns the offset of what follows, or None at the end."""
        self._reader.capacity = self._reader.count = 0
        return None if lib.pd_read_log(self._reader, self.game._struct) == lib.PD_LOG_END else int(self._reader.at)

    def read(self) -> Records | OtherLine:
        """The hands up to the next line of another kind, or else that line."""
        reader = self._reader
        if not len(self._free_rows):
            self._free_rows = np.empty(min((reader.size - reader.at) // _SHORTEST_LINE + 1, _MOST_ROWS), ROW)
        reader.rows = ffi.cast("pd_record *", self._free_rows.ctypes.data)
        reader.capacity, reader.count = len(self._free_rows), 0
        stop = lib.pd_read_log(reader, self.game._struct)
        if reader.count:
            rows, self._free_rows = self._free_rows[: reader.count], self._free_rows[reader.count :]
            return Records(self.game, self._text, rows)
        if stop == lib.PD_LOG_BAD_NOTATION:
            return self._step_over_line(_fault_of(self._free_rows[0], self._text))
        return self._step_over_line(_DAMAGE.get(stop, "").format(players=self.game.players))

    def __iter__(self) -> Iterator[Records | OtherLine]:
        while self.skip_to_next_line() is not None:
            yield self.read()

    def _step_over_line(self, damage: str) -> OtherLine:
        reader = self._reader
        end = self._text.find(b"\n", reader.at) + 1 or len(self._text)
        line = OtherLine(reader.line, self._text[reader.at : end].decode(errors="replace").strip(), damage)
        reader.at, reader.line = end, (reader.line + 1) % 2**32
        return line


def _fault_of(row: np.void, text: bytes) -> str:
    return fault_in_words(int(row["fault"]), text[row["fault_at"] : row["fault_at"] + 2])
