"""`pokerdojo train pareto`: Pareto coevolution of limit hold'em networks (Noble 2002).

In each generation the population plays at randomly filled cash tables, which gives a matrix of the dollars that each
player won from each other. Under Pareto selection, half of the population is the front and half its children, and a
child replaces its parent only by dominating it (see `crowding.py`). The paper's control is a genetic algorithm with one
elite and roulette selection on total winnings. `population` has shape (players, 2 networks, 50 connections).
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.statistics.results import format_rate
from pokerdojo.bots.blocks import Block
from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.bots.strategies.pareto.bot import population_arrays, read_population
from pokerdojo.bots.strategies.pareto.head_start import head_start
from pokerdojo.engine_c.strategies.pareto import Genes, TableResults
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.training.core.method import Figures, Panel, Trainer
from pokerdojo.training.core.selection import fittest, roulette
from pokerdojo.training.pareto import crowding, genetics
from pokerdojo.training.pareto.cash_tables import CashTables, TableSeatings
from pokerdojo.training.pareto.evaluation import against_reference, hands_per_sample
from pokerdojo.training.pareto.guided import GUIDED_GENERATIONS, guided_child
from pokerdojo.training.pareto.options import ParetoOptions

_MAX_PLAY_OFF_ROUNDS = 40  # each round is as long as a generation
_GENERATIONS_PER_PLAY_OFF_ROUND = 20
_FINAL_TEST_SAMPLES = 100


class ParetoTrainer(Trainer[ParetoOptions]):
    """Evolve networks for limit hold'em by Pareto coevolution (Noble, 2002).

    The defaults are the paper's standard run, which learns little. With --guided, it learns to win in a few minutes.
    """

    name = "pareto"
    default_count = 5000
    panels = (
        Panel("mbb per hand, reference group", ["reference_mbb"]),
        Panel("generations on the front", ["mean_age", "median_age"]),
        Panel("genetic convergence", ["convergence"]),
    )

    population: Genes
    """Under Pareto selection, the front and then each one's child. Under the genetic algorithm, the elite is first."""

    def start(self) -> None:
        options = self.options
        self.game, self.front_size = options.table, options.population // 2
        fixed_bots = [bot.player(self.game, 0) for bot in options.fixed_bots]
        self._all_in_c = all(bot.native for bot in fixed_bots)
        self._done = 0
        if options.guided:
            self.default_count = GUIDED_GENERATIONS
        self.ages = np.zeros(self.front_size, np.int64)
        if options.head_start:
            self.population = np.repeat(head_start()[None], options.population, axis=0)
        else:
            self.population = genetics.random_population(options.population, self.rng("start"))
        if options.selection == "pareto":
            self._breed_challengers(self.population[: self.front_size], self.rng("first children"))

    def stride(self, done: int) -> int:
        return _spacing(done) - done % _spacing(done) if self._all_in_c and not self.options.guided else 1

    def advance(self, done: int, count: int) -> Figures | None:
        select = self._crowding_generation if self.options.selection == "pareto" else self._genetic_generation
        for generation in range(done, done + count):
            if self.options.guided:
                self._guide_children(generation)
            select(self.rng("generation", generation))
        self._done = done + count
        due = self._all_in_c or self.options.guided or not done or self._done % _spacing(done) == 0
        return self._figures() if due else None

    def _guide_children(self, generation: int) -> None:
        front, children = np.split(self.population, 2)
        seed, seats = self.seed_for("guided", generation), self.options.fixed_bot_seats
        search = partial(guided_child, self._cash_game(front, children), seats, generation, seed)
        self.population = np.concatenate([front, list(self.workers.map(search, range(len(front))))])

    def _cash_game(self, members: Genes, challengers: Genes | None = None) -> CashTables:
        return CashTables(self.game, self.options.hands, members, self.options.fixed_bots, challengers)

    def _play(self, cash_game: CashTables, rng: np.random.Generator) -> tuple[TableSeatings, TableResults]:
        tables = cash_game.random_tables(self.options.tables_played, rng, self.options.fixed_bot_seats)
        return tables, cash_game.play(tables, self.workers)

    def _balances(self, members: Genes, rng: np.random.Generator) -> crowding.Floats:
        tables, results = self._play(self._cash_game(members), rng)
        balances = np.bincount(tables.seatings.ravel(), results.won.sum(axis=2).ravel(), len(members))
        return np.asarray(balances[: len(members)], np.float64)

    def _children_of(self, parents: Genes, rng: np.random.Generator) -> Genes:
        return genetics.mutated(genetics.crossover(parents, self.options.crossover, rng), self.options.mutation, rng)

    def _genetic_generation(self, rng: np.random.Generator) -> None:
        balances = self._balances(self.population, rng)
        children = self._children_of(self.population[roulette(balances, len(balances), rng)], rng)
        self.population = np.concatenate([self.population[fittest(balances, 1)], children[1:]])

    def _crowding_generation(self, rng: np.random.Generator) -> None:
        options, size = self.options, self.front_size
        front, children = self.population[:size], self.population[size:]
        cash_game = self._cash_game(front, children) if options.paired else self._cash_game(self.population)
        tables, results = self._play(cash_game, rng)
        if options.paired:
            advantages = cash_game.by_entrant(tables, results.challenger_gain)[:, :size]
        else:
            won = cash_game.by_entrant(tables, results.won)
            advantages = won[:, size : 2 * size] - won[:, :size]
        if options.noise_margin is None:
            replaced = crowding.dominant(advantages, options.margin)
        elif options.guided:
            replaced = crowding.no_worse_beyond_noise(advantages, options.noise_margin)
        else:
            replaced = crowding.dominant_beyond_noise(advantages, options.noise_margin)
        self.ages = np.where(replaced, 0, self.ages + 1)
        self._breed_challengers(np.where(replaced[:, None, None], children, front), rng)

    def _breed_challengers(self, front: Genes, rng: np.random.Generator) -> None:
        """Pair the front at random, and breed one child to challenge each member."""
        order = rng.permutation(len(front))
        parents, self.ages = front[order], self.ages[order]
        self.population = np.concatenate(
            [parents, crowding.match_children_to_parents(parents, self._children_of(parents, rng))]
        )

    def _figures(self) -> Figures:
        rng = self.rng("watch", self._done)
        rate = Estimate.of(against_reference(self.game, self.population, len(self.population), rng, self.workers))
        figures = {"reference_mbb": rate.mean, "reference_ci95": rate.student_ci95}
        if self.options.selection == "pareto":
            figures |= {"mean_age": float(self.ages.mean()), "median_age": float(np.median(self.ages))}
        return figures | {"convergence": genetics.convergence(self.population)}

    def status(self, figures: Figures) -> str:
        return f"{figures['reference_mbb']:+,.0f} ± {figures['reference_ci95']:,.0f} mbb against the reference group"

    def state(self) -> dict[str, Any]:
        return {**population_arrays(self.population), "ages": self.ages, "done": self._done}

    def restore(self, state: Archive) -> None:
        self.population = read_population(state)
        if len(self.population) != self.options.population:
            raise state.damaged("its population is of another size")
        self.ages = state.array("ages", np.int64, [self.front_size])
        self._done = state.value("done", int)

    def result(self) -> BotFile:
        """The population, ranked by a play-off at the training tables. The reference group plays no part in it."""
        rounds = range(min(1 + self._done // _GENERATIONS_PER_PLAY_OFF_ROUND, _MAX_PLAY_OFF_ROUNDS))
        balances = np.sum([self._balances(self.population, self.rng("play-off", number)) for number in rounds], axis=0)
        order = fittest(balances)
        # the front ranks first, since it has been tested for longer than the play-off
        if self.options.selection == "pareto":
            order = order[np.argsort(order >= self.front_size, kind="stable")]
        self.ranked = self.population[order]
        return BotFile(self.name, self.game, Archive(population_arrays(self.ranked)))

    def summary(self) -> Iterator[Block]:
        samples = against_reference(self.game, self.ranked[:1], _FINAL_TEST_SAMPLES, self.rng("verdict"), self.workers)
        rate, hands = Estimate.of(samples), _FINAL_TEST_SAMPLES * hands_per_sample(self.game)
        yield (
            f"The winner of the play-off makes {format_rate(rate, 0)} mbb per hand "
            f"against the reference group, over {hands:,} fresh hands in duplicate."
        )


def _spacing(done: int) -> int:
    """The generations between points of the curve. A point costs about as much as a generation."""
    return 10 if done < 100 else 25


TRAINER = ParetoTrainer
