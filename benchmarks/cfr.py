"""How fast Leduc is solved beside OpenSpiel's C++ CFR+, and what the shipped hold'em bot costs to start and to ask."""

import argparse
import os
import random
import subprocess
import sys
from collections.abc import Callable
from time import perf_counter, process_time

import pyspiel

from pokerdojo.bots.loading.specs import make_bot
from pokerdojo.bots.probing import view_at
from pokerdojo.engine_c.cards.cards import DECK
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.solving.betting_tree import BettingTree
from pokerdojo.engine_c.solving.discounted_cfr import DiscountedCfr
from pokerdojo.protocol.games import load_game

CHECK_EVERY = 10
FIRST_DECISION = """
from pokerdojo.bots.loading.specs import make_bot
from pokerdojo.engine_c.game.view import View
bot = make_bot("cfr")
bot.act(View(bot.game, "MATCHSTATE:0:0:rc/:AsKd|/2c7dTh"))
"""

Solver = tuple[Callable[[int], object], Callable[[], float]]
"""Runs the iteration that follows this many; gives the exploitability in big blinds."""


def ours() -> Solver:
    game = DiscountedCfr(BettingTree(load_game("leduc.limit.2p")))
    return lambda done: game.iterate(done, 1), lambda: sum(game.value(seat, best_response=True) for seat in (0, 1)) / 2


def openspiel() -> Solver:
    game = pyspiel.load_game("leduc_poker")
    solver = pyspiel.CFRPlusSolver(game)
    return lambda _: solver.evaluate_and_update_policy(), lambda: pyspiel.exploitability(game, solver.average_policy())


def time_to_reach(mbb: float, start: Callable[[], Solver]) -> tuple[float, int]:
    """Processor seconds, with setting up but without measuring, and iterations."""
    began, done = process_time(), 0
    iterate, exploitability = start()
    seconds = process_time() - began
    while not done or 1000 * exploitability() > mbb:
        began = process_time()
        for iteration in range(done, done + CHECK_EVERY):
            iterate(iteration)
        seconds, done = seconds + process_time() - began, done + CHECK_EVERY
    return seconds, done


def print_leduc(mbb: float) -> None:
    results = {"pokerdojo": time_to_reach(mbb, ours), "OpenSpiel CFR+": time_to_reach(mbb, openspiel)}
    for name, (seconds, iterations) in results.items():
        print(f"Leduc to {mbb:g} mbb, {name}: {seconds:.3f} s, {iterations} iterations")
    print(f"ratio: {results['OpenSpiel CFR+'][0] / results['pokerdojo'][0]:.0f} (target 50)")


def start_once() -> tuple[float, float]:
    """Seconds by the clock, and megabytes."""
    began = perf_counter()
    process = subprocess.Popen([sys.executable, "-c", FIRST_DECISION])
    _, status, used = os.wait4(process.pid, 0)
    if status:
        sys.exit("the shipped bot did not start")
    return perf_counter() - began, used.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def print_start(repeats: int = 5) -> None:
    seconds, megabytes = sorted(start_once() for _ in range(repeats))[repeats // 2]
    print(f"to the first decision, median of {repeats}: {seconds:.2f} s, {megabytes:.0f} MB (targets 0.5 and 200)")


def print_decisions(count: int = 2000) -> None:
    bot, rng = make_bot("cfr"), random.Random(0)
    for round, name in enumerate(("pre-flop", "flop", "turn", "river")):
        state = Hand(bot.game, "rc/" * round)
        deals = ([str(card) for card in rng.sample(DECK, 7)] for _ in range(count))
        rounds = ((a + b, [f"/{c}{d}{e}", f"/{f}", f"/{g}"]) for a, b, c, d, e, f, g in deals)
        seconds = []
        for view in [view_at(state, hole, "".join(board[:round])) for hole, board in rounds]:
            began = process_time()
            bot.act(view)
            seconds.append(process_time() - began)
        mean, slow = 1e6 * sum(seconds[1:]) / (count - 1), 1e6 * sorted(seconds)[count * 99 // 100]
        print(f"{name} decision: {mean:.0f} µs, 99% within {slow:.0f} (target 1,000)")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mbb", type=float, default=1.0, help="the exploitability to reach in Leduc")
    arguments = parser.parse_args()
    print_start()
    print_decisions()
    print_leduc(arguments.mbb)
