"""AIVAT in a run: which bots' strategies it uses, and its running totals for a stopping rule."""

from collections.abc import Sequence
from itertools import islice
from pathlib import Path

import numpy as np

from pokerdojo.analysis.logs import Batch, Source
from pokerdojo.analysis.logs.formats import ACPC_FORMAT
from pokerdojo.analysis.statistics.estimates import Estimate, Moments
from pokerdojo.analysis.statistics.rare_pots import largest_loss, stake_of_deal
from pokerdojo.analysis.statistics.stopping import Conclusion, StoppingRule
from pokerdojo.analysis.variance_reduction.aivat.reducer import Aivat
from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.runner.faults import Fault
from pokerdojo.dealer.runner.parts import Seating
from pokerdojo.dealer.runner.tally import Floats
from pokerdojo.dealer.seating.inspection import must_run_apart
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.records import Records, StateReader
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.progress import Listener, Notice, ignore
from pokerdojo.runtime.workers.pool import Workers

_KEPT_APART = "--roster, --wrap, --memory and --secure-deal keep a bot's code out of the dealer's processes"


def aivat_for(bots: Sequence[BotSpec], config: MatchConfig, workers: Workers, listener: Listener) -> Aivat:
    """AIVAT with every strategy of `bots` that can be read. The listener is told why any other is left out.

    Raises:
        InputError: The game does not allow AIVAT, or no strategy can be read.
    """
    apart = {bot.label for bot in bots if bot.entry or must_run_apart(bot, config)}
    aivat = Aivat({bot.label: bot for bot in bots if bot.label not in apart}, workers, ignore)
    unknown = aivat.drop_unknown(config.game) | dict.fromkeys(sorted(apart), _KEPT_APART)
    if not aivat.strategies:
        error = InputError("--aivat needs the strategy of at least one bot")
        for reason in unknown.values():
            error.add_note(reason)
        raise error
    for name, reason in unknown.items():
        listener(Notice(f"AIVAT treats {name} as unknown: {reason}"))
    if len(unknown) > 1:
        listener(Notice("AIVAT counts a match between two unknown bots as it was played."))
    return aivat


class AivatTally:
    """The first bot's AIVAT results in a match under way. It reads the hands from the seatings' logs.

    Args:
        aivat: The reducer, which will also be given the finished logs.
        seatings: The seatings of the match. Each has a log.
        first_bot: The label of the first bot.
    """

    def __init__(self, aivat: Aivat, seatings: Sequence[Seating], first_bot: str) -> None:
        self._aivat, self._first_bot, self._game = aivat, first_bot, seatings[0].config.game
        self._logs = [_GrowingLog(seating.log_path, self._game) for seating in seatings if seating.log_path]
        self._adjusted: list[list[Floats]] = [[] for _ in self._logs]
        self._moments = Moments()

    def conclusion(self, rule: StoppingRule, deals: int, faults: Sequence[Fault]) -> Conclusion | None:
        """Score the deals up to `deals`, which every seating has logged, and ask the rule whether to stop.

        Raises:
            InputError: A known bot did not follow its strategy, so the rule has nothing valid to go by.
        """
        for fault in faults:
            if fault.player in self._aivat.strategies and fault.hand < deals and fault.then != "stop":
                raise InputError(f"the match cannot stop by AIVAT once the dealer has acted for a known bot: {fault}")
        chips = []
        for log, adjusted in zip(self._logs, self._adjusted, strict=True):
            for batch in log.next_hands(deals - self._moments.count):
                adjusted.append(self._aivat.adjust(batch))
                chips.append(adjusted[-1][batch.players == batch.names.index(self._first_bot)])
        self._moments.add(np.concatenate(chips).reshape(len(self._logs), -1).mean(axis=0))
        rates = self.rates()
        return rule.conclusion(rates, {(0, 1): rates[0]}, largest_loss(self._game) * self._aivat.stake_share)

    def rates(self) -> list[Estimate]:
        """Each bot's mbb per hand over the deals that have been scored."""
        stake = stake_of_deal(self._game, len(self._logs)) * self._aivat.stake_share
        rate = self._aivat.allowing_for_rounding(self._moments.estimate(1000 / self._game.big_blind, stake))
        return [rate, rate.scaled(-1)]

    def finish(self) -> None:
        """Hand the estimates back to the reducer, so that the review need not score the logs again."""
        for log, adjusted in zip(self._logs, self._adjusted, strict=True):
            self._aivat.remember(log.source.path, np.concatenate(adjusted))


class _GrowingLog:
    """Reads a log that is still being written."""

    def __init__(self, path: Path, game: Game) -> None:
        self.source, self._game = Source(path, ACPC_FORMAT), game
        self._offset, self._line = 0, 1

    def next_hands(self, count: int) -> list[Batch]:
        lines = []
        with self.source.path.open("rb") as file:
            file.seek(self._offset)
            while count and (more := list(islice(file, count))):
                lines += more
                count -= sum(line.startswith(b"STATE:") for line in more)
        text = b"".join(lines)
        reader = StateReader(text, self._game, self._line)
        self._offset, self._line = self._offset + len(text), self._line + len(lines)
        return [Batch.of(self.source, read) for read in reader if isinstance(read, Records)]
