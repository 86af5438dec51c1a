"""The searches that the study runs, as tasks for workers."""

from dataclasses import dataclass
from random import Random

from pokerdojo.engine_c.fft import Feature, Heuristic
from pokerdojo.engine_c.game import Game
from pokerdojo.training.fft.fitness import Fitness
from pokerdojo.training.fft.judge import Judge, tidied
from pokerdojo.training.fft.searches import SEARCHES, Climb, Population, SearchName
from pokerdojo.training.fft.space import Space

_CLAUSES = 2
_CLAUSES_IN_A_CHAIN = 3


@dataclass(frozen=True)
class Setting:
    game: Game
    features: tuple[Feature, ...]
    fitness: Fitness


@dataclass(frozen=True)
class Run:
    """One run of a search, for lists of so many statements."""

    setting: Setting
    search: SearchName
    statements: int
    steps: int
    seed: int

    def __call__(self) -> list[Heuristic]:
        clauses = 1 if self.search == "greedy" else _CLAUSES
        judge = Judge(self.setting.fitness, Space(self.setting.game, self.setting.features, self.statements, clauses))
        search, rng = SEARCHES[self.search](judge), Random(self.seed)
        population: Population = []
        for _ in range(self.steps):
            population = search.step(population, rng)
        return [tidied(judge.simplified(population[0]))]


@dataclass(frozen=True)
class Chain:
    """The best list that local search finds within each complexity, starting from the best of the one below."""

    setting: Setting
    complexities: range
    steps: int
    seed: int

    def __call__(self) -> list[Heuristic]:
        rng, chain = Random(self.seed), list[Heuristic]()
        for complexity in self.complexities:
            space = Space(
                self.setting.game, self.setting.features, (complexity - 1) // 2, _CLAUSES_IN_A_CHAIN, complexity
            )
            search, population = Climb(Judge(self.setting.fitness, space)), chain[-1:] * 2
            for _ in range(self.steps):
                population = search.step(population, rng)
            chain.append(tidied(population[0]))
        return chain
