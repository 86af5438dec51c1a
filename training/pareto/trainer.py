"""`train pareto`: a generation plays, the fitter survive, and they breed."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.statistics.results import format_rate
from pokerdojo.bots.blocks import Block
from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.bots.strategies.pareto.bot import arrays_of, population_in
from pokerdojo.bots.strategies.pareto.head_start import head_start
from pokerdojo.engine_c.strategies.pareto import Accounts, Genes
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.training.core.method import Figures, Panel, Trainer
from pokerdojo.training.core.selection import fittest, roulette
from pokerdojo.training.pareto import crowding, genetics
from pokerdojo.training.pareto.cash_tables import CashTables, Tables
from pokerdojo.training.pareto.judging import against_reference, hands_in_a_sample
from pokerdojo.training.pareto.options import ParetoOptions

_LONGEST_PLAY_OFF = 40  # generations; a shorter run gets one for every twenty of its own
_VERDICT_SAMPLES = 100


class ParetoTrainer(Trainer[ParetoOptions]):
    """Evolve networks for limit hold'em by Pareto coevolution (Noble, 2002).

    The defaults are the paper's standard run, which learns little. `pokerdojo show pareto` prints a command that
    makes a better player.
    """

    name = "pareto"
    default_count = 5000
    panels = (
        Panel("mbb a hand, reference group", ["reference_mbb"]),
        Panel("generations on the front", ["mean_age", "median_age"]),
        Panel("genetic convergence", ["convergence"]),
    )

    population: Genes
    """Under Pareto selection, the front, and then each one's challenger. Otherwise the elite comes first."""

    def start(self) -> None:
        options = self.options
        self.game, self.front_size = options.table, options.population // 2
        guests = [guest.player(self.game, 0) for guest in options.guests]
        self._all_in_c = all(guest.native for guest in guests)
        self._done = 0
        self.ages = np.zeros(self.front_size, np.int64)
        if options.head_start:
            self.population = np.repeat(head_start()[None], options.population, axis=0)
        else:
            self.population = genetics.random_population(options.population, self.rng("start"))
        if options.selection == "pareto":
            self._challenge(self.population[: self.front_size], self.rng("first children"))

    def stride(self, done: int) -> int:
        return _spacing(done) - done % _spacing(done) if self._all_in_c else 1

    def advance(self, done: int, count: int) -> Figures | None:
        select = self._crowd if self.options.selection == "pareto" else self._spin_roulette
        for generation in range(done, done + count):
            select(self.rng("generation", generation))
        self._done = done + count
        due = self._all_in_c or not done or self._done % _spacing(done) == 0
        return self._figures() if due else None

    def _room(self, members: Genes, understudies: Genes | None = None) -> CashTables:
        return CashTables(self.game, self.options.hands, members, self.options.guests, understudies)

    def _play(self, room: CashTables, rng: np.random.Generator) -> tuple[Tables, Accounts]:
        tables = room.random_tables(self.options.tables_played, rng, self.options.guest_seats)
        return tables, room.play(tables, self.workers)

    def _balances(self, members: Genes, rng: np.random.Generator) -> crowding.Floats:
        tables, accounts = self._play(self._room(members), rng)
        balances = np.bincount(tables.seatings.ravel(), accounts.won.sum(axis=2).ravel(), len(members))
        return np.asarray(balances[: len(members)], np.float64)

    def _children_of(self, parents: Genes, rng: np.random.Generator) -> Genes:
        return genetics.mutated(genetics.crossed(parents, self.options.crossover, rng), self.options.mutation, rng)

    def _spin_roulette(self, rng: np.random.Generator) -> None:
        balances = self._balances(self.population, rng)
        children = self._children_of(self.population[roulette(balances, len(balances), rng)], rng)
        self.population = np.concatenate([self.population[fittest(balances, 1)], children[1:]])

    def _crowd(self, rng: np.random.Generator) -> None:
        options, size = self.options, self.front_size
        front, children = self.population[:size], self.population[size:]
        room = self._room(front, children) if options.paired else self._room(self.population)
        tables, accounts = self._play(room, rng)
        if options.paired:
            leads = room.by_entrant(tables, accounts.gained)[:, :size]
        else:
            won = room.by_entrant(tables, accounts.won)
            leads = won[:, size : 2 * size] - won[:, :size]
        if options.noise_margin is None:
            replaced = crowding.dominant(leads, options.margin)
        else:
            replaced = crowding.dominant_beyond_noise(leads, options.noise_margin)
        self.ages = np.where(replaced, 0, self.ages + 1)
        self._challenge(np.where(replaced[:, None, None], children, front), rng)

    def _challenge(self, front: Genes, rng: np.random.Generator) -> None:
        """Pair off the front at random, and give each member a child to face."""
        order = rng.permutation(len(front))
        parents, self.ages = front[order], self.ages[order]
        self.population = np.concatenate([parents, crowding.matched(parents, self._children_of(parents, rng))])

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
        return {**arrays_of(self.population), "ages": self.ages, "done": self._done}

    def restore(self, state: Archive) -> None:
        self.population = population_in(state)
        if len(self.population) != self.options.population:
            raise state.damaged("its population is of another size")
        self.ages = state.array("ages", np.int64, [self.front_size])
        self._done = state.value("done", int)

    def result(self) -> BotFile:
        """The population, ranked by a play-off at its own tables. The reference group has no say."""
        rounds = range(min(1 + self._done // 20, _LONGEST_PLAY_OFF))
        balances = np.sum([self._balances(self.population, self.rng("play-off", number)) for number in rounds], axis=0)
        order = fittest(balances)
        if self.options.selection == "pareto":  # the front has proved itself for longer than any play-off
            order = order[np.argsort(order >= self.front_size, kind="stable")]
        self.ranked = self.population[order]
        return BotFile(self.name, self.game, Archive(arrays_of(self.ranked)))

    def summary(self) -> Iterator[Block]:
        samples = against_reference(self.game, self.ranked[:1], _VERDICT_SAMPLES, self.rng("verdict"), self.workers)
        rate, hands = Estimate.of(samples), _VERDICT_SAMPLES * hands_in_a_sample(self.game)
        yield (
            f"The winner of the play-off makes {format_rate(rate, 0)} mbb a hand "
            f"against the reference group, over {hands:,} fresh hands in duplicate."
        )


def _spacing(done: int) -> int:
    """The generations between points of the curve. A point costs about as much as a generation."""
    return 10 if done < 100 else 25


TRAINER = ParetoTrainer
