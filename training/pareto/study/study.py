"""`study pareto`: each algorithm in each of the paper's conditions, evaluated against the reference group."""

from functools import partial
from typing import Any, Literal

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.bots.strategies.pareto.bot import read_population
from pokerdojo.bots.strategies.pareto.head_start import head_start
from pokerdojo.engine_c.strategies.pareto import Genes
from pokerdojo.runtime.errors import InputError
from pokerdojo.training.core.options import Options, option
from pokerdojo.training.core.studies import Study, StudyFindings
from pokerdojo.training.pareto.evaluation import against_reference, hands_per_sample
from pokerdojo.training.pareto.guided import GUIDED_GENERATIONS
from pokerdojo.training.pareto.options import ParetoOptions
from pokerdojo.training.pareto.study.report import GENETIC, PAIRED, PARETO, ParetoResults, ParetoRun, findings
from pokerdojo.training.pareto.trainer import ParetoTrainer

Condition = Literal["standard", "fixed-opponents", "head-start", "both"]
_CONDITIONS: dict[Condition, dict[str, bool]] = {
    "standard": {},
    "fixed-opponents": {"fixed_opponents": True},
    "head-start": {"head_start": True},
    "both": {"fixed_opponents": True, "head_start": True},
}
_GAME = ParetoOptions().table
_COST_OF_REPLAYS = 4  # about how much longer a paired hand takes, for networks that are far apart


class ParetoStudyOptions(Options):
    generations: int = option(50, "The length of each run. The paper's is 5,000.", least=1)
    runs: int = option(3, "Runs of each algorithm in each condition.", least=1, most=100)
    conditions: tuple[Condition, ...] = option(tuple(_CONDITIONS), "The conditions to run.")
    tables: int = option(200, "Tables in a generation.", least=2, most=10_000)
    judging_hands: int = option(100_000, "Hands against the reference group, for each run.", least=1, most=10**7)
    paired: bool = option(True, "Also run paired selection with a margin from the noise, at a quarter of the tables.")

    guided_runs: int = option(5, "Runs of `train pareto --guided`, which is not in the paper.", least=0, most=100)

    def check(self) -> None:
        if not self.conditions:
            raise InputError("--conditions needs at least one condition")


class ParetoStudy(Study[ParetoStudyOptions]):
    """Compare Pareto coevolution with a plain genetic algorithm, as in the four figures of Noble (2002)."""

    name = "pareto"

    def run(self) -> StudyFindings:
        options = self.options
        algorithms: dict[str, dict[str, Any]] = {PARETO: {}, GENETIC: {"selection": "genetic"}}
        if options.paired:
            algorithms[PAIRED] = {
                "paired": True,
                "noise_margin": 2,
                "tables": max(2, options.tables // _COST_OF_REPLAYS),
            }
        runs: dict[str, dict[str, list[ParetoRun]]] = {
            condition: {
                algorithm: [
                    self._one_run(f"{condition}-{algorithm.lower()}-{number + 1}", _CONDITIONS[condition] | settings)
                    for number in range(options.runs)
                ]
                for algorithm, settings in algorithms.items()
            }
            for condition in _CONDITIONS
            if condition in options.conditions
        }
        size = {
            "generations": f"{options.generations:,}",
            "runs of each": str(options.runs),
            "tables a generation": f"{options.tables:,}",
            "evaluated on": f"{self._samples * hands_per_sample(_GAME):,} hands a run",
            "seed": str(self.seed),
        }
        length = {
            "generations": min(options.generations, GUIDED_GENERATIONS),
            "tables": max(2, options.tables // _COST_OF_REPLAYS),
        }
        guided = [
            self._one_run(f"guided-{number + 1}", {"guided": True} | length) for number in range(options.guided_runs)
        ]
        designed = self._evaluation("head-start", head_start()[None])
        return findings(ParetoResults(runs, designed, size, self.command, guided))

    @property
    def _samples(self) -> int:
        """The number of evaluation samples: the same for each member of a population, and at least two each."""
        members = ParetoOptions().population
        return members * max(2, round(self.options.judging_hands / (members * hands_per_sample(_GAME))))

    def _one_run(self, label: str, settings: dict[str, Any]) -> ParetoRun:
        size = {"generations": self.options.generations, "tables": self.options.tables}
        trained = self.train(label, ParetoTrainer, **size | settings)
        assert not isinstance(trained.product, str)
        ranked = read_population(trained.product.data)
        return ParetoRun(
            self._evaluation(f"{label}-population", ranked),
            self._evaluation(f"{label}-winner", ranked[:1]),
            trained.curve,
        )

    def _evaluation(self, label: str, members: Genes) -> Estimate:
        stored = self.cached(label, partial(self._evaluate, label, members))
        return Estimate(stored.value("mean", float), stored.value("error", float), self._samples // len(members))

    def _evaluate(self, label: str, members: Genes) -> dict[str, Any]:
        samples = against_reference(_GAME, members, self._samples, self.rng("judging", label), self.workers)
        # One sample is a round in which every member plays once, so that differences between members do not count as
        # sampling error.
        rate = Estimate.of(samples.reshape(-1, len(members)).mean(axis=1))
        return {"mean": rate.mean, "error": rate.error}


STUDY = ParetoStudy
