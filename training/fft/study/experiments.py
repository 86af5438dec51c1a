"""The searches that the study runs, as tasks for workers."""

from dataclasses import dataclass
from random import Random

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.strategies.fft.heuristic import Feature, Heuristic
from pokerdojo.training.fft.fitness import Fitness
from pokerdojo.training.fft.scorer import CandidateScorer
from pokerdojo.training.fft.searches import SEARCHES, IteratedLocalSearch, Population, Search, SearchName
from pokerdojo.training.fft.space import SearchSpace

_CLAUSES = 2
_CLAUSES_IN_A_CHAIN = 3


@dataclass(frozen=True)
class SearchSetting:
    game: Game
    features: tuple[Feature, ...]
    fitness: Fitness


@dataclass(frozen=True)
class SearchRun:
    """One run of a search, for lists of so many statements."""

    setting: SearchSetting
    search: SearchName
    statements: int
    steps: int
    seed: int

    def __call__(self) -> Heuristic:
        clauses = 1 if self.search == "greedy" else _CLAUSES
        scorer = CandidateScorer(
            self.setting.fitness, SearchSpace(self.setting.game, self.setting.features, self.statements, clauses)
        )
        return _searched(SEARCHES[self.search](scorer), [], self.steps, self.seed)


@dataclass(frozen=True)
class ChainLink:
    """One link of the skill chain: local search within `complexity`, from `simpler`, the previous link's best list."""

    setting: SearchSetting
    complexity: int
    simpler: Heuristic | None
    steps: int
    seed: int

    def __call__(self) -> Heuristic:
        setting, statements = self.setting, (self.complexity - 1) // 2
        space = SearchSpace(setting.game, setting.features, statements, _CLAUSES_IN_A_CHAIN, self.complexity)
        start = [self.simpler] * 2 if self.simpler else []
        return _searched(IteratedLocalSearch(CandidateScorer(setting.fitness, space)), start, self.steps, self.seed)


def _searched(search: Search, population: Population, steps: int, seed: int) -> Heuristic:
    rng = Random(seed)
    for _ in range(steps):
        population = search.step(population, rng)
    return search.scorer.polished(population[0])
