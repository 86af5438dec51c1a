"""The networks that `train pareto --head-start` begins with. They are designed here."""

import numpy as np

from pokerdojo.bots.strategies.pareto.bot import FULL_TABLE, NetworkBot
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.strategies.pareto import CONNECTION, TARGETS, Genes, source_names
from pokerdojo.engine_c.strategies.regular import why_not_limit_holdem
from pokerdojo.protocol.games import GAMES

NamedWeights = dict[str, dict[str, float]]
"""For each target, its sources with their weights as applied."""

# The call output grows with the hand's Chen points, and the fold output with the price and the players yet to act. The
# raise output overtakes the call for the best hands.
_PREFLOP: NamedWeights = {
    # A speculative hand, with callers in and no raise to face.
    "hidden_1": {"small_pair": 0.5, "suited_connector": 0.4, "suited_ace": 0.4, "already_in": 1, "raises": -1.5},
    # A chance to steal the blinds.
    "hidden_2": {"first_in": 0.5, "opponents": -1.2, "starting_strength": 0.3, "low_cards": -0.3},
    # A raise from someone who seldom raises.
    "hidden_3": {"raises": 0.6, "rival_preflop_raising": -1.5, "premium": -0.3},
    # Big cards that a raiser is likely to dominate.
    "hidden_4": {"offsuit": 0.3, "unraised": -0.5, "big_ace": -0.5},
    # A hand that is worth any number of bets.
    "hidden_5": {"aces_or_kings": 1, "big_pair": 0.3, "big_ace": 0.15},
    "fold": {
        "bets_to_call": 1,
        "facing_more_bets": 0.1,
        "yet_to_act": 0.3,
        "offsuit": 0.1,
        "unconnected": 0.05,
        "weak_ace": 0.05,
        "reraised": 0.15,
        "hidden_3": 0.4,
        "hidden_4": 0.3,
    },
    "call": {
        "points": 1.5,
        "can_check": 0.2,
        "pair": 0.05,
        "suited": 0.05,
        "big_blind": 0.08,
        "closes_action": 0.03,
        "field_looseness": 0.1,
        "capped": 0.1,
        "hidden_1": 0.3,
    },
    "raise": {
        "points": 1.2,
        "premium": 0.2,
        "playable": 0.1,
        "broadway": 0.06,
        "unraised": 0.1,
        "raises": -0.15,
        "reraised": -0.1,
        "button": 0.05,
        "medium_pair": 0.05,
        "suited_ace": 0.03,
        "holds_ace": 0.03,
        "big_blind": -0.03,
        "hidden_2": 1.2,
        "hidden_5": 0.8,
    },
}

# The call output grows with hand strength against the field, and the fold output with the price and the raises. The
# raise output needs a made hand or a strong draw.
_POSTFLOP: NamedWeights = {
    # A board that is dangerous for one pair.
    "hidden_1": {"board_four_flush": 0.6, "board_four_straight": 0.5, "flush_possible": 0.2, "near_nuts": -1.5},
    # We raised before the flop, and have few opponents on it.
    "hidden_2": {"we_raised_preflop": 1, "multiway": -1, "turn": -1, "river": -1, "raises": -2},
    # A strong draw, with nobody betting.
    "hidden_3": {"flush_draw": 0.6, "open_ended": 0.5, "raises": -1.2},
    # Heavy action on a late street.
    "hidden_4": {"reraised": 0.6, "check_raised": 0.4, "flop": -0.5, "two_pair_or_better": -0.5},
    # A bet from someone who bets often.
    "hidden_5": {"rival_aggression": 1, "multiway": -0.5, "nothing": -0.5},
    "fold": {
        "pot_odds": 1.5,
        "bets_to_call": 0.6,
        "facing_more_bets": 0.15,
        "nothing": 0.1,
        "hidden_1": 0.3,
        "hidden_4": 0.6,
    },
    "call": {
        "field_strength": 0.7,
        "odds_to_draw": 0.7,
        "pot_size": 0.2,
        "top_pair_or_better": 0.2,
        "can_check": 0.1,
        "middle_pair": 0.1,
        "overcards": 0.1,
        "closes_action": 0.05,
        "hidden_5": 0.3,
    },
    "raise": {
        "field_strength": 0.5,
        "strength_against_four": 0.6,
        "top_pair_or_better": 0.15,
        "two_pair_or_better": 0.2,
        "near_nuts": 0.3,
        "nuts": 1,
        "top_kicker": 0.08,
        "overpair": 0.08,
        "unraised": 0.15,
        "acts_last": 0.05,
        "reraised": -0.3,
        "double_draw": 0.5,
        "hidden_1": -0.5,
        "hidden_2": 0.8,
        "hidden_3": 2,
        "hidden_4": -0.3,
    },
}


def head_start() -> Genes:
    return np.array([_connections(_PREFLOP, False), _connections(_POSTFLOP, True)], CONNECTION)


def _connections(named_weights: NamedWeights, postflop: bool) -> list[tuple[int, int, float]]:
    sources = source_names(postflop)
    return [
        (sources.index(source), TARGETS.index(target), weight / (1 + abs(weight)))
        for target, weights in named_weights.items()
        for source, weight in weights.items()
    ]


class HeadStart(NetworkBot):
    """The pair of networks, designed here, from which `train pareto --head-start` evolves."""

    def cannot_play(self, game: Game) -> str | None:
        return why_not_limit_holdem(game)

    def usual_game(self, preferred: Game) -> Game:
        return GAMES[FULL_TABLE]

    def genes(self, game: Game) -> Genes:
        return head_start()


BOTS = {"pareto-head-start": HeadStart}
