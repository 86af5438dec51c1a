"""`pokerdojo train pushfold`: evolves a push-or-fold strategy for tournaments (Carter and Levine 2007).

In each generation, every strategy plays the same tournaments at each table of opponents. Its fitness is its mean share
of the prize money, or the geometric mean of those shares over several tables. `genomes.py` has the two searches.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any, Literal

import numpy as np

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.tournaments.standings import format_share
from pokerdojo.bots.blocks import Block, Table
from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.bots.strategies.pushfold.storage import Endgame, stored
from pokerdojo.engine_c.strategies.pushfold import ALWAYS, PushStrategy
from pokerdojo.protocol.structure import load_structure
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.training.core.method import Figures, Panel, Trainer
from pokerdojo.training.core.options import Options, option
from pokerdojo.training.pushfold import equilibrium, genomes
from pokerdojo.training.pushfold.genomes import Genes
from pokerdojo.training.pushfold.scoring import ScoringTask, prize_shares, scores

_RECENCY = 8
"""The running mean of the centres weights generation t roughly as t ** (_RECENCY - 1)."""


class PushFoldOptions(Options):
    field: tuple[BotSpec, ...] = option(
        ("sklansky-basic",), "The opponents. Each fills a table, and several also share one more."
    )
    genome: Literal["paper", "fine"] = option("paper", "The paper's 16 genes, or finer hands and factors.")
    population: int = option(20, "Strategies in each generation.", least=2, most=10_000)
    tournaments: int = option(200, "For each strategy, at each table, in each generation.", least=1, most=10**6)
    endgame: bool = option(False, "Heads-up, play the push-or-fold equilibrium.")
    structure: Path | None = option(None, "The tournament, as a TOML file. By default, the paper's.")
    payouts: tuple[float, ...] = option((), "The prizes from first place down, in place of the structure's.", least=0)
    stack: int | None = option(None, "Every player's starting chips, in place of the structure's.", least=1)
    blinds: str | None = option(None, "The levels, such as 10/20,25/50, in place of the structure's. The last goes on.")
    ante: int | None = option(None, "What every player pays in each hand, at every level.", least=0)
    elites: int = option(2, "Paper genome: the best, which pass on unchanged.", least=0)
    crossover_rate: float = option(0.7, "Paper genome: the probability of crossover.", least=0, most=1)
    mutation_rate: float = option(0.2, "Paper genome: the probability of a mutation.", least=0, most=1)
    mutation_size: float = option(2.0, "Paper genome: a mutation's standard deviation.", least=0, most=1000)
    mutate: Literal["gene", "child"] = option(
        "gene", "Paper genome: apply that rate to each gene, or to each child, in one gene."
    )
    fresh: int = option(5_000, "Fresh tournaments at each table on which the result is scored.", least=0, most=10**7)

    def check(self) -> None:
        if not self.field:
            raise InputError("--field needs at least one opponent")
        if self.genome == "paper" and self.elites >= self.population:
            raise InputError(f"--elites must be below the population of {self.population}, not {self.elites}")


@cache
def solved_endgame() -> Endgame:
    """The heads-up equilibrium as charts. Its value and exploitability are computed after rounding to bytes."""
    solved = equilibrium.solve()
    push, call = (np.rint(ALWAYS * shares).astype(np.uint8) for shares in (solved.push, solved.call))
    rounded = equilibrium.evaluate(equilibrium.DEPTHS, push / ALWAYS, call / ALWAYS)
    figures = rounded.value.round(9).tolist(), rounded.exploitability.round(9).tolist()
    return Endgame(rounded.depths.tolist(), list(map(bytes, push)), list(map(bytes, call)), *figures)


class PushFoldTrainer(Trainer[PushFoldOptions]):
    """Evolve a push-or-fold strategy for sit-and-go tournaments (Carter and Levine, 2007).

    The defaults are the paper's. Fitness is the share of the prize money won: the win rate, when the winner takes all.
    Over several tables it is the geometric mean.
    """

    name = "pushfold"
    default_count = 50
    panels = (Panel("share of the prize money, %", ("mean_percent", "best_percent", "best_ever_percent")),)

    def start(self) -> None:
        options = self.options
        self.structure = load_structure(
            options.structure,
            payouts=options.payouts or None,
            stacks=options.stack,
            levels=options.blinds,
            antes=options.ante,
        )
        for opponent in options.field:
            opponent.create(self.structure.game)
        self.tables = {opponent.label: (opponent,) for opponent in options.field} | (
            {"mixed": options.field} if len(options.field) > 1 else {}
        )
        self.endgame = solved_endgame() if options.endgame else None
        if options.genome == "paper":
            size = options.population, genomes.PAPER_GENES
            self.parents = self.rng("founders").uniform(0, genomes.PAPER_LIMIT, size)
        else:
            self.parents = np.zeros((1, genomes.FINE_GENES))
        self.best: Genes = self.parents[0]
        self.best_fitness = -1.0

    def advance(self, done: int, count: int) -> Figures:
        step = self._genetic_step if self.options.genome == "paper" else self._evolution_strategy_step
        fitness = step(done, self.rng("variation", done))
        figures = {
            "mean_percent": fitness.mean(),
            "best_percent": fitness.max(),
            "best_ever_percent": self.best_fitness,
        }
        return {name: 100 * value for name, value in figures.items()}

    def _genetic_step(self, generation: int, rng: np.random.Generator) -> Genes:
        """As in the paper, the result is whichever strategy had the best score of any generation."""
        options, fitness = self.options, self._fitness(self.parents, generation)
        if fitness.max() > self.best_fitness:
            self.best, self.best_fitness = self.parents[fitness.argmax()], float(fitness.max())
        breeding = genomes.GeneticSettings(*(getattr(options, name) for name in genomes.GeneticSettings._fields))
        self.parents = genomes.next_generation(self.parents, fitness, breeding, rng)
        return fitness

    def _evolution_strategy_step(self, generation: int, rng: np.random.Generator) -> Genes:
        """One generation of the fine genome. The result is a running mean of recent centres, since each is noisy."""
        mutants = genomes.mirrored_samples(self.parents[0], self.options.population, rng)
        fitness = self._fitness(mutants, generation)
        self.parents = genomes.recombined(self.parents[0], mutants, fitness, generation)[None]
        decay = generation / (generation + _RECENCY)
        self.best = decay * self.best + (1 - decay) * self.parents[0]
        self.best_fitness = max(self.best_fitness, float(fitness.max()))
        return fitness

    def _fitness(self, population: Genes, generation: int) -> Genes:
        strategies = [self.strategy(genes) for genes in population]
        trials = self._trials(self.options.tournaments, generation).values()
        shares = np.array([scores(strategies, trial, self.workers) for trial in trials])
        # The geometric mean keeps a large win at one table from hiding a loss at another.
        floor = 0.5 / self.options.tournaments
        fitness: Genes = shares[0] if len(shares) == 1 else np.exp(np.log(np.maximum(shares, floor)).mean(axis=0))
        return fitness

    def _trials(self, tournaments: int, purpose: int | str) -> dict[str, ScoringTask]:
        return {
            name: ScoringTask(self.structure, opponents, tournaments, self.seed_for("tournaments", purpose, number))
            for number, (name, opponents) in enumerate(self.tables.items())
        }

    def strategy(self, genes: Genes) -> PushStrategy:
        return self.endgame.added_to(self._decoded(genes)) if self.endgame else self._decoded(genes)

    def _decoded(self, genes: Genes) -> PushStrategy:
        return (genomes.paper_strategy if self.options.genome == "paper" else genomes.fine_strategy)(genes)

    def state(self) -> Mapping[str, Any]:
        return {"parents": self.parents, "best": self.best, "best_fitness": self.best_fitness}

    def restore(self, state: Archive) -> None:
        self.parents = state.array("parents", np.float64, self.parents.shape)
        self.best = state.array("best", np.float64, self.best.shape)
        self.best_fitness = state.value("best_fitness", float)

    def result(self) -> BotFile:
        contents = stored(self._decoded(self.best), self.endgame) | {"genes": self.best}
        return BotFile(self.name, self.structure.game, Archive(contents))

    def summary(self) -> Iterator[Block]:
        if fresh := self.options.fresh:
            strategy = self.strategy(self.best)
            trials = self._trials(fresh, "fresh")
            rows = [[name, format_share(Estimate.of(prize_shares(trial, strategy)))] for name, trial in trials.items()]
            yield f"On {fresh:,} fresh tournaments a table, where an even share is {1 / self.structure.seats:.1%}:"
            yield Table(["table", "share of the prize money (95%)"], rows)


TRAINER = PushFoldTrainer
