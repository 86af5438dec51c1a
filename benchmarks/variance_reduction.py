"""How many times fewer hands the luck-adjusted figure needs, and how often its interval holds the truth.

A factor is the plain figure's variance over the adjusted one's, pooled over `--runs` matches on fresh deals.
"""

import argparse
import tempfile
from itertools import combinations
from pathlib import Path
from time import process_time

from pokerdojo.analysis import summarise
from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.dealer import play_match

LIMIT, NO_LIMIT = "holdem.limit.2p.reverse_blinds", "holdem.nolimit.2p.reverse_blinds"
BAKERS = ["baker-lp", "baker-la", "baker-tp", "baker-ta"]


def both(bots: tuple[str, str], game: str, hands: int, seed: int, duplicate: bool) -> tuple[Estimate, Estimate]:
    """The first bot's plain and adjusted results."""
    result = play_match(
        bots, game=game, hands=hands, seed=seed, duplicate=duplicate, in_process=True, luck=True, workers=0
    )
    first = result.players[0]
    return first.rate, result.review.adjusted[first.name]


def factor(results: list[tuple[Estimate, Estimate]]) -> float:
    return sum(plain.error**2 for plain, _ in results) / sum(adjusted.error**2 for _, adjusted in results)


def print_factors(runs: int) -> None:
    print(f"{'factor':<44}{'3,000 deals':>12}{'30,000':>9}")
    for game, duplicate, label in ((LIMIT, True, "limit, duplicate"), (NO_LIMIT, False, "no-limit, one log")):
        for bots in combinations(BAKERS, 2):
            short = factor([both(bots, game, 3_000, seed, duplicate) for seed in range(runs)])
            long = factor([both(bots, game, 30_000, runs, duplicate)])
            print(f"{f'{label}: {bots[0]} v {bots[1]}':<44}{short:>12.2f}{long:>9.2f}", flush=True)


def print_coverage(trials: int, hands: int = 1_000) -> None:
    bots = ("baker-la", "baker-lp")
    for game, duplicate in ((LIMIT, True), (NO_LIMIT, False)):
        truth = play_match(bots, game=game, hands=500_000, seed=0, in_process=True, workers=0).players[0].rate
        results = [both(bots, game, hands, seed, duplicate) for seed in range(1, trials + 1)]
        plain, adjusted = (
            sum(abs(result[which].mean - truth.mean) <= result[which].ci95 for result in results) / trials
            for which in (0, 1)
        )
        shift = Estimate.of([adjusted.mean - plain.mean for plain, adjusted in results])
        print(
            f"{game}, {trials:,} runs of {hands:,} deals, truth {truth.mean:.0f} ± {truth.ci95:.0f} mbb: covered by "
            f"{plain:.1%} plain, {adjusted:.1%} adjusted; their gap is {shift.mean:+.1f} ± {shift.ci95:.1f}",
            flush=True,
        )


def print_speed() -> None:
    with tempfile.TemporaryDirectory() as folder:
        play_match(BAKERS[:2], hands=100_000, seed=0, out=folder, in_process=True, report=False, workers=0)
        began = process_time()
        hands = summarise(folder, luck=True).hands
        print(f"reading and adjusting: {hands / (process_time() - began):,.0f} hands a second")


def print_log(log: Path) -> None:
    summary = summarise(log, luck=True)
    factors = (f"{p.name} {factor([(p.rate, summary.adjusted[p.name])]):.2f}" for p in summary.players)
    print(f"{log.name}, {summary.hands:,} hands: {', '.join(factors)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("logs", nargs="*", type=Path, help="also give the factors of these logs or folders")
    parser.add_argument("--runs", type=int, default=4)
    parser.add_argument("--trials", type=int, default=200, help="matches for each figure of coverage")
    arguments = parser.parse_args()
    for log in arguments.logs:
        print_log(log)
    print_factors(arguments.runs)
    print_coverage(arguments.trials)
    print_speed()


if __name__ == "__main__":
    main()
