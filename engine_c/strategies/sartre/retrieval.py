"""Retrieves the cases of one round, and makes a policy of the rounds together."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.strategies.sartre.cases import OUTCOMES_TO_A_BLIND, Cases, pointer, situation_codes
from pokerdojo.engine_c.strategies.sartre.features import CATEGORY_FEATURES, FEATURES
from pokerdojo.runtime.errors import InputError

UNIT = int(lib.PD_SARTRE_UNIT)
"""The weight of a feature in which a difference of 1 is a distance of 1."""
MOST_NEIGHBOURS = int(lib.PD_SARTRE_MOST_NEIGHBOURS)
_TALLY = np.dtype([("count", "u4", (3,)), ("outcome", "f4", (3,))])
_ADVICE = np.dtype([("triple", "f4", (3,)), ("outcome", "f4", (3,)), ("similarity", "f4")])
_NEIGHBOUR = np.dtype([("situation", "u4"), ("distance", "u4"), ("cases", "u4")])


class Grading(NamedTuple):
    """A weight for each of `FEATURES`, and how many cases to retrieve."""

    weights: NDArray[np.int16]
    neighbours: int


def similarity(distance: int) -> float:
    return float(lib.pd_sartre_similarity(distance))


class Index:
    """Exact without a `grading`. Cases that it cannot tell apart are merged into one situation.

    `situations` has one case of each, `points` its features, and `tallies` the count and the sum of outcomes, in big
    blinds, of each action.
    """

    def __init__(self, cases: Cases, grading: Grading | None) -> None:
        self.heeds_category = not grading or grading.weights[np.isin(FEATURES, CATEGORY_FEATURES)].any()
        self.heeds_strength = bool(grading and grading.weights[FEATURES.index("strength")])
        _, firsts, situation = np.unique(self.codes(cases), return_index=True, return_inverse=True)
        situations, tallies = cases[firsts], _tallies(cases, situation, len(firsts))
        points, keys = situations.locate()
        self._struct = struct = ffi.new("pd_sartre_index *", {"count": len(situations), "neighbours": 1})
        if grading:
            if grading.weights.min() < 0 or not 1 <= grading.neighbours <= MOST_NEIGHBOURS:
                raise InputError(f"weights cannot be negative, and 1 to {MOST_NEIGHBOURS} cases are retrieved")
            struct.weight, struct.neighbours = grading.weights.reshape(len(FEATURES)).tolist(), grading.neighbours
            order, self._boxes = self._plant_tree(points)
            struct.points, struct.boxes = pointer("pd_sartre_point", points), pointer("pd_sartre_box", self._boxes)
        else:
            order = np.argsort(keys).astype(np.uint32)
            points, self._keys = points[order], keys[order]
            struct.keys = pointer("uint64_t", self._keys)
        self.situations, self.points, self.tallies = situations[order], points, tallies[order]
        struct.tallies = pointer("pd_sartre_tally", self.tallies)

    def codes(self, cases: Cases) -> NDArray[np.uint64]:
        """Equal for cases of one situation."""
        rows = cases.rows.copy()
        rows["category"] *= self.heeds_category
        rows["strength"] *= self.heeds_strength
        return situation_codes(rows)

    def _plant_tree(self, points: NDArray[np.uint8]) -> tuple[NDArray[np.uint32], NDArray[np.uint8]]:
        order = np.arange(len(points), dtype=np.uint32)
        boxes = np.empty((2 * len(points), ffi.sizeof("pd_sartre_box")), np.uint8)  # few of its pages are ever touched
        arrays = pointer("pd_sartre_point", points), pointer("uint32_t", order)
        out = pointer("pd_sartre_box", boxes)
        made = lib.pd_sartre_build_tree(*arrays, len(points), self._struct.weight, out) if len(points) else 0
        return order, boxes[:made].copy()

    @property
    def varies(self) -> NDArray[np.bool_]:
        """For each feature, whether the situations differ in it."""
        return np.asarray((self.points != self.points[:1]).any(axis=0))

    def advise(self, asked: Cases) -> NDArray[np.void]:
        """For each, the `triple`, each action's mean `outcome`, and the `similarity` of the nearest case, or 0."""
        (points, keys), advice = asked.locate(), np.empty(len(asked), _ADVICE)
        arrays = pointer("pd_sartre_point", points), pointer("uint64_t", keys)
        lib.pd_sartre_advise(self._struct, *arrays, len(asked), pointer("pd_sartre_advice", advice))
        return advice

    def retrieve(self, asked: Cases) -> NDArray[np.void]:
        """A row for each, nearest first: a `situation`, its `distance`, and how many of its `cases` count.

        Rows are filled out with entries of no cases.
        """
        points, keys = asked.locate()
        found = np.zeros((len(asked), self._struct.neighbours + 1), _NEIGHBOUR)
        at, out, width = pointer("pd_sartre_point", points), pointer("pd_sartre_neighbour", found), found.shape[1]
        sizes = [
            lib.pd_sartre_retrieve(self._struct, at + row, key, out + row * width)
            for row, key in enumerate(keys.tolist())
        ]
        found[np.arange(width) >= np.array(sizes)[:, None]] = 0
        return found[:, :-1]


def _tallies(cases: Cases, situation: NDArray[np.intp], count: int) -> NDArray[np.void]:
    cells, tallies = 3 * situation + cases.rows["action"], np.empty(count, _TALLY)
    tallies["count"] = np.bincount(cells, minlength=3 * count).reshape(count, 3)
    tallies["outcome"] = np.bincount(cells, cases.rows["outcome"], 3 * count).reshape(count, 3) / OUTCOMES_TO_A_BLIND
    return tallies


def policy_of(game: Game, indexes: Sequence[Index], reuse: str) -> Policy:
    """`reuse` is `probabilistic`, `majority` or `best-outcome`."""
    sartre = ffi.gc(ffi.new("pd_sartre *"), lib.pd_sartre_forget)
    sartre.rounds = [index._struct[0] for index in indexes]
    sartre.reuse = getattr(lib, f"PD_REUSE_{reuse.upper().replace('-', '_')}")
    return Policy(game, lib.pd_sartre_policy(sartre), sartre, *indexes)
