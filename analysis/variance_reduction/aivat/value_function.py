"""What AIVAT needs of a value function."""

from typing import Protocol

from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.play.holdings import Numbers
from pokerdojo.engine_c.statistics.joint_range import CardSets, JointRange


class ValueFunction(Protocol):
    """An estimate of the hero's winnings from a state, as a weighted sum of features in chips.

    It may be any function of the betting, the board, both ranges and a seed. A poor one adds variance but no bias.
    """

    def weighted_sum(
        self, state: Hand, hero: int, joint: JointRange, deals: CardSets, coefficients: Numbers, seed: int
    ) -> Numbers:
        """Sum the features over several deals.

        Args:
            state: The betting. It holds no cards.
            hero: The hero's position.
            joint: The board so far and both ranges, with the hero as player 0.
            deals: Cards that join the board. `NO_DEAL` stands for the board as it is.
            coefficients: What to multiply the features after each deal by.
            seed: For any sampling. A deal's features must not depend on which other deals are listed.

        Returns:
            The sum of each feature.
        """
        ...
