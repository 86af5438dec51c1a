"""A case base: the cases, the weights of graded similarity, and the arrays in which a `.bot` file stores both."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.strategies.sartre.cases import CASE, Cases
from pokerdojo.engine_c.strategies.sartre.features import ALL_IN, BETTING_FEATURES, FEATURES, SIZES, CardFeatures
from pokerdojo.engine_c.strategies.sartre.paths import BettingPaths
from pokerdojo.engine_c.strategies.sartre.retrieval import MAX_NEIGHBOURS, CaseIndex, SimilarityMetric
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.archive import Archive


def _columns(game: Game) -> list[str]:
    return [name for name in CASE.names or () if name != "size" or game.no_limit]


@dataclass(frozen=True, eq=False)
class CaseBase:
    """`cases` are in canonical order, and `weights` has shape (rounds, features)."""

    cases: Cases
    weights: NDArray[np.int16]
    neighbours: int

    @cached_property
    def exact(self) -> list[CaseIndex]:
        return [CaseIndex(cases, None) for cases in self.cases.by_round()]

    @cached_property
    def graded(self) -> list[CaseIndex]:
        rounds = zip(self.cases.by_round(), self.weights, strict=True)
        return [CaseIndex(cases, SimilarityMetric(weights, self.neighbours)) for cases, weights in rounds]

    def stored(self) -> dict[str, Any]:
        return {**stored_cases(self.cases), "weights": self.weights, "neighbours": self.neighbours}

    @staticmethod
    def read(data: Archive, game: Game) -> "CaseBase":
        weights, neighbours = (
            data.array("weights", np.int16, [game.rounds, len(FEATURES)]),
            data.value("neighbours", int),
        )
        if weights.min() < 0 or not 1 <= neighbours <= MAX_NEIGHBOURS:
            raise data.damaged("its weights, or the number of cases to retrieve, are out of range")
        return CaseBase(read_cases(data, game), weights, neighbours)


def stored_cases(cases: Cases) -> dict[str, Any]:
    """One array for each column. Strength is delta-encoded, because its steps are small in sorted cases."""
    columns = {name: np.ascontiguousarray(cases.rows[name]) for name in _columns(cases.game)}
    if cases.game.no_limit:
        columns["path features"] = np.ascontiguousarray(cases.paths.features["features"].T)
    columns["strength"] = np.diff(columns["strength"], prepend=np.uint8(0))
    return {**columns, "paths": np.frombuffer("".join(f"{text}:" for text in cases.paths.texts).encode(), np.uint8)}


def read_cases(data: Archive, game: Game) -> Cases:
    rows = np.zeros(len(data.array("action", np.uint8, [None])), CASE)
    for name in _columns(game):
        rows[name] = data.array(name, CASE[name].type, [len(rows)])
    rows["strength"] = np.cumsum(rows["strength"], dtype=np.uint8)
    texts = data.array("paths", np.uint8, [None]).tobytes().decode("latin-1").split(":")[:-1]
    features = data.array("path features", np.uint8, [len(BETTING_FEATURES), len(texts)]).T if game.no_limit else None
    try:
        paths = BettingPaths(game, texts, features)
        if len(rows) and not _are_valid(rows, len(paths.features)):
            raise InputError("a case has a path, a feature or an action that does not exist")
    except InputError as error:
        raise data.damaged(str(error)) from None
    return Cases(paths, rows)


def _are_valid(rows: NDArray[np.void], paths: int) -> bool:
    texture, strength = int(rows["texture"].max()), int(rows["strength"].max())
    categories = np.flatnonzero(np.bincount(rows["category"])).tolist()
    named = all(CardFeatures(category, texture, strength).is_valid for category in categories)
    sizes = rows["size"] % ALL_IN
    return bool(named and rows["path"].max() < paths and rows["action"].max() < 3 and sizes.max() < SIZES)
