"""The clock that an in-process bot reads."""

from collections.abc import Iterator
from contextlib import contextmanager

from pokerdojo.bots.clock import Clock, TimeLeft
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.engine_c.play.stopwatch import Stopwatch


class LocalClock(Clock):
    """Reads the stopwatch that the table loop runs around the bot's calls. Between calls it sets no limit."""

    def __init__(self, config: MatchConfig, bank: float) -> None:
        super().__init__()
        self.stopwatch = Stopwatch(bank)
        self._timeout, self._hands = config.budgets.timeout, config.hands
        self._is_outside_play = False

    @contextmanager
    def outside_play(self, limit: float) -> Iterator[None]:
        """Allow `limit` seconds for work that is no part of a decision, such as starting the bot."""
        self.start(limit)
        self._is_outside_play = True
        try:
            yield
        finally:
            self._is_outside_play = False
            self.stopwatch.exclude_so_far()

    def read(self) -> TimeLeft:
        if self._is_outside_play:
            return super().read()
        if (seconds := self.stopwatch.seconds_in_call) is None:
            return TimeLeft()
        return self.after(seconds, self._timeout, self.stopwatch.allowance_left, self._hands - self.stopwatch.hand)
