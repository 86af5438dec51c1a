"""The warnings and faults that are found while reading, grouped by kind, each with its file and line."""

import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pokerdojo.analysis.logs.batch import Batch
from pokerdojo.protocol.acpc.log import FaultNote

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
    _messages: dict[str, list[str]] = field(default_factory=dict)
    _against_rules: Counter[str] = field(default_factory=Counter)
    _first_against_rules: dict[str, str] = field(default_factory=dict)

    def add(self, kind: str, message: str) -> None:
        """`kind` is a plural, such as `damaged lines`. The first few of a kind are listed, and the rest counted."""
        self.counts[kind] += 1
        if self.counts[kind] <= _MOST_LISTED_OF_A_KIND:
            self._messages.setdefault(kind, []).append(message)

    def check_rules(self, batch: Batch) -> None:
        records = batch.records
        for what, wrong in (("betting or cards", ~records.replayable), ("values", records.misvalued)):
            if not wrong.any():
                continue
            if what not in self._against_rules:
                row = int(np.argmax(wrong))
                cause = f"{batch.where(row)} ({batch.game.name}): {batch.objection or records.disagreement(row)}"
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
        return told


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _stack_hint(batch: Batch, row: int) -> str:
    """Betting that stops at a called raise, with rounds still to come, shows what the stacks really were."""
    all_in = _ALL_IN.search(batch.records.notation(row)[0][-80:])
    if all_in and not batch.records.replayable[row] and int(all_in[1]) not in batch.game.stacks:
        return f" If the stacks were {int(all_in[1]):,}, pass --stack {all_in[1]}."
    return ""
