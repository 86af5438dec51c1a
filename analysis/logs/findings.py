"""The warnings and faults that are found while reading, grouped by kind, each with its file and line."""

import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pokerdojo.analysis.logs.batch import Batch
from pokerdojo.protocol.acpc.log import FaultNote
from pokerdojo.runtime.wording import counted

_MOST_LISTED_OF_A_KIND = 20
_ALL_IN = re.compile(r"r(\d{1,10})[cf]*c[cf]*/+$", re.IGNORECASE)


class LoggedFault(NamedTuple):
    """A player's failure, as the log at `path` notes it."""

    path: Path
    note: FaultNote


@dataclass
class ReadFindings:
    files: list[Path] = field(default_factory=list)
    """The files that were read."""
    faults: list[LoggedFault] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)
    """How often each kind of problem was met."""
    unscored: int = 0
    """The hold'em hands of hand histories that were left out, because they are damaged or have no known result."""
    scored_by_rules: int = 0
    """The hands of hand histories that record no result."""
    currencies: Counter[str] = field(default_factory=Counter)
    """The hands in each currency."""
    site_hands: set[int] = field(default_factory=set)
    """A hash of each hand that a site numbered, by which copies are found."""
    _raked: bool = False
    _messages: dict[str, list[str]] = field(default_factory=dict)
    _against_rules: Counter[str] = field(default_factory=Counter)
    _first_against_rules: dict[str, str] = field(default_factory=dict)

    def add(self, kind: str, message: str) -> None:
        """`kind` is a plural, such as `damaged lines`. The first few of a kind are listed, and the rest counted."""
        self.counts[kind] += 1
        if self.counts[kind] <= _MOST_LISTED_OF_A_KIND:
            self._messages.setdefault(kind, []).append(message)

    def check_rules(self, batch: Batch) -> None:
        """Count the hands that the rules refuse, and note the batch's currency."""
        records = batch.records
        self.currencies[batch.currency] += len(batch)
        self._raked |= bool(records.rakes.any())
        for what, wrong in (("betting or cards", ~records.replayable), ("values", records.misvalued)):
            if not wrong.any():
                continue
            if what not in self._against_rules:
                row = int(np.argmax(wrong))
                objection = batch.objections.get(int(records.lines[row]))
                cause = f"{batch.where(row)} ({batch.game.name}): {objection or records.disagreement(row, batch.chip)}"
                self._first_against_rules[what] = f"{cause}.{_stack_hint(batch, row)}"
            self._against_rules[what] += int(wrong.sum())

    @property
    def disagreements(self) -> int:
        """Hands whose betting, cards or values the rules do not accept."""
        return self._against_rules.total()

    @property
    def problems(self) -> list[str]:
        """Everything that the user should be told, in sentences."""
        told = []
        for kind, messages in self._messages.items():
            told += messages
            if self.counts[kind] > len(messages):
                told.append(
                    f"There are {self.counts[kind] - len(messages):,} more {kind}, {self.counts[kind]:,} in all."
                )
        for what, hands in self._against_rules.items():
            told.append(
                f"The rules disagree with the recorded {what} of {counted(hands, 'hand')}; the recorded values are "
                f"used. The first is at {self._first_against_rules[what]}"
            )
        return told + self._doubts_about_totals()

    def _doubts_about_totals(self) -> list[str]:
        doubts = []
        if self.unscored:
            doubts.append(
                f"{counted(self.unscored, 'hand')} could not be scored. Such hands are often showdowns and large pots, "
                "so the totals may be biased."
            )
        if self._raked and self.scored_by_rules:
            doubts.append(
                f"No result is recorded for {counted(self.scored_by_rules, 'hand')}, so they are scored by the rules "
                "without rake, although other hands were raked."
            )
        if len(self.currencies) > 1:
            listed = ", ".join(
                f"{name or 'chips'} ({counted(hands, 'hand')})" for name, hands in self.currencies.items()
            )
            doubts.append(f"The amounts mix {listed}. Totals add them as they are, so rely on the rates in big blinds.")
        return doubts


def _stack_hint(batch: Batch, row: int) -> str:
    """Betting that stops at a called raise, with rounds still to come, shows what the stacks really were."""
    all_in = _ALL_IN.search(batch.records.notation(row)[0][-80:])
    if batch.source.format.standalone_hands:
        return ""
    if all_in and not batch.records.replayable[row] and int(all_in[1]) not in batch.game.stacks:
        return f" If the stacks were {int(all_in[1]):,}, pass --stack {all_in[1]}."
    return ""
