"""SBB training: the time of a run, and the compression distance beside bz2, the author's compressor.

By default the run is 40 generations long. `--generations 300` is the paper's, which took its author 31.7 hours.
"""

import argparse
import time
from collections.abc import Callable
from functools import partial
from typing import TypeVar

import numpy as np
from scipy.stats import spearmanr

from pokerdojo.engine_c.play.cached_deals import CachedDeals
from pokerdojo.engine_c.strategies.sbb import scores
from pokerdojo.runtime.workers.pool import InlineWorkers
from pokerdojo.training import train
from pokerdojo.training.core.selection import novelty
from pokerdojo.training.sbb.distances import compression_distances
from pokerdojo.training.sbb.hall_of_fame import select_by_fitness_and_novelty
from pokerdojo.training.sbb.sessions import play
from pokerdojo.training.sbb.trainer import SbbTrainer
from pokerdojo.training.sbb.variation import Breeder

T = TypeVar("T")


def timed(work: Callable[[], T]) -> tuple[T, float]:
    """In seconds of this process's time."""
    began = time.process_time()
    return work(), time.process_time() - began


def compare_compressors(trainer: SbbTrainer) -> None:
    """On one more generation: the survivors and their children."""
    options, here = trainer.options, InlineWorkers()
    teams = trainer.survivors + Breeder(1).children(trainer.survivors, len(trainer.survivors))
    sessions = trainer.validator.sessions("benchmark", options.hands)
    deals = CachedDeals.joined(session.deals for session in sessions)
    results, playing = timed(partial(play, options.game, teams, sessions, here))
    print(f"play: {results.chips.size / playing:,.0f} hands a second on one core, {playing:.2f} s a generation")

    fitness = scores(options.game, results.chips.mean(axis=1))
    (delta, quick), (bz2, slow) = (
        timed(partial(compression_distances, results.lines, deals, compressor, here)) for compressor in ("delta", "bz2")
    )
    print(f"compression distances: delta {quick * 1000:.1f} ms, bz2 {slow:.1f} s, {slow / quick:,.0f} times as long")
    pairs = np.triu_indices(len(teams), 1)
    novelties = [novelty(distances, options.neighbours) for distances in (delta, bz2)]
    ours, authors = (set(select_by_fitness_and_novelty(fitness, each, len(teams) // 2).tolist()) for each in novelties)
    print(f"rank correlation of the distances: {spearmanr(delta[pairs], bz2[pairs]).statistic:.3f}")
    print(f"rank correlation of novelty: {spearmanr(*novelties).statistic:.3f}")
    print(f"survivors chosen by both: {len(ours & authors)} of {len(ours)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--generations", type=int, default=40)
    parser.add_argument("--workers", type=int, help="by default, one for each core")
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    began = time.perf_counter()
    trained = train("sbb", generations=given.generations, workers=given.workers, seed=given.seed)
    print(f"{given.generations} generations of 100 teams: {time.perf_counter() - began:.1f} s by the clock")
    assert isinstance(trained.trainer, SbbTrainer)
    trained.trainer.workers = InlineWorkers()  # the run's own are closed
    compare_compressors(trained.trainer)


if __name__ == "__main__":
    main()
