"""Reads a file of hand histories, in any format, into batches."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pokerdojo.analysis.logs.batch import Batch, Lineup, Source, clean_name
from pokerdojo.analysis.logs.findings import ReadFindings
from pokerdojo.analysis.logs.games import GameFinder
from pokerdojo.engine_c.game.records import MOST_PLAYERS, Records
from pokerdojo.protocol.histories.builder import BuiltHand, HandBuilder
from pokerdojo.protocol.histories.model import HandHistory, HistoryError, OtherGameError
from pokerdojo.protocol.histories.text import HandText, HandTooLongError
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.reading import CutShortError, LimitError

_WINDOW = 4096
"""How many consecutive hands are sorted into batches at a time."""
_MOST_UNREADABLE = 10_000
_SHORTEST_SITE_LABEL = 9
"""A label this long is a site's, and names one hand for ever. Shorter ones start again in each match."""
_UNNAMED = tuple(f"p{position}" for position in range(1, MOST_PLAYERS + 1))


class _ReadHand(NamedTuple):
    line: int
    number: int
    label: str
    names: Lineup
    currency: str
    built: BuiltHand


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
            while window := list(islice(hands, _WINDOW)):
                yield from _by_game(source, window)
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
            label = str(index) if history.label is None else history.label
            names = history.names or _UNNAMED[: built.game.players]
            if len(label) >= _SHORTEST_SITE_LABEL and _is_copy(history, findings):
                findings.add("copies of hands", f"{path}, line {line}: hand {label[:40]} is a copy, and is read once.")
                continue
            findings.scored_by_rules += built.scored_by_rules
            number = int(label[-20:]) % 2**32 if label.isascii() and label.isdigit() else index
            yield _ReadHand(line, number, label, names, history.currency, built)


def _is_copy(history: HandHistory, findings: ReadFindings) -> bool:
    """Hole cards are not compared, since two players' files show different ones for the same hand."""
    key = hash((history.label, history.names, *history.stacks, *history.moves, *history.boards))
    seen = key in findings.site_hands
    findings.site_hands.add(key)
    return seen


def _by_game(source: Source, window: list[_ReadHand]) -> Iterator[Batch]:
    groups = defaultdict(list)
    for hand in window:
        # The builder gives equal stakes the same object, and hashing a game would be slow.
        groups[id(hand.built.game), hand.built.chip, hand.currency].append(hand)
    # The most common game comes first, for consumers that keep to the first game they meet.
    for count, hands in enumerate(sorted(groups.values(), key=len, reverse=True), 1):
        yield _batch(source, hands, interleaved=count < len(groups))


def _batch(source: Source, hands: list[_ReadHand], *, interleaved: bool) -> Batch:
    lines, numbers, labels, names, currencies, built = zip(*hands, strict=True)
    game = replace(built[0].game, stacks=tuple(built[0].record.stacks))
    records = Records.of(game, [hand.record for hand in built], numbers, lines)
    lineups: dict[Lineup, int] = {}
    index_of = {
        written: lineups.setdefault(tuple(map(clean_name, written)), len(lineups)) for written in dict.fromkeys(names)
    }
    return Batch(
        source,
        records,
        list(lineups),
        np.array([index_of[written] for written in names], np.intp),
        chip=built[0].chip,
        currency=currencies[0],
        labels=np.array(labels, object),
        objections={line: hand.objection for line, hand in zip(lines, built, strict=True) if hand.objection},
        interleaved=interleaved,
    )
