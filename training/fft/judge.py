"""Scores a search's candidates, remembers the best, and trims a list of all that does not earn its place."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from math import inf

from pokerdojo.bots.strategies.fft.words import WORDS
from pokerdojo.engine_c.strategies.fft.heuristic import Clause, Feature, Heuristic, Statement, Test
from pokerdojo.training.fft.fitness import Fitness
from pokerdojo.training.fft.space import Space, spliced, with_clauses

_SHORT_LIST = 128
_AT_ONCE = 1 << 14
_MOST_REMEMBERED = 200_000
_PLAINER = {
    Clause(Feature.CARD_DIFFERENCE, Test.AT_MOST, 0): Clause(Feature.HAS_PAIR, Test.EQUAL, 1),
    Clause(Feature.CARD_DIFFERENCE, Test.AT_LEAST, 1): Clause(Feature.HAS_PAIR, Test.EQUAL, 0),
}


class CandidateScorer:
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

    def finished(self, heuristic: Heuristic) -> Heuristic:
        """Simplified, and worded for a reader, with the round first in each statement."""
        simple, statements = self.simplified(heuristic), []
        for clauses, action in simple.statements:
            ordered = sorted(clauses, key=lambda clause: (clause.feature != Feature.ROUND, clause))
            statements.append(Statement(tuple(map(self._plainly, ordered)), action))
        return Heuristic(tuple(statements), simple.default)

    def _plainly(self, clause: Clause) -> Clause:
        """`hasPair` reads better than `cardDifference <= 0`, and `round = river` than `round >= river`."""
        if (plainer := _PLAINER.get(clause)) and plainer in self.space.pool:
            return plainer
        word = WORDS[clause.feature]
        at_an_end = (clause.test, clause.value) in ((Test.AT_MOST, word.least), (Test.AT_LEAST, word.most))
        return clause._replace(test=Test.EQUAL) if at_an_end else clause


def _shortenings(heuristic: Heuristic) -> Iterator[Heuristic]:
    for at, statement in enumerate(heuristic.statements):
        yield spliced(heuristic, at, at + 1)
        yield Heuristic(heuristic.statements[:at], statement.action)
        if len(statement.clauses) > 1:
            for clause in range(len(statement.clauses)):
                yield spliced(heuristic, at, at + 1, [with_clauses(statement, clause)])
