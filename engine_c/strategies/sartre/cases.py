"""Cases: recorded decisions, each with its betting path, its cards' features, the action and the outcome."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.game.casino import with_acpc_rules
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.records import Records
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.strategies.sartre.features import FEATURES, card_features
from pokerdojo.engine_c.strategies.sartre.paths import BETTING, BettingPaths, pointer
from pokerdojo.runtime.errors import InputError

CARDS = np.dtype([("category", "u2"), ("texture", "u1"), ("strength", "u1")])
CASE = np.dtype([("path", "u4"), *CARDS.descr, ("action", "u1"), ("size", "u1"), ("outcome", "i2")], align=True)
"""`outcome` is what the player won from that decision on, so a fold's is 0. `size` is 0 but for a no-limit raise."""
OUTCOME_UNITS_PER_BIG_BLIND = 20
_DECISION = np.dtype(
    [
        ("betting", BETTING),
        ("row", "u4"),
        ("outcome", "f4"),
        *CARDS.descr,
        ("move", "u1"),
        ("position", "u1"),
        ("action", "u1"),
        ("size", "u1"),
    ],
    align=True,
)
_DECISIONS_PER_CALL = 1 << 16


class EncodedCases(NamedTuple):
    """For each case: its features for graded retrieval, and its key for exact retrieval."""

    points: NDArray[np.uint8]
    keys: NDArray[np.uint64]


@dataclass(frozen=True, eq=False)
class Cases:
    """`rows` are of the type `CASE`, and their `path` indexes `paths`."""

    paths: BettingPaths
    rows: NDArray[np.void]

    @staticmethod
    def at(view: View) -> "Cases":
        """The decision in `view` as a single case, to query with. Its action and outcome are placeholders."""
        row = (0, *card_features(view.game, view.hole, view.board), 0, 0, 0)
        return Cases(BettingPaths.at(view), np.array([row], CASE))

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, which: slice | NDArray[Any]) -> "Cases":
        return replace(self, rows=self.rows[which])

    @property
    def game(self) -> Game:
        return self.paths.game

    @cached_property
    def rounds(self) -> NDArray[np.uint8]:
        return np.take(self.paths.features["round"], self.rows["path"])

    def by_round(self) -> list["Cases"]:
        return [self[self.rounds == round_] for round_ in range(self.game.rounds)]

    def canonical(self) -> "Cases":
        """The cases sorted, with unused paths dropped.

        Equal sets of cases then give equal arrays, which compress well.
        """
        texts, features = self.paths.texts, self.paths.features["features"].tolist()
        used = np.unique(self.rows["path"]).tolist()
        used.sort(key=lambda path: (texts[path].count("/"), texts[path], features[path]))
        numbers = np.zeros(len(texts), np.uint32)
        numbers[used] = np.arange(len(used))
        rows = self.rows.copy()
        rows["path"] = numbers[rows["path"]]
        order = np.lexsort((rows["outcome"], rows["size"], rows["action"], situation_codes(rows)))
        return Cases(self.paths.select(used), rows[order])

    def encode(self) -> EncodedCases:
        features, paths = self.paths.features, np.ascontiguousarray(self.rows["path"])
        if len(paths) and paths.max() >= len(features):
            raise InputError("a case has a betting path that is not listed")
        cards = np.empty(len(self), CARDS)
        for name in CARDS.names or ():
            cards[name] = self.rows[name]
        found = EncodedCases(np.empty((len(self), len(FEATURES)), np.uint8), np.empty(len(self), np.uint64))
        inputs = pointer("pd_sartre_betting", features), pointer("uint32_t", paths), pointer("pd_sartre_cards", cards)
        outputs = pointer("pd_sartre_point", found.points), pointer("uint64_t", found.keys)
        lib.pd_sartre_encode(*inputs, len(self), *outputs)
        return found


def situation_codes(rows: NDArray[np.void]) -> NDArray[np.uint64]:
    """A sort key for each case, made of its path, texture, category and strength, in that order."""
    codes = rows["path"].astype(np.uint64)
    for name, bits in (("texture", 8), ("category", 16), ("strength", 8)):
        codes = codes << np.uint64(bits) | rows[name]
    return codes


class ExtractedCases(NamedTuple):
    """Each case came from a `row` and `position` of the records. `skipped` counts hands by the reason."""

    cases: Cases
    row: NDArray[np.uint32]
    position: NDArray[np.uint8]
    skipped: Counter[str]


def extract_cases(records: Records, wanted: NDArray[np.bool_], paths: BettingPaths) -> ExtractedCases:
    """A case for each decision of the positions that are `wanted` in each row. New paths are added to `paths`."""
    if wanted.shape != records.values.shape or not are_equivalent(records.game, paths.game):
        raise InputError(f"these hands of {records.game.name} give no cases for {paths.game.name}")
    bits = (wanted @ (1 << np.arange(wanted.shape[1]))).astype(np.uint16)
    row, skipped, pieces = ffi.new("size_t *"), ffi.new("pd_sartre_skipped *"), [np.empty(0, _DECISION)]
    while row[0] < len(records):
        piece = np.empty(_DECISIONS_PER_CALL, _DECISION)
        out = pointer("pd_sartre_decision", piece)
        count = lib.pd_sartre_decisions(
            records._struct, paths.game._struct, pointer("uint16_t", bits), row, out, _DECISIONS_PER_CALL, skipped
        )
        pieces.append(piece[:count])
    decisions = np.concatenate(pieces)
    rows = np.zeros(len(decisions), CASE)
    for name in (*(CARDS.names or ()), "action", "size"):
        rows[name] = decisions[name]
    rows["path"] = paths.number(decisions, records)
    most = np.iinfo(np.int16).max
    rows["outcome"] = np.rint(decisions["outcome"] * OUTCOME_UNITS_PER_BIG_BLIND).clip(-most, most)
    reasons = Counter({reason: getattr(skipped, reason) for reason in dir(skipped)})
    return ExtractedCases(Cases(paths, rows), decisions["row"], decisions["position"], +reasons)


def are_equivalent(one: Game, other: Game) -> bool:
    """Whether the cases of one game serve for the other.

    Limit games may differ in stacks, caps on raises and the size of a chip. No-limit features do not depend on the
    stakes or on the size of the table, so no-limit games need only the same cards.
    """
    if one.no_limit or other.no_limit:
        cards = [(game.no_limit, game.suits, game.ranks, game.hole_cards, game.board_cards) for game in (one, other)]
        return cards[0] == cards[1]

    def shape(game: Game, scale: int) -> tuple[Game, list[int]]:
        bare = replace(with_acpc_rules(game), blinds=(0,) * game.players, raise_sizes=(0,) * game.rounds)
        amounts = [scale * amount for amount in (*game.blinds, *game.antes, *game.raise_sizes)]
        return replace(bare, stacks=(), antes=(), max_raises=()), amounts

    return one == other or shape(one, other.big_blind) == shape(other, one.big_blind)
