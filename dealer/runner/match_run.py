"""A duplicate match under way, with all its repeats: its logs, its totals and its stopping rule."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from math import ceil
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING

from pokerdojo.analysis.statistics.rare_pots import largest_loss
from pokerdojo.analysis.statistics.results import PlayerResult
from pokerdojo.analysis.statistics.stopping import Conclusion, StoppingRule
from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.dealer.output.bot_output import file_name_for
from pokerdojo.dealer.output.seating_log import SeatingLog
from pokerdojo.dealer.output.thinking_file import read_thinking, write_thinking
from pokerdojo.dealer.runner.faults import in_order_of_play
from pokerdojo.dealer.runner.parts import Part, Seating
from pokerdojo.dealer.runner.run import Run, RunContext
from pokerdojo.dealer.runner.tally import Floats, MatchTally, Winnings
from pokerdojo.dealer.seating.task import SeatingUpdate
from pokerdojo.engine_c.play.table import Played
from pokerdojo.protocol.acpc.gamedef import format_game_with_antes
from pokerdojo.protocol.acpc.log import SeatingNote, TimeLimits, format_header, format_note
from pokerdojo.protocol.stakes import split_stakes
from pokerdojo.runtime.files.writing import WriteError

if TYPE_CHECKING:
    from pokerdojo.analysis.variance_reduction.aivat.reducer import Aivat

_SHORTEST_PART_IN_PROCESS, _SHORTEST_PART_OVER_SOCKETS = 100_000, 10_000
"""In hands. A shorter part would spend much of its time starting its bots."""
_SECONDS_BETWEEN_SAVED_TIMES = 1.0
_MAX_ACTIONS_IN_A_HAND = 256
_LONGEST_MATCH_NAME, _LONGEST_GAME_NAME = 150, 80


def match_name(bots: Sequence[BotSpec]) -> str:
    """A name that is safe in a path, such as `cfr-vs-random`."""
    return "-vs-".join(file_name_for(bot.label) for bot in bots)[:_LONGEST_MATCH_NAME]


class MatchRun(Run):
    """Repeats may be played side by side, but they are added up in order, so the workers do not affect the result.

    Args:
        bots: The players, in the order given.
        context: What the runner provides.
        rule: When the match may stop before its last hand. A match with repeats has none.
        aivat: If given, the rule goes by the AIVAT results, and not by those as played.
        workers: How many workers this match has to itself. Seatings are split if that is needed to use them all.
        keep_samples: Whether to fill `samples`, which takes memory in proportion to the number of deals.

    Attributes:
        conclusion: Why the rule stopped the match, if it did.
        hands_played: The hands received or recovered so far, over all seatings and repeats.
        samples: For each repeat that has been added up, its `MatchTally.samples`.
        over_matches: Whether the intervals take one sample for each repeat, since a bot at the table may adapt.
    """

    def __init__(
        self,
        bots: Sequence[BotSpec],
        context: RunContext,
        *,
        rule: StoppingRule | None = None,
        aivat: "Aivat | None" = None,
        workers: int = 1,
        keep_samples: bool = False,
    ) -> None:
        super().__init__(bots, context.config.seatings, context)
        self.rule = rule
        self.conclusion: Conclusion | None = None
        self.samples: list[Floats] = []
        self._may_adapt = [label for label in self.labels if label in context.adaptation.possible]
        self.over_matches = self.config.repeats > 1 and bool(self._may_adapt)
        self._name, self._keep_samples = match_name(bots), keep_samples
        self._tallies = [MatchTally(seatings[0].config) for seatings in self.seatings]
        self._completed = Winnings(self.config)
        self._logs: dict[Seating, SeatingLog] = {}
        self._aivat_tally = None
        if rule and aivat:
            from pokerdojo.dealer.runner.aivat import AivatTally

            self._aivat_tally = AivatTally(aivat, self.seatings[0], self.labels[0])
        every_seating = [seating for seatings in self.seatings for seating in seatings]
        for seating in every_seating:
            if seating.log_path:
                self._recover(seating, seating.log_path)
        self._times_folder = context.folder if context.keeps_output else None
        self._times_saved_at, self._has_unsaved_times = monotonic(), False
        if self._times_folder:
            begun = {
                (each.repeat, each.index) for each in every_seating if self._tallies[each.repeat].played[each.index]
            }
            self._times = {place: times for place, times in read_thinking(self._times_folder).items() if place in begun}
        self.parts = self._plan_parts(every_seating, workers)
        self.hands_played = self.config.hands_per_table - sum(part.remaining for part in self.parts)

    def _recover(self, seating: Seating, path: Path) -> None:
        """Open a seating's log, and count the hands that an earlier run left in it."""
        log = self._logs[seating] = SeatingLog(path, self._header(seating), [bot.label for bot in seating.bots])
        for chips in log.recover():
            self._tallies[seating.repeat].add(seating.index, chips)
        for note in log.faults:
            self._add_fault(seating, note)
        self._count(seating.repeat)

    def _header(self, seating: Seating) -> str:
        config = seating.config
        per_reply = round(config.budgets.timeout * 1000)
        per_hand = per_reply * _MAX_ACTIONS_IN_A_HAND  # a single hand has no limit of its own
        on_average = ceil(config.budgets.time_per_hand * 1000) if config.budgets.time_per_hand else per_hand
        original = split_stakes(config.game.name)[0]
        game_name = file_name_for(original, _LONGEST_GAME_NAME) + config.game.name.removeprefix(original)
        title, limits = f"{self._name}.{seating.index + 1}", TimeLimits(per_reply, per_hand, on_average)
        note = SeatingNote(
            match=self._name,
            seating=seating.index,
            seatings=len(self.seatings[0]),
            seed=str(config.seed),
            players=self.labels,
            game=format_game_with_antes(config.game),
            sequential=bool(self.rule and self.rule.until_significant),
            repeat=seating.repeat,
            repeats=self.config.repeats,
            adapting=[label for label in self.labels if label in self.context.adaptation.known],
            may_adapt=self._may_adapt,
            secure_deal=config.secure_deal,
        )
        return format_header(title, f"{game_name}.game", config.hands, config.seed, limits) + format_note(note)

    def _plan_parts(self, seatings: list[Seating], workers: int) -> list[Part]:
        # A seating can be split only if no hand depends on an earlier one, through a bot's memory, time or faults.
        independent = not self._may_adapt and self.config.on_fault == "stop" and not self.config.budgets.time_per_hand
        most = workers if independent and not self.rule and workers > len(seatings) else 1
        shortest = _SHORTEST_PART_IN_PROCESS if self.config.in_process else _SHORTEST_PART_OVER_SOCKETS
        parts = []
        for seating in seatings:
            played = self._tallies[seating.repeat].played[seating.index]
            whole = Part(seating, played, self.config.hands - played)
            parts += whole.split(max(1, min(most, whole.remaining // shortest)))
        return sorted(parts, key=lambda part: (part.seating.repeat, part.next_hand))

    @property
    def ended_early(self) -> bool:
        return bool(self.conclusion or self.stopped_by)

    def is_ahead(self, part: int) -> bool:
        """Whether a part should wait for the other seatings, since the rule may end the match at its next look."""
        return bool(self.rule) and self._tallies[0].next_look <= self.next_hand(part) < self.config.hands

    def receive(self, part: int, update: SeatingUpdate) -> None:
        self.hands_played += update.played.hands
        super().receive(part, update)
        self._has_unsaved_times |= any(time.decisions for time in update.thinking.values())
        if monotonic() - self._times_saved_at > _SECONDS_BETWEEN_SAVED_TIMES:
            self._save_times()

    def _save_times(self) -> None:
        if self._times_folder and self._has_unsaved_times:
            self._times_saved_at, self._has_unsaved_times = monotonic(), False
            write_thinking(self._times_folder, self._times)

    def _store(self, seating: Seating, played: Played) -> None:
        log, tally = self._logs.get(seating), self._tallies[seating.repeat]
        if log and played.log:
            log.append(played.log, played.hands)
        if played.hands:
            tally.add(seating.index, played.values)
            self._count(seating.repeat)
        if log and tally.played[seating.index] == self.config.hands:
            log.close()  # or a match of many repeats would run out of file descriptors

    def _count(self, repeat: int) -> None:
        tally = self._tallies[repeat]
        while not self.conclusion and tally.step():
            if self.rule and self._aivat_tally:
                self.conclusion = self._aivat_tally.conclusion(self.rule, tally.winnings.deals, self.faults)
            elif self.rule:
                rates, worst = tally.winnings.rates(), largest_loss(self.config.game)
                self.conclusion = self.rule.conclusion(rates, tally.gaps(), worst)
        # The last repeat is left to `finish`, because a rule or a fault may yet end it.
        while (done := len(self.match_means)) + 1 < self.config.repeats and self._is_complete(done):
            self._complete(done)

    def _is_complete(self, repeat: int) -> bool:
        return self._tallies[repeat].winnings.deals == self.config.hands

    def _complete(self, repeat: int) -> None:
        """Add a repeat to the totals, and end its logs with their scores."""
        tally = self._tallies[repeat]
        self._completed.add_match(tally.winnings)
        if self._keep_samples:
            self.samples.append(tally.samples())
        tally.close()
        for seating, order, chips in zip(
            self.seatings[repeat], self.config.seatings, tally.winnings.chips(), strict=True
        ):
            if log := self._logs.get(seating):
                log.finish(tally.winnings.deals, [chips[player] for player in order])

    def finish(self) -> None:
        if not self.stopped_by:
            self._complete(self.config.repeats - 1)
            deals = self._tallies[-1].winnings.deals  # hands played after a rule was met do not count
            self.faults = in_order_of_play(fault for fault in self.faults if fault.hand < deals)
            if self._aivat_tally:
                self._aivat_tally.finish()
        elif self.config.repeats == 1:
            self._tallies[0].step(partial=True)

    @property
    def _winnings(self) -> Winnings:
        return self._completed if self.config.repeats > 1 else self._tallies[0].winnings

    @property
    def deals(self) -> int:
        """The deals that count: those that every seating has played, and with repeats only those of whole matches."""
        return self._winnings.deals

    @property
    def match_means(self) -> list[list[float]]:
        """For each repeat that has been added up, each player's mbb per hand."""
        return self._completed.match_means

    def players(self) -> list[PlayerResult]:
        """Each player's result over the deals that count."""
        return self._winnings.players(self.labels, over_matches=self.over_matches)

    def players_by_aivat(self) -> list[PlayerResult] | None:
        """`players` with the rates that the stopping rule went by, if it went by AIVAT."""
        if not self._aivat_tally:
            return None
        return [replace(p, rate=rate) for p, rate in zip(self.players(), self._aivat_tally.rates(), strict=True)]

    @property
    def logs(self) -> list[Path]:
        """The logs that have been written."""
        return [log.path for log in self._logs.values() if log.path.exists()]

    def close(self) -> None:
        super().close()
        for tally in self._tallies:
            tally.close()
        for log in self._logs.values():
            log.close()
        with suppress(WriteError):  # a full disk has been reported by the logs, and must not hide that error
            self._save_times()
