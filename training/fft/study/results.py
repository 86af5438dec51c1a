"""The study's lists, and all that is worked out from them. Values are exact, in chips per hand."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.strategies.fft.heuristic import Heuristic
from pokerdojo.engine_c.strategies.fft.scoring import PayoffTrees
from pokerdojo.training.fft.preflop import Floats, PreflopGame
from pokerdojo.training.fft.study import published as paper
from pokerdojo.training.fft.study.comparison import clustered, distances, matchups

Scores = Mapping[Heuristic, float]


@dataclass(frozen=True)
class FftResults:
    """`chain` and `least_exploitable` are by the complexity allowed, and `runs` by search and number of statements."""

    game: PreflopGame
    winnings: Floats
    published: Mapping[str, Heuristic]
    chain: Mapping[int, Heuristic]
    least_exploitable: Mapping[int, Heuristic]
    runs: Mapping[tuple[str, int], list[Heuristic]]
    clusters: int
    rng: np.random.Generator

    @cached_property
    def found(self) -> list[Heuristic]:
        """Every list that a search against the two opponents ended with."""
        return list(dict.fromkeys([*self.chain.values(), *(each for run in self.runs.values() for each in run)]))

    @cached_property
    def best_response_value(self) -> float:
        return self.game.best_response_value(self.winnings)

    @cached_property
    def fitness(self) -> Scores:
        return self._scores(self.game.payoffs(self.winnings))

    def _scores(self, payoffs: PayoffTrees) -> Scores:
        everyone = [*self.found, *self.least_exploitable.values(), *self.published.values()]
        return dict(zip(everyone, payoffs.scores(everyone).tolist(), strict=True))

    def best_within(self, scores: Scores) -> dict[int, Heuristic]:
        """For each limit on complexity, the best list found within it."""
        return {limit: _best((each for each in self.found if each.complexity <= limit), scores) for limit in self.chain}

    @cached_property
    def best(self) -> dict[int, Heuristic]:
        return self.best_within(self.fitness)

    @cached_property
    def links(self) -> list[Heuristic]:
        """The skill chain: the lists that beat all simpler ones."""
        return list(dict.fromkeys(self.best.values()))

    @cached_property
    def our_matchups(self) -> Floats:
        return matchups(self.game, self.links)

    @cached_property
    def published_matchups(self) -> Floats:
        return matchups(self.game, [self.published[name] for name in paper.CHAIN])

    def published_margin(self, winner: str, loser: str) -> float:
        return float(self.published_matchups[paper.CHAIN.index(winner), paper.CHAIN.index(loser)])

    @cached_property
    def points(self) -> Floats:
        return distances(self.game, self.found)

    @cached_property
    def clustering(self) -> tuple[Floats, NDArray[np.intp]]:
        return clustered(self.points, self.clusters, self.rng)

    @cached_property
    def test_group(self) -> list[Heuristic]:
        """The fittest of each cluster."""
        centres, labels = self.clustering
        members = (np.flatnonzero(labels == cluster) for cluster in range(len(centres)))
        return [_best((self.found[at] for at in places), self.fitness) for places in members]

    @cached_property
    def against_test_group(self) -> Scores:
        return self._scores(self.game.against(*self.test_group))

    @cached_property
    def against_published_group(self) -> Scores:
        return self._scores(self.game.against(*(self.published[name] for name in paper.TEST_GROUP)))


def _best(heuristics: Iterable[Heuristic], scores: Scores) -> Heuristic:
    return max(heuristics, key=lambda heuristic: (scores[heuristic], -heuristic.complexity))
