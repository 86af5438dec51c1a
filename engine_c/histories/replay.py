"""Replays the betting of hand histories through the rules. See `src/histories/replay.h`."""

from collections.abc import Sequence
from struct import Struct
from typing import NamedTuple

from pokerdojo.engine_c.game import notation
from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.native import ffi, lib

MOVE = Struct("BBB5xq")
"""A move as a history gives it: the round, the position, the `Kind`, and a raise's total for that round.

A hand's moves are these joined into one `bytes`, which C reads in place.
"""
assert MOVE.size == ffi.sizeof("pd_stated_move")
_MOVES = ffi.typeof("pd_stated_move[]")
_VERBS = {Kind.FOLD: "fold", Kind.CALL: "check or call", Kind.RAISE: "bet or raise"}
_ROUNDS = ("before the flop", "on the flop", "on the turn", "on the river")
_OBJECTIONS = {
    lib.PD_HISTORY_OUT_OF_TURN: "{move} is out of turn",
    lib.PD_HISTORY_WRONG_SIZE: "{move} should be to {sizes}",
    lib.PD_HISTORY_ILLEGAL: "the rules forbid {move}",
    lib.PD_HISTORY_NOT_REOPENED: "casino rules forbid {move}, as it follows a short all-in or nobody can call it",
}
UNFINISHED = "the betting stops before the hand is over"


class ReplayedBetting(NamedTuple):
    """What a history's moves come to. Amounts are chips, and lists are by position."""

    betting: str
    """In ACPC notation. It stops before any move that the rules refuse."""
    objection: str
    """Why the betting is not a whole, legal hand; empty if it is one."""
    stacks: list[int]
    """With the unknown stacks filled in that the betting reveals."""
    paid: list[int]
    """Antes and bets, without the uncalled bet."""
    uncalled: int
    uncalled_position: int
    mucked: int


class HistoryReplayer:
    """Replays one hand at a time, in buffers that it reuses."""

    def __init__(self) -> None:
        self._history = ffi.new("pd_history *")
        self._betting = ffi.addressof(self._history, "betting")
        self._deal = ffi.new("pd_deal *")
        self._text = ffi.new("char[]", lib.PD_MAX_LINE)
        self._values = ffi.new("double[]", lib.PD_MAX_PLAYERS)

    def replay(
        self,
        game: Game,
        stacks: Sequence[int],
        moves: bytes,
        *,
        mucked: int = 0,
        checks_to_end: bool = True,
        strict: bool = False,
        chip: float = 1.0,
        per_chip: int = 1,
    ) -> ReplayedBetting:
        """Play a history's moves.

        Args:
            game: The rules and the stakes.
            stacks: Replace the game's. `UNBOUNDED` stands for an unknown stack.
            moves: The moves, in order, each packed as `MOVE`.
            mucked: One bit for each position that gave up its claim at the showdown.
            checks_to_end: Whether checks that are missing after the last move may be supplied.
            strict: Whether to refuse raises that the ACPC allows and casinos forbid.
            chip: What a chip is worth in the file, for the amounts in an objection.
            per_chip: How many of the units that `moves` count in make a chip.

        Returns:
            The betting, and what each position paid.
        """
        history, players = self._history, game.players
        if len(stacks) != players or min(stacks) < 1 or per_chip < 1:
            raise ValueError(f"the stacks must be for {players} players with chips")
        history.per_chip = per_chip
        history.stack, history.mucked, history.checks_to_end, history.strict = stacks, mucked, checks_to_end, strict
        fault = lib.pd_replay_history(history, game._struct, ffi.from_buffer(_MOVES, moves), len(moves) // MOVE.size)
        return ReplayedBetting(
            ffi.unpack(self._text, lib.pd_write_betting(self._text, self._betting)).decode(),
            self._objection(fault, moves, chip) if fault else "",
            ffi.unpack(history.stack, players),
            ffi.unpack(history.paid, players),
            history.uncalled,
            history.uncalled_position,
            history.mucked,
        )

    def payoffs(self, cards: str) -> list[float] | None:
        """The chips won in the finished hand that was last replayed, or None if hidden cards decide it.

        Raises:
            NotationError: `cards`, which are in ACPC notation, are invalid or repeated.
        """
        game = self._betting.game
        notation.read(lib.pd_read_cards, cards, ffi.addressof(game), 0, self._deal)
        known = lib.pd_payoffs(self._betting, self._deal, self._values)
        return ffi.unpack(self._values, game.players) if known else None

    def _objection(self, fault: int, moves: bytes, chip: float) -> str:
        if fault == lib.PD_HISTORY_UNFINISHED:
            return UNFINISHED
        round_, position, kind, to = MOVE.unpack_from(moves, self._history.refused * MOVE.size)
        amount = f" to {notation.format_chips(to // self._history.per_chip * chip)}" if kind == Kind.RAISE else ""
        move = f"player {position + 1}'s {_VERBS[Kind(kind)]}{amount} {_ROUNDS[round_]}"
        sizes = dict.fromkeys(notation.format_chips(size * chip) for size in (self._history.least, self._history.most))
        return _OBJECTIONS[fault].format(move=move, sizes=" up to ".join(sizes))


def raise_totals(moves: bytes) -> Sequence[int]:
    """The last field of each move."""
    return memoryview(moves).cast("q")[1::2]


def stated_moves(hand: Hand) -> bytes:
    """A hand's moves as a history gives them, without the check of a player whose opponents are all all-in."""
    betting = hand._betting
    moves = b""
    ceilings = betting.ceiling[0 : betting.game.players]
    spent = [min(blind, ceiling) for blind, ceiling in zip(betting.game.blind, ceilings, strict=False)]
    with_chips = {position for position, ceiling in enumerate(ceilings) if spent[position] < ceiling}
    current_round = round_base = 0
    for move in betting.moves[0 : betting.move_count]:
        position, kind, total = move.position, move.kind, move.spent
        if move.round > current_round:
            current_round, round_base = move.round, max(spent)
        if len(with_chips) > 1 or kind != Kind.CALL or total > spent[position]:
            moves += MOVE.pack(current_round, position, kind, total - round_base if kind == Kind.RAISE else 0)
        spent[position] = total
        if kind == Kind.FOLD or total == ceilings[position]:
            with_chips.discard(position)
    return moves
