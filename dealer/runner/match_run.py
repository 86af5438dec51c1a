"""One match under way, as the calling process keeps it: its logs, its tally and its faults."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from pokerdojo.analysis.statistics.results import PlayerResult
from pokerdojo.analysis.statistics.stopping import Conclusion, StoppingRule, largest_loss
from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.output.bot_output import file_name_for
from pokerdojo.dealer.output.seating_log import SeatingLog
from pokerdojo.dealer.runner.run import Run
from pokerdojo.dealer.runner.tally import MatchTally
from pokerdojo.dealer.seating.task import SeatingTask
from pokerdojo.engine_c.play.table import Played
from pokerdojo.protocol.acpc.gamedef import format_game
from pokerdojo.protocol.acpc.log import SeatingNote, TimeLimits, format_header, format_note
from pokerdojo.runtime.progress import Listener


def match_name(bots: Sequence[BotSpec]) -> str:
    return "-vs-".join(file_name_for(bot.label) for bot in bots)[:150]


class MatchRun(Run):
    """Picks up any logs of the match already in `folder`. Bots' output goes there unless it is `temporary`."""

    def __init__(
        self,
        bots: Sequence[BotSpec],
        config: MatchConfig,
        *,
        adapts: Mapping[str, bool],
        folder: Path | None,
        listener: Listener,
        rule: StoppingRule | None = None,
        temporary: bool = False,
    ) -> None:
        super().__init__(bots, config.seatings, config, adapts, None if temporary else folder, listener)
        self.rule = rule
        self._name = match_name(bots)
        self._largest_loss = largest_loss(config.game) if rule else 0.0
        self.tally = MatchTally(config.seatings, config.hands, config.game.big_blind)
        self.logs = [self._log(folder, seating) for seating in range(len(self._seated))] if folder else []
        self.conclusion: Conclusion | None = None
        for seating, log in enumerate(self.logs):
            for values in log.recover():
                self.tally.add(seating, values)
            self.faults += [self._fault(seating, note) for note in log.faults]
        self._count()

    def _log(self, folder: Path, seating: int) -> SeatingLog:
        config, count = self.config, len(self._seated)
        milliseconds = round(config.timeout * 1000)
        limits = TimeLimits(milliseconds, *[milliseconds * 256] * 2)  # only replies are timed, and a hand has 256
        game_name = f"{file_name_for(config.game.name, 80)}.game"
        header = format_header(f"{self._name}.{seating + 1}", game_name, config.hands, config.seed, limits)
        sequential = bool(self.rule and self.rule.until_significant)
        note = SeatingNote(
            self._name, seating, count, str(config.seed), self.labels, format_game(config.game), sequential
        )
        path = folder / self._log_name(seating)
        return SeatingLog(path, header + format_note(note), [bot.label for bot in self._seated[seating]])

    def unplayed(self) -> list[int]:
        """The seatings that have hands left to play."""
        if self.ended_early:
            return []
        return [seating for seating, played in enumerate(self.tally.played) if played < self.config.hands]

    @property
    def ended_early(self) -> bool:
        return bool(self.conclusion or self.stopped_by)

    def is_ahead(self, seating: int) -> bool:
        """Whether a seating should wait for the others, since the match may end at the next look."""
        return bool(self.rule) and self.tally.next_look <= self.tally.played[seating] < self.config.hands

    def task(self, seating: int, core: int | None, *, watch_for_stalls: bool) -> SeatingTask:
        log, played = self.logs[seating] if self.logs else None, self.tally.played[seating]
        return SeatingTask(
            self.config,
            seating,
            self._seated[seating],
            keep_log=log is not None,
            first_hand=played,
            earlier_faults=self._faults_in(seating),
            earlier_log=log.path.read_bytes() if log and played and self._adapting else b"",
            adapting=self._adapting,
            core=core if self.config.pin and not self.config.in_process else None,
            watch_for_stalls=watch_for_stalls,
        )

    def next_hand(self, seating: int) -> int:
        return self.tally.played[seating]

    def _keep(self, seating: int, played: Played) -> None:
        if self.logs and played.log:
            self.logs[seating].append(played.log, played.hands)
        self.tally.add(seating, played.values)
        self._count()

    def _count(self) -> None:
        while not self.conclusion and self.tally.step():
            if self.rule:
                self.conclusion = self.rule.conclusion(self.tally.rates(), self.tally.gaps(), self._largest_loss)

    def finish(self) -> None:
        if self.stopped_by:
            self.tally.step(partial=True)
            return
        self.faults = sorted(fault for fault in self.faults if fault.hand < self.tally.deals)
        for log, chips, seating in zip(self.logs, self.tally.chips(), self.config.seatings, strict=False):
            log.finish(self.tally.deals, [chips[player] for player in seating])

    def players(self) -> list[PlayerResult]:
        """Over the deals that every seating has played."""
        hands = self.tally.deals * len(self._seated)
        rows = zip(self.labels, self.tally.chips().sum(axis=0), self.tally.rates(), strict=True)
        return [PlayerResult(label, round(float(chips), 6), hands, rate) for label, chips, rate in rows]

    def close(self) -> None:
        self.tally.close()
        for log in self.logs:
            log.close()
