"""Scores and ranks a search's candidates, and prunes the clauses and statements that add nothing to a list."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from math import inf

from pokerdojo.bots.strategies.fft.words import WORDS
from pokerdojo.engine_c.strategies.fft.heuristic import Clause, Comparison, Feature, Heuristic, Statement
from pokerdojo.training.fft.fitness import Fitness
from pokerdojo.training.fft.space import SearchSpace, spliced, with_clauses

_SHORTLIST_SIZE = 128
_BATCH_SIZE = 1 << 14
_MAX_CACHED = 200_000
_READABLE_FORMS = {
    Clause(Feature.CARD_DIFFERENCE, Comparison.AT_MOST, 0): Clause(Feature.HAS_PAIR, Comparison.EQUAL, 1),
    Clause(Feature.CARD_DIFFERENCE, Comparison.AT_LEAST, 1): Clause(Feature.HAS_PAIR, Comparison.EQUAL, 0),
}


class CandidateScorer:
    """Ranks lists by their fitness minus `penalty` times their complexity. A tie goes to the simpler list."""

    def __init__(self, fitness: Fitness, space: SearchSpace, penalty: float = 0.0) -> None:
        self.fitness, self.space, self.penalty = fitness, space, penalty
        self._cache: dict[Heuristic, float] = {}

    def scores(self, heuristics: Sequence[Heuristic]) -> list[float]:
        """A list outside the space scores minus infinity."""
        if len(self._cache) > _MAX_CACHED:
            self._cache.clear()
        if new := [each for each in dict.fromkeys(heuristics) if each not in self._cache and each in self.space]:
            self._cache.update(zip(new, self.fitness.scores(new).tolist(), strict=True))
        return [self._cache.get(heuristic, -inf) for heuristic in heuristics]

    def score(self, heuristic: Heuristic) -> float:
        return self.scores([heuristic])[0]

    def ranked(self, heuristics: Sequence[Heuristic]) -> list[Heuristic]:
        """Best first. Equals keep their order."""
        return self._sorted(heuristics, self.scores(heuristics))

    def _sorted(self, heuristics: Sequence[Heuristic], scores: Iterable[float]) -> list[Heuristic]:
        sizes = [heuristic.complexity for heuristic in heuristics]
        sort_keys = [(self.penalty * size - score, size) for size, score in zip(sizes, scores, strict=True)]
        return [heuristics[at] for at in sorted(range(len(sort_keys)), key=sort_keys.__getitem__)]

    def best(self, incumbent: Heuristic, challengers: Iterable[Heuristic], *, preselect: bool = False) -> Heuristic:
        """The best of the challengers, or `incumbent` if none beats it.

        `preselect` shortlists by approximate scores.
        """
        waiting = iter(challengers)
        while batch := list(islice(waiting, _BATCH_SIZE)):
            if (
                preselect
                and len(batch) > _SHORTLIST_SIZE
                and (estimates := self.fitness.approximate_scores(batch)) is not None
            ):
                batch = self._sorted(batch, estimates.tolist())[:_SHORTLIST_SIZE]
            incumbent = self.ranked([incumbent, *batch])[0]
        return incumbent

    def simplified(self, heuristic: Heuristic) -> Heuristic:
        """A list that ranks at least as high, and from which no clause or statement can be dropped without loss."""
        while (simpler := self.best(heuristic, _shortenings(heuristic))) != heuristic:
            heuristic = simpler
        return heuristic

    def polished(self, heuristic: Heuristic) -> Heuristic:
        """Simplified, and worded for a reader, with the round first in each statement."""
        simple, statements = self.simplified(heuristic), []
        for clauses, action in simple.statements:
            ordered = sorted(clauses, key=lambda clause: (clause.feature != Feature.ROUND, clause))
            statements.append(Statement(tuple(map(self._readable, ordered)), action))
        return Heuristic(tuple(statements), simple.default)

    def _readable(self, clause: Clause) -> Clause:
        """`hasPair` reads better than `cardDifference <= 0`, and `round = river` than `round >= river`."""
        if (readable := _READABLE_FORMS.get(clause)) and readable in self.space.pool:
            return readable
        word = WORDS[clause.feature]
        at_an_end = (clause.test, clause.value) in ((Comparison.AT_MOST, word.least), (Comparison.AT_LEAST, word.most))
        return clause._replace(test=Comparison.EQUAL) if at_an_end else clause


def _shortenings(heuristic: Heuristic) -> Iterator[Heuristic]:
    for at, statement in enumerate(heuristic.statements):
        yield spliced(heuristic, at, at + 1)
        yield Heuristic(heuristic.statements[:at], statement.action)
        if len(statement.clauses) > 1:
            for clause in range(len(statement.clauses)):
                yield spliced(heuristic, at, at + 1, [with_clauses(statement, clause)])
