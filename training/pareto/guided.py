"""Guided mutation: each child is improved by a local search on its own recorded decisions, before it meets its parent.

`engine_c/src/strategies/pareto/guided.h` has the method. Early generations record few hands, since a poor player's
mistakes are large. Later ones record more, since the differences that are left are small beside the noise.
"""

import numpy as np

from pokerdojo.engine_c.strategies.pareto import DecisionRecorder, Genes
from pokerdojo.runtime.seeds import derive_seed
from pokerdojo.training.pareto.cash_tables import CashTables

GUIDED_GENERATIONS = 15
_FIRST_HANDS, _GROWTH, _MOST_HANDS = 8000, 1.2, 300_000
_EXPLORATION = 0.1
_MUTATIONS = 2000
_PENALTY = 0.02


def guided_child(cash_game: CashTables, fixed_seats: int, generation: int, seed: int, member: int) -> Genes:
    """Return the improved challenger of one member of `cash_game`, which takes that member's seat to record."""
    assert cash_game.challengers is not None
    rng = np.random.default_rng(derive_seed(seed, member))
    hands = int(min(_FIRST_HANDS * _GROWTH ** min(generation, 100), _MOST_HANDS))
    tables = cash_game.random_tables(-(-hands // cash_game.hands), rng, fixed_seats)
    for seating in tables.seatings:
        if member not in seating:
            seating[seating.argmin()] = member  # members have the lowest numbers
    recorder = DecisionRecorder(cash_game.challengers[member], hands, _EXPLORATION)
    cash_game.record(member, tables, recorder)
    return recorder.improved_genes(_MUTATIONS, _PENALTY, rng)
