"""New programs and teams, at the sizes and rates of the paper's Table I."""

from collections.abc import Sequence
from random import Random

import numpy as np
from numpy.typing import NDArray

from pokerdojo.bots.strategies.sbb.teams import MAX_INSTRUCTIONS, programs_of
from pokerdojo.engine_c.strategies.sbb import (
    INPUTS,
    MAX_PROGRAMS,
    REGISTERS,
    Instruction,
    Operation,
    Program,
    Team,
    bids,
)

MIN_INSTRUCTIONS = 5
_ACTIONS = range(3)
_ONE_MORE_PROGRAM, _MUTATE_PROGRAM = 0.7, 0.2
_DELETE_INSTRUCTION, _INSERT_INSTRUCTION, _REDRAW_ACTION = 0.5, 0.5, 0.1
_MOST_TRIES = 50
_FIRST_LOOK = 48


class Breeder:
    """`negations` adds the two conditional changes of sign in the author's code to the paper's operations."""

    def __init__(self, seed: int, negations: bool = False) -> None:
        self._random = Random(seed)
        self._operations = len(Operation) if negations else Operation.NEGATE_IF_LESS

    def new_team(self, size: int = 2) -> Team:
        actions = [*self._random.sample(_ACTIONS, 2), *self._random.choices(_ACTIONS, k=size - 2)]
        return tuple(map(self.new_program, actions))

    def new_program(self, action: int) -> Program:
        length = self._random.randint(MIN_INSTRUCTIONS, MAX_INSTRUCTIONS)
        return Program.of(action, [self._new_instruction() for _ in range(length)])

    def children(self, parents: Sequence[Team], count: int, profiler: "Profiler | None" = None) -> list[Team]:
        """With a profiler, a child is mutated again until it acts unlike every parent chosen."""
        programs, chosen = programs_of(parents), self._random.choices(parents, k=count)
        known = profiler.crowd(chosen) if profiler else None
        children = []
        for child in chosen:
            for _ in range(_MOST_TRIES):
                child = self.mutated_team(child, programs)
                if not (profiler and known and profiler.acts_like_any(child, known)):
                    break
            children.append(child)
        return children

    def mutated_team(self, parent: Team, programs: Sequence[Program]) -> Team:
        team, random = list(parent), self._random
        for _ in range(self._repeats()):
            if spare := _spare(team):
                del team[random.choice(spare)]
        for _ in range(self._repeats()):
            if len(team) < MAX_PROGRAMS and (newcomer := _not_in(team, programs, random)):
                team.append(newcomer)
        places: list[int] = []
        while not places:
            places = [place for place in range(len(team)) if random.random() < _MUTATE_PROGRAM]
        for place in places:
            mutant = self.mutated_program(team[place])
            team[place] = mutant if place in _spare(team) else mutant._replace(action=_safe_action(team, place, mutant))
        return tuple(team)

    def mutated_program(self, program: Program) -> Program:
        code, random = program.instructions, self._random
        if len(code) > MIN_INSTRUCTIONS and random.random() < _DELETE_INSTRUCTION:
            del code[random.randrange(len(code))]
        changed = random.randrange(len(code))
        code[changed] = self._with_a_field_redrawn(code[changed])
        if len(code) < MAX_INSTRUCTIONS and random.random() < _INSERT_INSTRUCTION:
            code.insert(random.randint(0, len(code)), self._new_instruction())
        one, other = random.sample(range(len(code)), 2)
        code[one], code[other] = code[other], code[one]
        return Program.of(random.choice(_ACTIONS) if random.random() < _REDRAW_ACTION else program.action, code)

    def with_room(self, team: Team, active: int) -> Team:
        """A full team loses one program that never won a bidding."""
        idle = [place for place in _spare(team) if not active >> place & 1] if len(team) == MAX_PROGRAMS else []
        dropped = self._random.choice(idle) if idle else None
        return tuple(program for place, program in enumerate(team) if place != dropped)

    def _repeats(self) -> int:
        """Each repeat follows the last with a chance of 1, 0.7, 0.49, ..."""
        count = 0
        while self._random.random() < _ONE_MORE_PROGRAM**count:
            count += 1
        return count

    def _new_instruction(self) -> Instruction:
        random = self._random
        return random.randrange(self._operations), random.randrange(REGISTERS), self._source(random.random() < 0.5)

    def _source(self, an_input: bool) -> int:
        return REGISTERS + self._random.randrange(len(INPUTS)) if an_input else self._random.randrange(REGISTERS)

    def _with_a_field_redrawn(self, instruction: Instruction) -> Instruction:
        operation, target, source = instruction
        match self._random.choice(("operation", "target", "source", "mode")):
            case "operation":
                return self._random.randrange(self._operations), target, source
            case "target":
                return operation, self._random.randrange(REGISTERS), source
            case "source":
                return operation, target, self._source(source >= REGISTERS)
            case _:
                return operation, target, self._source(source < REGISTERS)


def _spare(team: Sequence[Program]) -> list[int]:
    """The places of the programs without which the team would still have two actions."""
    actions = [program.action for program in team]
    if len(set(actions)) > 2:
        return list(range(len(team)))
    return [place for place, action in enumerate(actions) if actions.count(action) > 1]


def _safe_action(team: Sequence[Program], place: int, mutant: Program) -> int:
    """For a program that is one of only two actions: the mutant's, unless that is the other."""
    return team[place].action if any(program.action == mutant.action for program in team) else mutant.action


def _not_in(team: Sequence[Program], programs: Sequence[Program], random: Random) -> Program | None:
    drawn = (random.choice(programs) for _ in range(_MOST_TRIES))
    return next((program for program in drawn if program not in team), None)


class Profiler:
    """Tells teams apart by their actions on a sample of inputs, with zeroed registers and every action legal.

    Most differ within the first few inputs, so only those that do not are run on the rest.
    """

    def __init__(self, inputs: NDArray[np.float64]) -> None:
        self._inputs = (inputs[:_FIRST_LOOK], inputs[_FIRST_LOOK:])
        self._bids: dict[tuple[Program, int], NDArray[np.float64]] = {}
        self._profiles: dict[tuple[Team, int], bytes] = {}

    def crowd(self, teams: Sequence[Team]) -> dict[bytes, list[Team]]:
        by_first_look: dict[bytes, list[Team]] = {}
        for team in dict.fromkeys(teams):
            by_first_look.setdefault(self._profile(team, 0), []).append(team)
        return by_first_look

    def acts_like_any(self, team: Team, crowd: dict[bytes, list[Team]]) -> bool:
        return any(self._profile(team, 1) == self._profile(other, 1) for other in crowd.get(self._profile(team, 0), ()))

    def _profile(self, team: Team, part: int) -> bytes:
        if (team, part) not in self._profiles:
            for program in team:
                if (program, part) not in self._bids:
                    self._bids[program, part] = bids(program, self._inputs[part])
            winners = np.array([self._bids[program, part] for program in team]).argmax(axis=0)
            self._profiles[team, part] = np.array([program.action for program in team], np.uint8)[winners].tobytes()
        return self._profiles[team, part]
