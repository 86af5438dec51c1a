"""Local best response in heads-up no-limit hold'em: its speed, the coverage of its intervals, and the manual's table.

Speed is in processor time on one core. A run with two hands on each board shows what sharing a board gains.
"""

import argparse
from functools import partial

import numpy as np

from pokerdojo.analysis import exploit
from pokerdojo.analysis.exploitability.lbr.boards import BoardPlayer, LbrSettings, strategy_of
from pokerdojo.analysis.exploitability.lbr.tally import LbrTally
from pokerdojo.analysis.statistics.results import format_rate
from pokerdojo.bots.bot import WrongGameError
from pokerdojo.bots.loading.registry import built_in_bots
from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.bots.query import NoFixedStrategyError
from pokerdojo.protocol.games import load_game
from pokerdojo.runtime.workers.pool import open_workers

GAME = load_game("holdem.nolimit.2p.reverse_blinds")
TARGET_HANDS_A_SECOND = 2000
SETTINGS = (("fcpa", "3-4"), ("fcpa", "1-4"))


def speed(bots: list[str], hands: int) -> None:
    print(f"{'bot':<14}{'bets':>6}{'rounds':>8}{'hands a board':>15}{'hands a second':>16}{'± in 1 s, mbb':>15}")
    for bot in bots or ["baker-ta"]:
        for bets, rounds, each in [("fcpa", "3-4", 2), *((*setting, 20) for setting in SETTINGS), ("56", "3-4", 20)]:
            result = exploit(bot, GAME, bets=bets, rounds=rounds, hands=hands, hands_per_board=each, seed=1, workers=0)
            rate, precision = hands / result.core_seconds, result.ci95 * result.core_seconds**0.5
            print(f"{bot:<14}{bets:>6}{rounds:>8}{each:>15}{rate:>16,.0f}{precision:>15,.0f}")
    print(f"The target for fcpa is {TARGET_HANDS_A_SECOND:,} hands a second.")


def coverage(bots: list[str], hands: int) -> None:
    """Each short run is judged against the mean of them all."""
    settings, lengths = LbrSettings("fcpa", "3-4", 20, seed=1), (40, 200)
    print(f"{'bot':<14}" + "".join(f"{f'covered at {length} boards':>26}" for length in lengths))
    for bot in bots or ["baker-ta", "hellmuth", "random", "sklansky-basic"]:
        player = BoardPlayer(strategy_of(parse_spec(bot), GAME), settings)
        boards, cells = [player.play(number) for number in range(hands // settings.hands_per_board)], []
        for length in lengths:
            estimates = []
            for first in range(0, len(boards) - length + 1, length):
                tally = LbrTally(GAME, "", settings)
                for board in boards[first : first + length]:
                    tally.add(board)
                estimates.append(tally.estimate())
            mean = np.mean([one.mean for one in estimates])
            cells.append(f"{sum(abs(one.mean - mean) <= one.ci95 for one in estimates)} of {len(estimates)}")
        print(f"{bot:<14}" + "".join(f"{cell:>26}" for cell in cells), flush=True)


def table(bots: list[str], hands: int) -> None:
    with open_workers() as workers:
        measure = partial(exploit, game=GAME, hands=hands, seed=1, workers=workers)
        for bot in bots or built_in_bots():
            try:
                found = [measure(bot, bets=bets, rounds=rounds) for bets, rounds in SETTINGS]
            except (WrongGameError, NoFixedStrategyError):
                continue
            cells = [format_rate(result.lbr.estimate, 0, signed=False) for result in found if result.lbr]
            print(f"| `{bot}` | {' | '.join(cells)} |", flush=True)


def main() -> None:
    parts = {"speed": (speed, 10_000), "coverage": (coverage, 200_000), "table": (table, 20_000)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=parts, default="speed")
    parser.add_argument("bots", nargs="*")
    parser.add_argument("--hands", type=int, help="for each bot and setting")
    options = parser.parse_args()
    run, hands = parts[options.part]
    run(options.bots, options.hands or hands)


if __name__ == "__main__":
    main()
