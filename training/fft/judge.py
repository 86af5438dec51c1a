"""Scores a search's candidates, remembers the best, and trims a list of all that does not earn its place."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from math import inf

from pokerdojo.engine_c.fft import Clause, Feature, Heuristic, Statement, Test
from pokerdojo.training.fft.fitness import Fitness
from pokerdojo.training.fft.space import Space, spliced, with_clauses

_SHORT_LIST = 128
_AT_ONCE = 1 << 14
_MOST_REMEMBERED = 200_000


class Judge:
    """A list's merit is its score, less `price` for each unit of complexity. Of equals, the simpler is the better."""

    def __init__(self, fitness: Fitness, space: Space, price: float = 0.0) -> None:
        self.fitness, self.space, self.price = fitness, space, price
        self._known: dict[Heuristic, float] = {}

    def scores(self, heuristics: Sequence[Heuristic]) -> list[float]:
        """A list outside the space scores minus infinity."""
        if len(self._known) > _MOST_REMEMBERED:
            self._known.clear()
        if new := [each for each in dict.fromkeys(heuristics) if each not in self._known and each in self.space]:
            self._known.update(zip(new, self.fitness.scores(new).tolist(), strict=True))
        return [self._known.get(heuristic, -inf) for heuristic in heuristics]

    def score(self, heuristic: Heuristic) -> float:
        return self.scores([heuristic])[0]

    def ranked(self, heuristics: Sequence[Heuristic]) -> list[Heuristic]:
        """Best first. Equals keep their order."""
        return self._in_order(heuristics, self.scores(heuristics))

    def _in_order(self, heuristics: Sequence[Heuristic], scores: Iterable[float]) -> list[Heuristic]:
        sizes = [heuristic.complexity for heuristic in heuristics]
        faults = [(self.price * size - score, size) for size, score in zip(sizes, scores, strict=True)]
        return [heuristics[at] for at in sorted(range(len(faults)), key=faults.__getitem__)]

    def best(self, holder: Heuristic, challengers: Iterable[Heuristic], *, roughly: bool = False) -> Heuristic:
        """`holder` unless one is better. With `roughly`, only those that do well on a part of the deals are tried."""
        waiting = iter(challengers)
        while batch := list(islice(waiting, _AT_ONCE)):
            if roughly and len(batch) > _SHORT_LIST and (rough := self.fitness.rough_scores(batch)) is not None:
                batch = self._in_order(batch, rough.tolist())[:_SHORT_LIST]
            holder = self.ranked([holder, *batch])[0]
        return holder

    def simplified(self, heuristic: Heuristic) -> Heuristic:
        """A list of at least its merit, from which no clause or statement can be dropped without loss."""
        while (simpler := self.best(heuristic, _shortenings(heuristic))) != heuristic:
            heuristic = simpler
        return heuristic


def tidied(heuristic: Heuristic) -> Heuristic:
    """The same list, with each statement's clauses in the order that a player would check them."""
    statements = (
        Statement(tuple(sorted(map(_plainly, clauses), key=lambda each: (each.feature != Feature.ROUND, each))), action)
        for clauses, action in heuristic.statements
    )
    return Heuristic(tuple(statements), heuristic.default)


def _plainly(clause: Clause) -> Clause:
    """`round = river` reads better than `round >= river`."""
    ends = {(Feature.ROUND, Test.AT_MOST, 1), (Feature.ROUND, Test.AT_LEAST, 4), (Feature.MADE_HAND, Test.AT_MOST, 0)}
    return clause._replace(test=Test.EQUAL) if clause in ends else clause


def _shortenings(heuristic: Heuristic) -> Iterator[Heuristic]:
    for at, statement in enumerate(heuristic.statements):
        yield spliced(heuristic, at, at + 1)
        yield Heuristic(heuristic.statements[:at], statement.action)
        if len(statement.clauses) > 1:
            for clause in range(len(statement.clauses)):
                yield spliced(heuristic, at, at + 1, [with_clauses(statement, clause)])
