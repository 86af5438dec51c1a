"""The variation operators: random programs and teams, and their mutation, at the rates of the paper's Table I."""

from collections.abc import Sequence
from random import Random

from pokerdojo.bots.strategies.sbb.teams import MAX_INSTRUCTIONS, programs_of
from pokerdojo.engine_c.strategies.sbb import (
    INPUTS,
    MAX_PROGRAMS,
    REGISTERS,
    Instruction,
    Operation,
    Program,
    Team,
)
from pokerdojo.training.sbb.profiling import Profiler

MIN_INSTRUCTIONS = 5
_ACTIONS = range(3)
_P_REPEAT, _P_MUTATE_PROGRAM = 0.7, 0.2
_P_DELETE_INSTRUCTION, _P_INSERT_INSTRUCTION, _P_REDRAW_ACTION = 0.5, 0.5, 0.1
_MAX_TRIES = 50


class Breeder:
    """Makes random teams and mutants. `negations` adds the two conditional negations of the author's code."""

    def __init__(self, seed: int, negations: bool = False) -> None:
        self._random = Random(seed)
        self._operations = len(Operation) if negations else Operation.NEGATE_IF_LESS

    def new_team(self, size: int = 2) -> Team:
        actions = [*self._random.sample(_ACTIONS, 2), *self._random.choices(_ACTIONS, k=size - 2)]
        return tuple(map(self.new_program, actions))

    def new_program(self, action: int) -> Program:
        length = self._random.randint(MIN_INSTRUCTIONS, MAX_INSTRUCTIONS)
        return Program.of(action, [self._new_instruction() for _ in range(length)])

    def children(self, parents: Sequence[Team], count: int, profiler: Profiler | None = None) -> list[Team]:
        """With a profiler, a child is mutated again until it acts unlike every parent chosen."""
        programs, chosen = programs_of(parents), self._random.choices(parents, k=count)
        known = profiler.index_of(chosen) if profiler else None
        children = []
        for child in chosen:
            for _ in range(_MAX_TRIES):
                child = self.mutated_team(child, programs)
                if not (profiler and known and profiler.acts_like_any(child, known)):
                    break
            children.append(child)
        return children

    def mutated_team(self, parent: Team, programs: Sequence[Program]) -> Team:
        team, random = list(parent), self._random
        for _ in range(self._repeats()):
            if removable := _removable(team):
                del team[random.choice(removable)]
        for _ in range(self._repeats()):
            if len(team) < MAX_PROGRAMS and (newcomer := _not_in(team, programs, random)):
                team.append(newcomer)
        places: list[int] = []
        while not places:
            places = [place for place in range(len(team)) if random.random() < _P_MUTATE_PROGRAM]
        for place in places:
            mutant = self.mutated_program(team[place])
            team[place] = (
                mutant if place in _removable(team) else mutant._replace(action=_safe_action(team, place, mutant))
            )
        return tuple(team)

    def mutated_program(self, program: Program) -> Program:
        code, random = program.instructions, self._random
        if len(code) > MIN_INSTRUCTIONS and random.random() < _P_DELETE_INSTRUCTION:
            del code[random.randrange(len(code))]
        changed = random.randrange(len(code))
        code[changed] = self._with_a_field_redrawn(code[changed])
        if len(code) < MAX_INSTRUCTIONS and random.random() < _P_INSERT_INSTRUCTION:
            code.insert(random.randint(0, len(code)), self._new_instruction())
        one, other = random.sample(range(len(code)), 2)
        code[one], code[other] = code[other], code[one]
        return Program.of(random.choice(_ACTIONS) if random.random() < _P_REDRAW_ACTION else program.action, code)

    def pruned_if_full(self, team: Team, active: int) -> Team:
        """If the team is full, drop one program that never won a bid, so that mutation can add another."""
        idle = [place for place in _removable(team) if not active >> place & 1] if len(team) == MAX_PROGRAMS else []
        dropped = self._random.choice(idle) if idle else None
        return tuple(program for place, program in enumerate(team) if place != dropped)

    def _repeats(self) -> int:
        """How many times to apply an operator. Repeat k happens with probability 0.7 ** k, given the one before."""
        count = 0
        while self._random.random() < _P_REPEAT**count:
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


def _removable(team: Sequence[Program]) -> list[int]:
    """The indices of the programs that can be removed while the team keeps two different actions."""
    actions = [program.action for program in team]
    if len(set(actions)) > 2:
        return list(range(len(team)))
    return [place for place, action in enumerate(actions) if actions.count(action) > 1]


def _safe_action(team: Sequence[Program], place: int, mutant: Program) -> int:
    """The action for a mutated program that is not removable: the mutant's, unless the team already has it."""
    return team[place].action if any(program.action == mutant.action for program in team) else mutant.action


def _not_in(team: Sequence[Program], programs: Sequence[Program], random: Random) -> Program | None:
    drawn = (random.choice(programs) for _ in range(_MAX_TRIES))
    return next((program for program in drawn if program not in team), None)
