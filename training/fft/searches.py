"""The three searches of de Mesentier Silva et al. (2018), and an iterated local search designed here.

A search's `step` maps one population of lists to the next, whose first member is the best so far. The first step is
given an empty population.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random
from typing import Literal

from pokerdojo.engine_c.strategies.fft.heuristic import Clause, Heuristic, Statement
from pokerdojo.training.fft.scorer import CandidateScorer
from pokerdojo.training.fft.space import ACTIONS, SearchSpace, other_actions, spliced, with_clauses

SearchName = Literal["genetic", "axis", "greedy", "climb"]
Population = list[Heuristic]


@dataclass(frozen=True)
class Search:
    scorer: CandidateScorer

    @property
    def space(self) -> SearchSpace:
        return self.scorer.space

    def step(self, population: Population, rng: Random) -> Population:
        raise NotImplementedError


class GreedySearch(Search):
    """Greedy-exhaustive: each step tries every statement at the end of the list. The first also picks the default."""

    def step(self, population: Population, rng: Random) -> Population:
        starts = population or [Heuristic((), action) for action in ACTIONS]
        room = self.space.complexity - starts[0].complexity - 1
        longer = (
            Heuristic((*start.statements, Statement(condition, action)), start.default)
            for start in starts
            for action in other_actions(start.default)
            for condition in self.space.conditions(room)
        )
        return [self.scorer.best(self.scorer.ranked(starts)[0], longer)]


class AxisAlignedSearch(Search):
    """Each step is one trial: from a random list, make the best change along any free axis, and fix that axis."""

    def step(self, population: Population, rng: Random) -> Population:
        current = self.space.random_heuristic(rng)
        fixed: set[tuple[int, int]] = set()
        while True:
            axes = {changed: axis for axis, changed in self._changes(current) if axis not in fixed}
            best = self.scorer.best(current, axes)
            if best == current:
                return self.scorer.ranked([*population, current])[:1]
            fixed.add(axes[best])
            current = best

    def _changes(self, heuristic: Heuristic) -> Iterator[tuple[tuple[int, int], Heuristic]]:
        """Every single change, with its axis: (statement index, clause index), where -1 stands for the action."""
        for at, statement in enumerate(heuristic.statements):
            for index, clause in enumerate(statement.clauses):
                for other in self.space.other_values(clause):
                    yield (at, index), spliced(heuristic, at, at + 1, [with_clauses(statement, index, other)])
            for action in other_actions(statement.action):
                yield (at, -1), spliced(heuristic, at, at + 1, [Statement(statement.clauses, action)])
        for action in other_actions(heuristic.default):
            yield (len(heuristic.statements), -1), Heuristic(heuristic.statements, action)


@dataclass(frozen=True)
class GeneticSearch(Search):
    """Genetic programming. A generation is the better half, mutants of the best fifth, and children of that half."""

    size: int = 200
    elite_mutation: float = 0.3
    child_mutation: float = 0.1

    def step(self, population: Population, rng: Random) -> Population:
        ranked = population or self.scorer.ranked(self._initial_population(rng))
        elite = ranked[: self.size // 2]
        mutants = [self.mutated(each, self.elite_mutation, rng) for each in ranked[: self.size // 5]]
        wanted = self.size - len(elite) - len(mutants)
        children: Population = []
        while len(children) < wanted:
            one, other = rng.sample(elite, 2)
            children += crossover(one, other, rng)
        children = [self.mutated(child, self.child_mutation, rng) for child in children[:wanted]]
        return self.scorer.ranked([*elite, *mutants, *children])

    def _initial_population(self, rng: Random) -> Population:
        """Random lists, all distinct unless the space has too few."""
        found: dict[Heuristic, None] = {}
        for _ in range(100 * self.size):
            found[self.space.random_heuristic(rng)] = None
            if len(found) == self.size:
                break
        return list(found)

    def mutated(self, heuristic: Heuristic, rate: float, rng: Random) -> Heuristic:
        """Mutate each clause, value and action with probability `rate`. Retry if the last action equals the default."""
        *earlier, last = (self._mutated_statement(statement, rate, rng) for statement in heuristic.statements)
        default = rng.choice(other_actions(heuristic.default)) if rng.random() < rate else heuristic.default
        if last.action == default:
            return self.mutated(heuristic, rate, rng)
        return Heuristic((*earlier, last), default)

    def _mutated_statement(self, statement: Statement, rate: float, rng: Random) -> Statement:
        clauses = tuple(self._mutated_clause(clause, rate, rng) for clause in statement.clauses)
        return Statement(
            clauses, rng.choice(other_actions(statement.action)) if rng.random() < rate else statement.action
        )

    def _mutated_clause(self, clause: Clause, rate: float, rng: Random) -> Clause:
        if rng.random() < rate:
            return self.space.random_clause(rng)
        return rng.choice(self.space.other_values(clause) or [clause]) if rng.random() < rate else clause


def crossover(one: Heuristic, other: Heuristic, rng: Random) -> Population:
    """One-point crossover: the two swap all that follows the same statement."""
    if len(one.statements) == 1:  # the only subtree below the root is its condition
        (ours,), (theirs,) = one.statements, other.statements
        return [
            Heuristic((Statement(theirs.clauses, ours.action),), one.default),
            Heuristic((Statement(ours.clauses, theirs.action),), other.default),
        ]
    cut = rng.randrange(1, len(one.statements))
    return [
        Heuristic(head.statements[:cut] + tail.statements[cut:], tail.default)
        for head, tail in ((one, other), (other, one))
    ]


class IteratedLocalSearch(Search):
    """Each step makes the best edit at each position of the list, in random order.

    At a local optimum it restarts from the best list with two statements randomised, or sometimes from a random list.
    """

    def step(self, population: Population, rng: Random) -> Population:
        best, start = population or [self._fresh(rng)] * 2
        current = self.scorer.best(start, (Heuristic(start.statements, action) for action in ACTIONS))
        for at in rng.sample(range(self.space.statements), self.space.statements):
            current = self.scorer.best(current, self._edits(current, at), preselect=True)
        current = self.scorer.simplified(current)
        best = self.scorer.best(best, [current])
        return [best, self._perturbed(best, rng) if current == start else current]

    def _fresh(self, rng: Random) -> Heuristic:
        return self.space.random_heuristic(rng, rng.randint((self.space.statements + 1) // 2, self.space.statements))

    def _perturbed(self, best: Heuristic, rng: Random) -> Heuristic:
        if not best.statements or rng.random() < 1 / len(best.statements):
            return self._fresh(rng)
        for _ in range(2):
            at = rng.randrange(len(best.statements))
            best = spliced(best, at, at + 1, [self.space.random_statement(rng, len(best.statements[at].clauses))])
        return best

    def _edits(self, heuristic: Heuristic, at: int) -> Iterator[Heuristic]:
        space, statements = self.space, heuristic.statements
        room = space.complexity - heuristic.complexity
        short = [Statement((clause,), action) for clause in space.pool for action in ACTIONS]
        if room >= 2 and at <= len(statements) < space.statements:
            yield from (spliced(heuristic, at, at, [new]) for new in short)
        if at >= len(statements):
            return
        statement, without = statements[at], spliced(heuristic, at, at + 1)
        places = len(statement.clauses) + (room > 0 and len(statement.clauses) < space.clauses)
        reworded = [with_clauses(statement, index, clause) for index in range(places) for clause in space.pool]
        redirected = [Statement(statement.clauses, action) for action in ACTIONS]
        yield from (spliced(heuristic, at, at + 1, [new]) for new in (*reworded, *redirected, *short))
        yield from (spliced(without, to, to, [statement]) for to in range(len(statements)))


SEARCHES: dict[str, type[Search]] = {
    "genetic": GeneticSearch,
    "axis": AxisAlignedSearch,
    "greedy": GreedySearch,
    "climb": IteratedLocalSearch,
}
