"""Ten-player hands a second on one core, beside OpenSpiel driven from Python with random players, and training time.

OpenSpiel cannot load limit hold'em for more than four, so it plays no-limit with four actions, whose hands are shorter.
By default the run is 50 generations long. `--generations 5000` is the paper's whole run.
"""

import argparse
import random
import time
from collections.abc import Callable
from functools import partial

import numpy as np

from pokerdojo.bots.loading.specs import make_bot
from pokerdojo.bots.strategies.pareto.head_start import head_start
from pokerdojo.engine_c.play.table import TableLoop
from pokerdojo.protocol.games import GAMES
from pokerdojo.runtime.workers.pool import InlineWorkers
from pokerdojo.training import train
from pokerdojo.training.pareto.cash_tables import CashTables
from pokerdojo.training.pareto.evaluation import FIXED_OPPONENTS
from pokerdojo.training.pareto.genetics import mutated, random_population

GAME = GAMES["holdem.limit.10p"]
TARGET = 10
PAPERS_GENERATIONS, TARGET_MINUTES = 5000, 15


def open_spiel(hands: int) -> None:
    import pyspiel

    lists = {
        "blind": GAME.blinds,
        "stack": [100 * GAME.big_blind] * GAME.players,
        "firstPlayer": [position + 1 for position in GAME.first_players],
        "maxRaises": GAME.max_raises,
        "numBoardCards": GAME.board_cards,
    }
    counts = {"numPlayers": GAME.players, "numRounds": 4, "numSuits": 4, "numRanks": 13, "numHoleCards": 2}
    words = {name: " ".join(map(str, numbers)) for name, numbers in lists.items()}
    game = pyspiel.load_game("universal_poker", {"betting": "nolimit", **counts, **words})
    choose = random.Random(1).choice
    for _ in range(hands):
        state = game.new_initial_state()
        while not state.is_terminal():
            state.apply_action(choose(state.legal_actions()))
        state.returns()


def random_players(hands: int) -> None:
    TableLoop(GAME, [make_bot("random", GAME).policy] * GAME.players, range(GAME.players), 1).play(hands)


def at_cash_tables(cash_game: CashTables, hands: int) -> None:
    cash_game.play(
        cash_game.random_tables(hands // cash_game.hands, np.random.default_rng(1), len(cash_game.fixed_bots)),
        InlineWorkers(),
    )


def hands_a_second(play: Callable[[int], None], hands: int) -> float:
    """The best of three, in this process's time."""
    seconds = []
    for _ in range(3):
        began = time.process_time()
        play(hands)
        seconds.append(time.process_time() - began)
    return hands / min(seconds)


def compare() -> None:
    rng = np.random.default_rng(1)
    designed = mutated(np.repeat(head_start()[None], 20, axis=0), 0.02, rng)
    ours = {
        "random players": random_players,
        "random networks, as in the standard run": partial(
            at_cash_tables, CashTables(GAME, 100, random_population(20, rng))
        ),
        "head start and fixed opponents": partial(at_cash_tables, CashTables(GAME, 100, designed, FIXED_OPPONENTS)),
    }
    try:
        theirs = hands_a_second(open_spiel, 2000)
        print(f"OpenSpiel, random players: {theirs:,.0f} hands a second; the target is {TARGET} times that")
    except ImportError:
        theirs = None
        print("OpenSpiel is left out: pip install open-spiel")
    for name, play in ours.items():
        rate = hands_a_second(play, 50_000)
        print(f"{name}: {rate:,.0f} hands a second" + (f", {rate / theirs:.1f} times OpenSpiel" if theirs else ""))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--generations", type=int, default=50)
    parser.add_argument("--workers", type=int, help="by default, one for each core")
    arguments = parser.parse_args()
    compare()
    began = time.monotonic()
    train("pareto", generations=arguments.generations, seed=1, workers=arguments.workers)
    seconds = time.monotonic() - began
    minutes = seconds / 60 * PAPERS_GENERATIONS / arguments.generations
    print(f"{arguments.generations:,} generations took {seconds:.1f} s by the clock")
    print(f"at that rate the paper's run takes {minutes:.1f} minutes; the target is {TARGET_MINUTES} on two cores")


if __name__ == "__main__":
    main()
