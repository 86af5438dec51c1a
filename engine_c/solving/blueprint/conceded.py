"""What a blueprint concedes in the last round: the value of each opposing hand that best-responds to it.

A gadget needs these values. The opponent may choose among the sizes of a bet abstraction, and the blueprint answers as
it would in play. Arrays have an entry for each of `HOLDINGS`.
"""

import numpy as np

from pokerdojo.engine_c.cards.range_equity import showdown_weights
from pokerdojo.engine_c.cards.ranges import Weights, holding_indices, unblocked_weights
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.play.action_tables import decide_holdings
from pokerdojo.engine_c.play.holdings import on_board
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.subgame.inputs import unseen_at
from pokerdojo.engine_c.solving.terminal import terminal_payoff

_NEGLIGIBLE = 1e-9  # of the range's weight


def conceded_values(policy: Policy, root: Hand, position: int, reach: Weights, sizes: BetAbstraction) -> Weights:
    """Value each of the opponent's hands against a policy.

    Args:
        policy: The blueprint.
        root: A state of the last round, with its board.
        position: The blueprint's position.
        reach: The blueprint's range at `root`.
        sizes: The opponent's bet sizes.

    Returns:
        Each hand's EV as `SubgameSolver.values` counts it, or NaN if the hand blocks the whole range.
    """
    opponent, unseen = 1 - position, unseen_at(root)
    _, hands = on_board(root, root.board)
    rows = holding_indices(hands.cards)

    def counterfactual_values(state: Hand, reach: Weights) -> Weights:
        if state.finished:
            base, stake = terminal_payoff(state, opponent)
            met = unblocked_weights(reach)
            return base * met + stake * (2 * showdown_weights(reach, root.board, unseen) - met if stake else 0)
        if state.actor == opponent:
            choices = [counterfactual_values(state.after(action), reach) for action in sizes.actions(state)]
            return np.asarray(np.max(choices, axis=0))
        total, table = np.zeros_like(reach), decide_holdings(policy, state, hands, None)
        for action, probabilities in zip(table.actions, table.probabilities.T, strict=True):
            after = np.zeros_like(reach)
            after[rows] = reach[rows] * probabilities
            if after.any():
                total += counterfactual_values(state.after(action), after)
        return total

    met = unblocked_weights(reach)
    invested = root.spent[opponent] + min(root.game.antes[opponent], root.game.stacks[opponent])
    return counterfactual_values(root, reach) / np.where(met > _NEGLIGIBLE * reach.sum(), met, np.nan) + invested
