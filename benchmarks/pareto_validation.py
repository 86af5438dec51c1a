"""Trains `pareto --guided`, and prints its win rate against a validation group as the run goes on.

The constants of guided mutation were chosen with this script. It never plays the reference group.
"""

import argparse
import time

import numpy as np

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.bots.bot import NativeBot
from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.strategies.regular import HeuristicStyle, PotOddsStyle
from pokerdojo.runtime.progress import ignore
from pokerdojo.runtime.workers.pool import InlineWorkers
from pokerdojo.training.core.method import Figures
from pokerdojo.training.pareto.evaluation import against_reference
from pokerdojo.training.pareto.guided import GUIDED_GENERATIONS
from pokerdojo.training.pareto.options import ParetoOptions
from pokerdojo.training.pareto.trainer import ParetoTrainer

# Designed here. They are of the same two families as the fixed opponents and the reference group, with other settings.
STYLES = [
    HeuristicStyle(6.5, 8, 2, 3, 0.3, 0.4),
    HeuristicStyle(4.5, 6, 3, 2, 0.55, 0.1),
    PotOddsStyle(0.16, 0.11, 1.2, 0.57, 1.1, 0.35),
    PotOddsStyle(0.25, 0.17, 1.8, 0.54, 0.95, 0.4),
    PotOddsStyle(0.30, 0.09, 1.3, 0.68, 1.15, 0.05),
    PotOddsStyle(0.12, 0.07, 2.2, 0.56, 1.05, 0.55),
    PotOddsStyle(0.35, 0.26, 0.8, 0.60, 0.85, 0.7),
    PotOddsStyle(0.19, 0.15, 2.8, 0.48, 1.25, 0.2),
    PotOddsStyle(0.24, 0.05, 1.6, 0.63, 0.9, 0.65),
]


class Validator(NativeBot):
    def __init__(self, style: HeuristicStyle | PotOddsStyle) -> None:
        self.style = style

    def make_policy(self, game: Game) -> Policy:
        return self.style.policy(game)


class BlindTrainer(ParetoTrainer):
    def _figures(self) -> Figures:
        return {}


def validate(seed: int, generations: int, against: list[str], every: int = 5) -> ParetoTrainer:
    group, workers = [parse_spec(Validator(style)) for style in STYLES], InlineWorkers()
    trainer = BlindTrainer(ParetoOptions.of({"guided": True, "against": against}), seed, workers, ignore)
    trainer.start()
    for done in range(0, generations, every):
        trainer.advance(done, every)
        rates = [
            Estimate.of(against_reference(trainer.game, genes[None], 150, np.random.default_rng(0), workers, group))
            for genes in trainer.population[: trainer.front_size]
        ]
        shown = "  ".join(f"{rate.mean:+5.0f} ± {rate.student_ci95:.0f}" for rate in rates)
        print(f"generation {done + every}: {shown} mbb; ages {trainer.ages}; {time.process_time():.0f} s", flush=True)
    return trainer


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--generations", type=int, default=GUIDED_GENERATIONS)
    parser.add_argument("--against", nargs="*", default=[])
    validate(**vars(parser.parse_args()))
