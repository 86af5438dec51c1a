"""Linear genetic programs, and the C policy in which a team of them bids for each decision. See `sbb.h`."""

from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.variants import check_heads_up_limit_holdem
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.cached_deals import Lines
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.runtime.errors import InputError

REGISTERS: int = lib.PD_SBB_REGISTERS
MAX_PROGRAMS: int = lib.PD_SBB_MAX_PROGRAMS
INPUTS = (
    "strength",
    "potential",
    "pot_odds",
    "position",
    "round",
    "chips",
    "last_action",
    "hand_aggression",
    "long_aggression",
    "tight_loose",
    "passive_aggressive",
    "bluffing",
    "short_aggression",
    "own_aggression",
)


class Operation(IntEnum):
    ADD = lib.PD_SBB_ADD
    SUBTRACT = lib.PD_SBB_SUBTRACT
    MULTIPLY = lib.PD_SBB_MULTIPLY
    DIVIDE = lib.PD_SBB_DIVIDE
    LOG = lib.PD_SBB_LOG
    EXP = lib.PD_SBB_EXP
    COS = lib.PD_SBB_COS
    IF_LESS = lib.PD_SBB_IF_LESS
    IF_AT_LEAST = lib.PD_SBB_IF_AT_LEAST
    NEGATE_IF_LESS = lib.PD_SBB_NEGATE_IF_LESS
    NEGATE_IF_AT_LEAST = lib.PD_SBB_NEGATE_IF_AT_LEAST


UNARY = frozenset({Operation.LOG, Operation.EXP, Operation.COS})
CONDITIONS = frozenset({Operation.IF_LESS, Operation.IF_AT_LEAST})

Instruction = tuple[int, int, int]
"""An operation, a target register, and a source: a register, or `REGISTERS` plus an input."""


class Program(NamedTuple):
    """It bids for `action`, a `Kind`. Its `code` has three bytes for each instruction."""

    action: int
    code: bytes

    @staticmethod
    def of(action: int, instructions: Sequence[Instruction]) -> "Program":
        return Program(action, b"".join(map(bytes, instructions)))

    @property
    def instructions(self) -> list[Instruction]:
        return list(zip(self.code[0::3], self.code[1::3], self.code[2::3], strict=True))

    def check(self) -> None:
        code = self.code
        limits = (len(Operation), REGISTERS, REGISTERS + len(INPUTS))
        if len(code) % 3 or any(max(code[field::3], default=0) >= limit for field, limit in enumerate(limits)):
            raise InputError("a program has an unknown operation, register or input")
        if self.action not in range(3):
            raise InputError("a program has an unknown action")

    def pruned(self) -> "Program":
        """The program without its introns: the instructions that can never change a bid.

        Registers persist between decisions, so a register that feeds the bid anywhere in the program matters
        everywhere.
        """
        instructions, needed = self.instructions, {0}
        while True:
            known, kept, guards_kept = len(needed), [], False
            for instruction in reversed(instructions):
                operation, target, source = instruction
                if operation not in CONDITIONS:
                    guards_kept = target in needed
                if guards_kept:
                    kept.append(instruction)
                    needed.update((target,) if operation in UNARY else (target, source))
            if len(needed) == known:
                return Program.of(self.action, kept[::-1])

    def inputs_used(self) -> set[int]:
        """The indices of the inputs that can change a bid."""
        sources = {source for operation, _, source in self.pruned().instructions if operation not in UNARY}
        return {source - REGISTERS for source in sources if source >= REGISTERS}


Team = tuple[Program, ...]


def _to_c(program: Program) -> tuple[Any, int, int]:
    """The fields of a `pd_sbb_program`, which is valid while they live."""
    program.check()
    return ffi.from_buffer("pd_sbb_instruction[]", program.code), len(program.code) // 3, program.action


@lru_cache(maxsize=4096)
def _compiled(program: Program) -> tuple[Any, int, int]:
    program.check()
    return _to_c(program.pruned())


def run(program: Program, registers: Sequence[float], inputs: Sequence[float]) -> list[float]:
    """The registers after running the whole program, introns included."""
    fields, cells = _to_c(program), ffi.new(f"double[{REGISTERS}]", list(registers))
    lib.pd_sbb_run(ffi.new("pd_sbb_program *", fields), cells, ffi.new(f"double[{len(INPUTS)}]", list(inputs)))
    return list(cells)


def bids(program: Program, inputs: ArrayLike) -> NDArray[np.float64]:
    """The program's bid for each row of `inputs`, starting from zeroed registers."""
    rows = np.ascontiguousarray(inputs, np.float64).reshape(-1, len(INPUTS))
    fields, found = _compiled(program), np.empty(len(rows))
    lib.pd_sbb_bids([fields], ffi.from_buffer("double[]", rows), len(rows), ffi.from_buffer("double[]", found))
    return found


class TeamPolicy(Policy):
    """A team with an empty history. It logs the inputs of its first `log_capacity` decisions."""

    def __init__(self, game: Game, team: Team, log_capacity: int = 0) -> None:
        check_heads_up_limit_holdem(game)
        if len(team) > MAX_PROGRAMS:
            raise InputError(f"a team has at most {MAX_PROGRAMS} programs, not {len(team)}")
        programs = list(map(_compiled, team))
        self.team = team
        self._state = state = ffi.new("pd_sbb_team *")
        state.size, state.programs = len(team), programs
        self._log = np.empty((log_capacity, len(INPUTS)))
        if log_capacity:
            state.log, state.log_capacity = ffi.from_buffer("double[]", self._log), log_capacity
        super().__init__(game, lib.pd_sbb_policy(state), programs)

    def forget(self) -> bool:
        lib.pd_sbb_forget(self._state)
        return True

    @property
    def active(self) -> int:
        """A bit for each program that has won a bid."""
        return int(self._state.active)

    @property
    def log(self) -> NDArray[np.float64]:
        return self._log[: self._state.logged]

    @property
    def inputs(self) -> dict[str, float]:
        """The inputs at the latest decision, by name. `registers` and `winner` describe the same decision."""
        return dict(zip(INPUTS, self._state.inputs, strict=True))

    @property
    def registers(self) -> list[list[float]]:
        return [list(self._state.registers[program]) for program in range(len(self.team))]

    @property
    def winner(self) -> int | None:
        return None if self._state.winner < 0 else int(self._state.winner)


def scores(game: Game, chips: ArrayLike) -> NDArray[np.float64]:
    """The paper's measure of a hand: 0 for the greatest possible loss, a half for a draw, 1 for the greatest win."""
    stake: float = lib.pd_sbb_max_loss(game._struct)
    return 0.5 + np.asarray(chips, np.float64) / (2 * stake)


def compare_lines(lines: Lines) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """For each pair of teams: the total length of their lines' common prefixes, and the number of identical lines."""
    teams, hands = lines.shape
    decisions, whole = np.empty((teams, teams), np.int64), np.empty((teams, teams), np.int64)
    rows = ffi.from_buffer("pd_duel_line[]", np.ascontiguousarray(lines, np.uint64))
    lib.pd_sbb_compare_lines(rows, teams, hands, *(ffi.from_buffer("int64_t[]", found) for found in (decisions, whole)))
    return decisions, whole
