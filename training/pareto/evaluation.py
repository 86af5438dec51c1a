"""Evaluates networks against the reference group, in duplicate. The results never affect selection."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from pokerdojo.bots.loading.specs import BotSpec, parse_specs
from pokerdojo.bots.strategies.regular import HEURISTIC_STYLES, POT_ODDS_STYLES
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.strategies.pareto import Genes
from pokerdojo.runtime.workers.pool import Workers
from pokerdojo.training.pareto.cash_tables import BIG_BLIND_DOLLARS, CashTables, TableSeatings, random_seeds

FIXED_OPPONENTS = tuple(parse_specs(f"{style}=regular:style={style}" for style in HEURISTIC_STYLES))
MIXED_FIELD = (*FIXED_OPPONENTS * 4, *parse_specs(["hellmuth", "baker-lp", *["baker-tp", "baker-ta"] * 2]))
"""The opponents of `--guided`. A loose player sits at about one table in three; more would teach reckless play."""
REFERENCE_GROUP = tuple(parse_specs(f"{style}=regular:style={style}" for style in POT_ODDS_STYLES))
_HANDS_PER_TABLE = 100


def hands_per_sample(game: Game) -> int:
    return _HANDS_PER_TABLE * game.players


def against_reference(
    game: Game,
    members: Genes,
    samples: int,
    rng: np.random.Generator,
    workers: Workers,
    group: Sequence[BotSpec] = REFERENCE_GROUP,
) -> NDArray[np.float64]:
    """Independent samples of the win rate in mbb per hand. The members take turns.

    In one sample, a member sits alone with the reference group, and plays the same hundred deals from every seat.
    """
    players, cash_game = game.players, CashTables(game, _HANDS_PER_TABLE, members, group)
    others = len(members) + rng.random((samples, len(group))).argsort(axis=1)[:, : players - 1]
    order = np.column_stack([np.arange(samples) % len(members), others])
    seatings = np.stack([np.roll(order, shift, axis=1) for shift in range(players)], axis=1).reshape(-1, players)
    won = cash_game.play(TableSeatings(seatings, random_seeds(samples, rng).repeat(players)), workers).won.sum(axis=2)
    dollars: NDArray[np.float64] = won[seatings < len(members)].reshape(samples, players).sum(axis=1)
    return dollars * 1000 / BIG_BLIND_DOLLARS / hands_per_sample(game)
