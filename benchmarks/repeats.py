"""How often the 95% interval of a match covers the true win rate of a bot that learns, with and without repeats.

Every run has its own seed. The truth is the mean over all the matches played, whose own error is far smaller than
any of the intervals.
"""

import argparse
from statistics import mean

from pokerdojo.dealer import MatchResult, play_match


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bots", nargs=2, default=["bayes", "random"])
    parser.add_argument("--hands", type=int, default=1_000)
    parser.add_argument("--repeats", type=int, nargs="+", default=[1, 2, 3, 5, 10])
    parser.add_argument("--runs", type=int, default=600)
    options = parser.parse_args()

    results: dict[int, list[MatchResult]] = {}
    for repeats in options.repeats:
        seeds = range(repeats * options.runs, (repeats + 1) * options.runs)
        results[repeats] = [
            play_match(options.bots, hands=options.hands, repeats=repeats, seed=seed, in_process=True, workers=0)
            for seed in seeds
        ]
    truth = mean(match[0] for runs in results.values() for run in runs for match in run.by_repeat)
    print(f"{' vs '.join(options.bots)}, {options.hands:,} hands: the truth is {truth:,.0f} mbb per hand")
    print("repeats  coverage  mean half-width")
    for repeats, runs in results.items():
        players = [run.players[0] for run in runs]
        coverage = mean(abs(player.mbb_per_hand - truth) <= player.ci95 for player in players)
        print(f"{repeats:7}  {coverage:8.1%}  {mean(player.ci95 for player in players):15,.0f}")


if __name__ == "__main__":
    main()
