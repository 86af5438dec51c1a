"""How often the 95% interval of `league --against` covers the true difference between two versions.

Every run has its own seed. The truth is the mean over all the runs, whose own error is far smaller than any interval.
"""

import argparse
from statistics import mean

from pokerdojo.dealer import play_league

VERSIONS = ["base=baker-ta", "alpha=0.7=baker-ta:alpha=0.7", "beta=0.86=baker-ta:beta=0.86", "baker-la"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--games", nargs="+", default=[f"holdem.{kind}.2p.reverse_blinds" for kind in ("limit", "nolimit")]
    )
    parser.add_argument("--against", nargs="+", default=["random", "baker-lp"])
    parser.add_argument("--hands", type=int, nargs="+", default=[300, 1_000])
    parser.add_argument("--runs", type=int, default=500)
    options = parser.parse_args()

    print(f"{'game':34}{'hands':>6}  {'base less':12}{'truth':>9}{'coverage':>10}{'half-width':>12}")
    for game in options.games:
        for hands in options.hands:
            results = [
                play_league(
                    VERSIONS, against=options.against, game=game, hands=hands, seed=seed, in_process=True, workers=0
                )
                for seed in range(options.runs)
            ]
            for other in (player.name for player in results[0].players[1:]):
                leads = [result.comparison.differences["base", other] for result in results if result.comparison]
                truth, width = mean(lead.mean for lead in leads), mean(lead.ci95 for lead in leads)
                coverage = mean(abs(lead.mean - truth) <= lead.ci95 for lead in leads)
                print(f"{game:34}{hands:6}  {other:12}{truth:9,.0f}{coverage:10.1%}{width:12,.0f}", flush=True)


if __name__ == "__main__":
    main()
