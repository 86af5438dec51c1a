"""The CPU time of the heuristics paper's genetic programming, beside scoring by 400,000 hands as the paper did."""

import argparse
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from random import Random

from pokerdojo.bots.loading.specs import parse_specs
from pokerdojo.engine_c.cards.matchups import preflop_matchups
from pokerdojo.engine_c.strategies.fft.heuristic import Feature
from pokerdojo.protocol.games import load_game
from pokerdojo.training import study, train
from pokerdojo.training.fft.fitness import MatchWinnings, winnings_against
from pokerdojo.training.fft.space import SearchSpace
from pokerdojo.training.fft.study.published import published_heuristics
from pokerdojo.training.fft.trainer import FftOptions

LISTS_IN_A_RUN = 200 + 100 * 100


def cpu_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def the_papers_game() -> None:
    equities = cpu_seconds(preflop_matchups)
    run = cpu_seconds(lambda: train("fft", search="genetic", statements=3, seed=1, workers=0))
    print(f"Genetic programming, 200 by 100: {run:.2f} s, after {equities:.1f} s for the equities (target 10 s in all)")
    options = FftOptions()
    sampling = MatchWinnings(options.game, options.opponents(), 100_000, 1)
    sampled = LISTS_IN_A_RUN * cpu_seconds(lambda: sampling.scores([published_heuristics()["8"]]))
    print(f"The same by 400,000 hands a list in the C table loop: {sampled:,.0f} s, {sampled / run:,.0f} times as long")


def the_whole_game() -> None:
    game, opponents, deals = load_game(), parse_specs(["baker-la", "baker-ta"]), 10_000
    space, rng = SearchSpace(game, Feature, 10, 2), Random(1)
    lists = [space.random_heuristic(rng) for _ in range(1024)]
    sampled, table = winnings_against(game, opponents, deals, 1), MatchWinnings(game, opponents, deals, 1)
    ours = len(lists) * 2 * sampled.deals / cpu_seconds(lambda: sampled.scores(lists))
    theirs = 16 * 2 * table.deals / cpu_seconds(lambda: table.scores(lists[:16]))
    print(
        f"Random whole-game lists: {ours / 1e6:,.0f} million hands a second, {ours / theirs:,.0f} times the table loop"
    )


def the_study() -> None:
    with tempfile.TemporaryDirectory() as folder:
        seconds = cpu_seconds(lambda: study("fft", Path(folder, "study.html"), seed=1, workers=0))
    print(f"The whole study on one core: {seconds / 60:.1f} minutes (target 10)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--study", action="store_true", help="also run the whole study, which takes minutes")
    arguments = parser.parse_args()
    the_papers_game()
    the_whole_game()
    if arguments.study:
        the_study()


if __name__ == "__main__":
    main()
