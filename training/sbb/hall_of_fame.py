"""The hall of fame: strong and unlike teams of the past, kept as opponents."""

from collections.abc import Sequence

import numpy as np

from pokerdojo.engine_c.play.cached_deals import Lines, ReadDeals
from pokerdojo.engine_c.strategies.sbb import Team, scores
from pokerdojo.runtime.workers.pool import InlineWorkers
from pokerdojo.training.core.selection import Indices, novelty, pareto_best
from pokerdojo.training.sbb.distances import Matrix, compression_distances
from pokerdojo.training.sbb.options import SbbOptions
from pokerdojo.training.sbb.trials import TrainingSession, play

_TOLERANCE = 0.0001


def fit_and_novel(fitness: Matrix, novelties: Matrix, count: int) -> Indices:
    return pareto_best(np.column_stack([fitness, novelties]), count, _TOLERANCE)


class HallOfFame:
    """Each member plays the same `audition` once, so that teams of different generations can be compared."""

    def __init__(self, options: SbbOptions, audition: Sequence[TrainingSession]) -> None:
        self.members: list[Team] = []
        self._options, self._audition = options, audition
        self._deals = ReadDeals.joined(session.deals for session in audition)
        self._auditions: dict[Team, tuple[float, Lines]] = {}
        self._here = InlineWorkers()

    def admit_first_newcomer(self, ranked: Sequence[Team]) -> None:
        """When that overfills the hall, the member last in Pareto rank on fitness and novelty leaves."""
        options = self._options
        self.members += [team for team in ranked if team not in self.members][:1]
        if len(self.members) <= options.hall:
            return
        self._auditions = {team: self._auditions.get(team) or self._hear(team) for team in self.members}
        fitness, lines = map(np.array, zip(*self._auditions.values(), strict=True))
        distances = compression_distances(lines, self._deals, options.compressor, self._here)
        staying = fit_and_novel(fitness, novelty(distances, options.neighbours), options.hall)
        self.members = [self.members[place] for place in sorted(staying)]

    def _hear(self, team: Team) -> tuple[float, Lines]:
        results = play(self._options.game, [team], self._audition, self._here)
        return float(scores(self._options.game, results.chips).mean()), results.lines[0]
