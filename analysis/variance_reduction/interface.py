"""What every method of variance reduction provides."""

from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.logs import Batch


class VarianceReducer(Protocol):
    """Replaces each hand's result with one that has the same expected value and less variance.

    A `Batch` holds whole hands (`batch.records.hand(row)`), who sat where, and the recorded values. It is the same
    whether it comes from a file or from the log lines of a match under way, so one reducer serves both. Whatever else
    a method needs, such as a player's strategy or logs to fit on, it takes in its constructor.

    Intervals and stopping rules treat the adjusted values as they treat plain ones. For that, a reducer must be:

    - Unbiased: given everything before a deal, the expected correction to each position's result is zero.
    - Free of look-ahead: anything that it fits for a deal comes from earlier deals only.
    - Zero-sum: the corrections of one hand add up to zero.
    """

    def adjust(self, batch: Batch) -> NDArray[np.float64]:
        """Adjust some hands. The batches of one seating come in the order of play.

        Args:
            batch: The hands.

        Returns:
            The adjusted results in chips, by row and position, as `batch.records.values` has the plain ones. A hand
            that the method cannot use keeps its recorded values.
        """
        ...
