"""SBB teams as stored arrays, and as text."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from pokerdojo.bots.blocks import ACTIONS
from pokerdojo.engine_c.strategies.sbb import CONDITIONS, INPUTS, MAX_PROGRAMS, REGISTERS, Operation, Program, Team
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.archive import Archive

MAX_INSTRUCTIONS = 40
_NO_PROGRAM = -1
_WRITTEN = {
    Operation.ADD: "{x} += {y}",
    Operation.SUBTRACT: "{x} -= {y}",
    Operation.MULTIPLY: "{x} *= {y}",
    Operation.DIVIDE: "{x} /= {y}",
    Operation.LOG: "{x} = ln({x})",
    Operation.EXP: "{x} = exp({x})",
    Operation.COS: "{x} = cos({x})",
    Operation.IF_LESS: "if {x} < {y}:",
    Operation.IF_AT_LEAST: "if {x} >= {y}:",
    Operation.NEGATE_IF_LESS: "{x} = -{x} if {x} < {y} else {x}",
    Operation.NEGATE_IF_AT_LEAST: "{x} = -{x} if {x} >= {y} else {x}",
}
_OPERANDS = (*(f"r{register}" for register in range(REGISTERS)), *INPUTS)


def programs_of(teams: Sequence[Team]) -> list[Program]:
    """The population of programs: those that at least one team points to."""
    return list(dict.fromkeys(program for team in teams for program in team))


def packed(teams: Sequence[Team]) -> dict[str, Any]:
    """The teams as arrays: each distinct program once, and each team as a row of indices of programs."""
    programs = {program: place for place, program in enumerate(programs_of(teams))}
    pointers = np.full((len(teams), MAX_PROGRAMS), _NO_PROGRAM, np.int32)
    for row, team in zip(pointers, teams, strict=True):
        row[: len(team)] = [programs[program] for program in team]
    return {
        "teams": pointers,
        "actions": np.array([program.action for program in programs], np.uint8),
        "lengths": np.array([len(program.code) // 3 for program in programs], np.uint8),
        "code": np.frombuffer(b"".join(program.code for program in programs), np.uint8).reshape(-1, 3),
    }


def unpacked(data: Archive) -> list[Team]:
    actions = data.array("actions", np.uint8, [None]).tolist()
    lengths = data.array("lengths", np.uint8, [len(actions)]).tolist()
    code = data.array("code", np.uint8, [sum(lengths), 3])
    pointers = data.array("teams", np.int32, [None, MAX_PROGRAMS])
    if ((pointers < _NO_PROGRAM) | (pointers >= len(actions))).any():
        raise data.damaged("a team points to a program that is not there")
    programs, start = [], 0
    for action, length in zip(actions, lengths, strict=True):
        programs.append(Program(action, code[start : start + length].tobytes()))
        start += length
        try:
            programs[-1].check()
        except InputError as error:
            raise data.damaged(str(error)) from None
    return [tuple(programs[place] for place in row if place != _NO_PROGRAM) for row in pointers.tolist()]


def inputs_used(team: Team) -> list[str]:
    used = set().union(*(program.inputs_used() for program in team))
    return [INPUTS[index] for index in sorted(used)]


def statements(program: Program) -> Iterator[str]:
    """Its instructions, with those under a condition indented."""
    depth = 0
    for operation, target, source in program.instructions:
        yield "    " * depth + _WRITTEN[Operation(operation)].format(x=_OPERANDS[target], y=_OPERANDS[source])
        depth = depth + 1 if operation in CONDITIONS else 0


def listing(team: Team) -> str:
    """Every program, without its dead instructions."""
    paragraphs = []
    for number, program in enumerate(team, 1):
        live = list(statements(program.pruned()))
        heading = f"program {number} bids r0 to {ACTIONS[program.action]}"
        size = f"{len(live)} of its {len(program.instructions)} instructions are live"
        inputs = ", ".join(inputs_used((program,))) or "none"
        paragraphs.append("\n".join([f"{heading}; {size}", f"  inputs: {inputs}", *(f"    {line}" for line in live)]))
    return "\n\n".join(paragraphs)
