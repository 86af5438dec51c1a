"""`pokerdojo study sbb`."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from pokerdojo.bots.blocks import Table
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.runtime.progress import Notice
from pokerdojo.training.core.options import Options, option
from pokerdojo.training.core.studies import Study, StudyFindings
from pokerdojo.training.sbb.options import STATIC_OPPONENTS
from pokerdojo.training.sbb.study import report
from pokerdojo.training.sbb.study.evaluation import Floats, PopulationEvaluator
from pokerdojo.training.sbb.trainer import SbbTrainer

_FULL_GENERATIONS, _SHORT_GENERATIONS = 300, 30
_SET_UPS: dict[str, tuple[str, dict[str, Any]]] = {
    report.CONTROL: ("no-diversity", {"diversity": False}),
    report.DIVERSE: ("diversity", {}),
    report.WITH_BAYES: ("diversity-bayes", {"against": (*STATIC_OPPONENTS, *["bayes"] * 4)}),
}
_CURVES = dict.fromkeys(("ranked", "cumulative", "wins", "cumulative_wins"), 3)
_POPULATION_AXES = _CURVES | dict.fromkeys(("best_on_test", "best_on_fresh", "champion", "together"), 2)
_POPULATION_AXES |= {"scores_against_bayes": 2, "rates": 3, "inputs": 1}
_BASELINE_AXES = _CURVES | dict.fromkeys(("random", "bayes", "bayes_on_fresh"), 2)


class SbbStudyOptions(Options):
    runs: int = option(5, "Runs of each set-up. The paper has 25.", least=1, most=1000)
    full: bool = option(False, "Give each run the paper's 300 generations, and not 30.")
    teams: int = option(100, "Teams in each run, of which half survive to be tested.", least=4, most=1000)
    hands: int = option(600, "Training hands in each generation.", least=90, most=20_000)
    test_hands: int = option(1260, "Test hands of each kind against each opponent.", least=36, most=20_000)


class SbbStudy(Study[SbbStudyOptions]):
    """Repeat Bonson et al. (2016): does selecting for novelty give better teams of programs?"""

    name = "sbb"

    def run(self) -> StudyFindings:
        options = self.options
        evaluator = PopulationEvaluator(self, options.test_hands)
        populations: dict[str, list[Archive]] = {set_up: [] for set_up in _SET_UPS}
        baselines = []
        for run in range(1, options.runs + 1):
            for set_up, (label, _) in _SET_UPS.items():
                work = partial(self._train_and_evaluate, evaluator, set_up, run)
                populations[set_up].append(self.cached(f"{label}-{run}-tests", work))
            baselines.append(self.cached(f"baselines-{run}", partial(evaluator.baselines, options.teams // 2, run)))
        measured = report.SbbResults(
            {set_up: _stacked(runs, _POPULATION_AXES) for set_up, runs in populations.items()},
            _stacked(baselines, _BASELINE_AXES),
            baselines[0].value("hands", int),
        )
        length = "full-length" if options.full else "shortened"
        size = (
            f"{options.runs} {length} run{'s' * (options.runs > 1)} of each set-up: {self._generations} generations of"
            f" {options.teams} teams on {options.hands} hands, where the paper has 25 runs of 300, 100 and 600"
        )
        table = Table(*report.fresh_table(measured, report.DIVERSE), text_columns=2)
        summary = [f"{size}.", *report.conclusions(measured), "With diversity, in mbb per hand:"]
        return StudyFindings(report.page(measured, size, self.command).html(), [*summary, table])

    @property
    def _generations(self) -> int:
        return _FULL_GENERATIONS if self.options.full else _SHORT_GENERATIONS

    def _train_and_evaluate(self, evaluator: PopulationEvaluator, set_up: str, run: int) -> dict[str, Any]:
        """A shortened run keeps the paper's proportions: six validations, and hall-of-fame opponents by thirds."""
        options, generations = self.options, self._generations
        label, settings = _SET_UPS[set_up]
        self.listener(Notice(f"{set_up}: run {run} of {options.runs}"))
        sizes = {"teams": options.teams, "hands": options.hands, "validation_hands": 2 * options.hands}
        pace = {"generations": generations, "hall_every": generations // 3, "validate_every": generations // 6}
        trainer = self.train(f"{label}-{run}", SbbTrainer, **sizes, **pace, **settings).trainer
        assert isinstance(trainer, SbbTrainer)
        return evaluator.population(trainer, run)


def _stacked(runs: Sequence[Archive], axes: dict[str, int]) -> dict[str, Floats]:
    return {name: np.array([run.array(name, np.float64, [None] * axes[name]) for run in runs]) for name in axes}


STUDY = SbbStudy
