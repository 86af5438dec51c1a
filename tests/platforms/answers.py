"""Prints a digest of what each numerical part of the engine computes from fixed inputs.

Every processor and vector path must print the same lines. `make arm` compares this machine's with those of 64-bit ARM.
"""

from hashlib import sha256

import numpy as np

from pokerdojo.bots import make_bot
from pokerdojo.bots.strategies.pareto.head_start import head_start
from pokerdojo.engine_c.cards.equity import equity
from pokerdojo.engine_c.cards.evaluator import evaluate_many
from pokerdojo.engine_c.cards.range_equity import range_equity
from pokerdojo.engine_c.cards.strength import hand_strength
from pokerdojo.engine_c.play.table import TableLoop
from pokerdojo.engine_c.solving.best_response import BettingLine, best_response_on_flop
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.blueprint.mccfr import MonteCarloCfr
from pokerdojo.engine_c.solving.blueprint.strategy import Blueprint
from pokerdojo.engine_c.solving.card_abstraction import CardAbstraction
from pokerdojo.engine_c.solving.subgame.solver import SubgameSolver
from pokerdojo.engine_c.strategies.pareto import DecisionRecorder, play_cash_tables
from pokerdojo.protocol import Hand, load_game

NO_LIMIT = load_game("holdem.nolimit.2p.reverse_blinds")
HANDS = np.random.default_rng(1).permuted(np.tile(np.arange(52, dtype=np.uint8), (50_000, 1)), axis=1)


def evaluator():
    return [evaluate_many(HANDS[:, :width]) for width in range(1, 11)]


def strength_and_equity():
    strengths = [hand_strength(row[:2], row[2 : 5 + number % 3]) for number, row in enumerate(HANDS[:300].tolist())]
    return [strengths, equity("AsKd", "Kh9c4d"), range_equity(["22+,AKs", "30%"], "Kh9c4d").equity]


def subgame_solver():
    solver = SubgameSolver(Hand(NO_LIMIT, "r3000c/cc/", "|/Ks9s5d/2h"), ["30%", "40%"], BetAbstraction("50,allin"))
    solver.iterate(10)
    return [solver.strategy(), solver.ev(), solver.exploitability()]


def best_response():
    return [best_response_on_flop(make_bot("baker-la").policy, [BettingLine("rc/", 0, np.ones(1326))], [3, 7, 11])]


def monte_carlo_cfr():
    solver = MonteCarloCfr(
        Blueprint(CardAbstraction(load_game("leduc.nolimit.2p"), ()), BetAbstraction("pot,allin")), 1, 0
    )
    solver.iterate(0, 50, 1)
    return [solver.regrets, solver.strategy_sums]


def guided_mutation():
    game, recorder = load_game("holdem.limit.3p"), DecisionRecorder(head_start(), 1000, 0.1)
    others = [make_bot(name, game).policy for name in ("regular", "baker-lp")]
    play_cash_tables(game, [recorder.networks, *others], [[0, 1, 2]], [1], 1000, recorder)
    return [recorder.improved_genes(100, 0.02, np.random.default_rng(1))]


def shipped_bots():
    played = []
    for game, hands, bots in [
        (load_game(), 300, ("cfr", "sartre")),
        (load_game(), 300, ("sbb", "pareto")),
        (NO_LIMIT, 6, ("cfr:iterations=5", "sartre")),
    ]:
        policies = [make_bot(bot, game).policy for bot in bots]
        played.append(TableLoop(game, policies, [1, 2], 1, names=["a", "b"]).play(hands).log)
    return played


PARTS = evaluator, strength_and_equity, subgame_solver, best_response, monte_carlo_cfr, guided_mutation, shipped_bots

if __name__ == "__main__":
    for part in PARTS:
        print(part.__name__, sha256(b"".join(np.asarray(answer).tobytes() for answer in part())).hexdigest()[:16])
