"""Which cards a set of logs shows whatever happens. Cards shown only at times are a biased selection."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.logs import Batch
from pokerdojo.engine_c.game.records import NO_CARD
from pokerdojo.engine_c.statistics.control_variates import hides_an_all_in

_HANDS_TO_TRUST = 30
"""In fewer hands than this, a player may have shown all its cards by chance."""


class CardVisibility:
    """Learns from the hands that it observes whose cards are ever hidden, and whether every all-in is shown."""

    def __init__(self) -> None:
        self.shows_all_ins = True
        self._shown: Counter[str] = Counter()
        self._hidden: set[str] = set()

    def observe(self, batch: Batch) -> None:
        records = batch.records
        hidden = (records.holes == NO_CARD).any(axis=2) & records.replayable[:, None]
        if hidden.any():
            self._hidden.update(batch.names[player] for player in np.unique(batch.players[hidden]))
            self.shows_all_ins = self.shows_all_ins and not hides_an_all_in(records)
        hands = np.bincount(batch.players[records.replayable].ravel(), minlength=len(batch.names))
        self._shown.update(dict(zip(batch.names, hands.tolist(), strict=True)))

    @property
    def shows_everything(self) -> bool:
        return not self._hidden

    def logging_seats(self, batch: Batch) -> NDArray[np.bool_]:
        """By hand and position, who kept the log: a player whose cards it never hides."""
        trusted = [name not in self._hidden and self._shown[name] >= _HANDS_TO_TRUST for name in batch.names]
        return np.array(trusted)[batch.players]
