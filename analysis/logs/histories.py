"""Reads a file of hand histories, in any format, into batches."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pokerdojo.analysis.logs.batch import Batch, Lineup, Source, clean_name
from pokerdojo.analysis.logs.findings import ReadFindings
from pokerdojo.analysis.logs.games import GameFinder
from pokerdojo.engine_c.game.records import MOST_PLAYERS
from pokerdojo.engine_c.histories.records import RecordsBuilder
from pokerdojo.protocol.histories.builder import BuiltHand, HandBuilder
from pokerdojo.protocol.histories.model import HandHistory, HistoryError, OtherGameError
from pokerdojo.protocol.histories.text import HandText, HandTooLongError
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.reading import CutShortError, LimitError

_FIRST_WINDOW, _WINDOW = 512, 16_384
"""How many consecutive hands are sorted into batches at a time. Some callers want only a file's first batch."""
_MOST_UNREADABLE = 10_000
_SHORTEST_SITE_LABEL = 9
"""A label this long is a site's, and names one hand for ever. Shorter ones start again in each match."""
_UNNAMED = tuple(f"p{position}" for position in range(1, MOST_PLAYERS + 1))


_ReadHand = tuple[int, int, HandHistory, BuiltHand]
"""A hand's line and its index in the file, what it states, and what that comes to."""


class HistoryReader(NamedTuple):
    """The reader of one format: `split` finds the text of each hand, and `parse` reads it."""

    split: Callable[[Iterable[str]], Iterator[HandText]]
    parse: Callable[[str], HandHistory]

    def batches(
        self, source: Source, blocks: Iterable[bytes], games: GameFinder, findings: ReadFindings
    ) -> Iterator[Batch]:
        damage: list[CutShortError] = []

        def intact_blocks() -> Iterator[str]:
            try:
                yield from (block.decode() for block in blocks)
            except CutShortError as error:
                damage.append(error)  # raised after the hands before it have been yielded

        hands = self._hands(source.path, self.split(intact_blocks()), HandBuilder(games.stack), findings)
        try:
            window = _FIRST_WINDOW
            while groups := _by_game(islice(hands, window)):
                yield from (group.batch(source, interleaved=group is not groups[-1]) for group in groups)
                window = _WINDOW
        except HandTooLongError as error:
            raise LimitError(f"{source.path}, {error}") from None
        if damage:
            raise damage[0]

    def _hands(
        self, path: Path, texts: Iterable[HandText], builder: HandBuilder, findings: ReadFindings
    ) -> Iterator[_ReadHand]:
        unreadable, named = 0, False
        for index, (line, text) in enumerate(texts):
            try:
                history = self.parse(text)
                if named and history.names is None:
                    raise HistoryError("it names no players, as earlier hands do; it may be cut short")
                built = builder.build(history)
            except OtherGameError as error:
                findings.add("hands of other games", f"{path}, line {line}: a hand is left out: {error}.")
                continue
            except InputError as error:
                where = f"{path}, line {line + getattr(error, 'line', 0)}"
                findings.add("unscored hands", f"{where}: a hand is left out: {error}.")
                findings.unscored += 1
                unreadable += 1
                if unreadable > max(_MOST_UNREADABLE, index - unreadable):
                    raise InputError(
                        f"{path} has over {_MOST_UNREADABLE:,} unreadable hands; in the last, {error}"
                    ) from None
                continue
            named = history.names is not None
            label = history.label or ""
            if len(label) >= _SHORTEST_SITE_LABEL and _is_copy(history, findings):
                findings.add("copies of hands", f"{path}, line {line}: hand {label[:40]} is a copy, and is read once.")
                continue
            findings.scored_by_rules += built.scored_by_rules
            yield line, index, history, built


def _is_copy(history: HandHistory, findings: ReadFindings) -> bool:
    """Hole cards are not compared, since two players' files show different ones for the same hand."""
    key = hash((history.label, history.names, *history.stacks, history.moves, *history.boards))
    seen = key in findings.site_hands
    findings.site_hands.add(key)
    return seen


class _GameGroup:
    """The hands of one game among those that are being sorted into batches."""

    def __init__(self, first: BuiltHand, currency: str) -> None:
        self.labels: list[str] = []
        self._chip, self._currency = first.chip, currency
        self._records = RecordsBuilder(first.game)
        self._lineups: dict[Lineup, int] = {}
        self._seating: list[int] = []
        self._objections: dict[int, str] = {}

    def add(self, line: int, index: int, history: HandHistory, built: BuiltHand) -> None:
        label = str(index) if history.label is None else history.label
        # A site's numbers do not identify deals, as a match's do, and they neither fit 32 bits nor come in order.
        is_deal_number = len(label) < _SHORTEST_SITE_LABEL and label.isascii() and label.isdigit()
        self._records.add(built.record, int(label) if is_deal_number else index, line)
        self.labels.append(label)
        names = history.names or _UNNAMED[: built.game.players]
        lineup = names if "".join(names).isascii() else tuple(map(clean_name, names))
        self._seating.append(self._lineups.setdefault(lineup, len(self._lineups)))
        if built.objection:
            self._objections[line] = built.objection

    def batch(self, source: Source, *, interleaved: bool) -> Batch:
        return Batch(
            source,
            self._records.finish(),
            list(self._lineups),
            np.array(self._seating, np.intp),
            chip=self._chip,
            currency=self._currency,
            labels=np.array(self.labels, object),
            objections=self._objections,
            interleaved=interleaved,
        )


def _by_game(hands: Iterable[_ReadHand]) -> list[_GameGroup]:
    """The most common game comes first, for consumers that keep to the first game they meet."""
    groups: dict[tuple[int, float, str], _GameGroup] = {}
    for line, index, history, built in hands:
        # The builder gives equal stakes the same object, and hashing a game would be slow.
        key = id(built.game), built.chip, history.currency
        if key not in groups:
            groups[key] = _GameGroup(built, history.currency)
        groups[key].add(line, index, history, built)
    return sorted(groups.values(), key=lambda group: -len(group.labels))
