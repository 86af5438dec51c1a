"""The hall of fame: strong and diverse teams from earlier generations, kept as opponents."""

from collections.abc import Sequence

import numpy as np

from pokerdojo.engine_c.play.cached_deals import CachedDeals, Lines
from pokerdojo.engine_c.strategies.sbb import Team, scores
from pokerdojo.runtime.workers.pool import InlineWorkers
from pokerdojo.training.core.selection import Indices, novelty, pareto_best
from pokerdojo.training.sbb.distances import Matrix, compression_distances
from pokerdojo.training.sbb.options import SbbOptions
from pokerdojo.training.sbb.sessions import TrainingSession, play

_TOLERANCE = 0.0001


def select_by_fitness_and_novelty(fitness: Matrix, novelties: Matrix, count: int) -> Indices:
    """The indices of the `count` teams with the best Pareto rank on the two objectives."""
    return pareto_best(np.column_stack([fitness, novelties]), count, _TOLERANCE)


class HallOfFame:
    """Each member plays the same `benchmark` sessions once, so that teams of different generations can be compared."""

    def __init__(self, options: SbbOptions, benchmark: Sequence[TrainingSession]) -> None:
        self.members: list[Team] = []
        self._options, self._benchmark = options, benchmark
        self._deals = CachedDeals.joined(session.deals for session in benchmark)
        self._benchmark_results: dict[Team, tuple[float, Lines]] = {}
        self._inline = InlineWorkers()

    def add_best_new_team(self, ranked: Sequence[Team]) -> None:
        """Add the best team that is not yet a member. If that is too many, drop the member last in Pareto rank."""
        options = self._options
        self.members += [team for team in ranked if team not in self.members][:1]
        if len(self.members) <= options.hall:
            return
        self._benchmark_results = {
            team: self._benchmark_results.get(team) or self._play_benchmark(team) for team in self.members
        }
        fitness, lines = map(np.array, zip(*self._benchmark_results.values(), strict=True))
        distances = compression_distances(lines, self._deals, options.compressor, self._inline)
        staying = select_by_fitness_and_novelty(fitness, novelty(distances, options.neighbours), options.hall)
        self.members = [self.members[place] for place in sorted(staying)]

    def _play_benchmark(self, team: Team) -> tuple[float, Lines]:
        results = play(self._options.game, [team], self._benchmark, self._inline)
        return float(scores(self._options.game, results.chips).mean()), results.lines[0]
