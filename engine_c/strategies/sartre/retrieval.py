"""Case retrieval for one round, and the policy that joins the rounds. `sartre.h` describes the method."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.strategies.sartre.cases import OUTCOME_UNITS_PER_BIG_BLIND, Cases, situation_codes
from pokerdojo.engine_c.strategies.sartre.features import CATEGORY_FEATURES, FEATURES
from pokerdojo.engine_c.strategies.sartre.paths import pointer
from pokerdojo.runtime.errors import InputError

UNIT = int(lib.PD_SARTRE_UNIT)
"""The weight of a feature in which a difference of 1 is a distance of 1."""
MAX_NEIGHBOURS = int(lib.PD_SARTRE_MAX_NEIGHBOURS)
_TALLY = np.dtype([("count", "u4", (3,)), ("outcome", "f4", (3,))])
_SOLUTION = np.dtype(
    [("triple", "f4", (3,)), ("outcome", "f4", (3,)), ("similarity", "f4"), ("size", "u1"), ("by_rule", "?")],
    align=True,
)
_RAISES = np.dtype([("size", "u4"), ("count", "u4")])
_NEIGHBOUR = np.dtype([("situation", "u4"), ("distance", "u4"), ("cases", "u4")])


class SimilarityMetric(NamedTuple):
    """The parameters of graded retrieval: a weight for each of `FEATURES`, and how many cases to retrieve."""

    weights: NDArray[np.int16]
    neighbours: int


def similarity(distance: int) -> float:
    return float(lib.pd_sartre_similarity(distance))


class CaseIndex:
    """The cases of one round, indexed for graded retrieval by `metric`, or for exact retrieval if that is None.

    Cases that retrieval cannot tell apart are merged into one situation.

    Attributes:
        situations: One case from each situation.
        points: Their features, with shape (situations, features).
        tallies: For each situation and action, the `count` of cases and the sum of their `outcome` in big blinds.
    """

    def __init__(self, cases: Cases, metric: SimilarityMetric | None) -> None:
        self.uses_category = not metric or metric.weights[np.isin(FEATURES, CATEGORY_FEATURES)].any()
        self.uses_strength = bool(metric and metric.weights[FEATURES.index("strength")])
        self._is_exact = not metric
        _, firsts, situation = np.unique(self.codes(cases), return_index=True, return_inverse=True)
        situations, tallies = cases[firsts], _tallies(cases, situation, len(firsts))
        points, keys = situations.encode()
        self._struct = struct = ffi.new("pd_sartre_index *", {"count": len(situations), "neighbours": 1})
        if metric:
            if metric.weights.min() < 0 or not 1 <= metric.neighbours <= MAX_NEIGHBOURS:
                raise InputError(f"weights cannot be negative, and 1 to {MAX_NEIGHBOURS} cases are retrieved")
            struct.weight, struct.neighbours = metric.weights.reshape(len(FEATURES)).tolist(), metric.neighbours
            order, self._nodes = self._build_tree(points)
            struct.nodes = pointer("pd_sartre_node", self._nodes)
        else:
            order = np.argsort(keys).astype(np.uint32)
            points, self._keys = points[order], keys[order]
            struct.keys = pointer("uint64_t", self._keys)
        self.situations, self.points, self.tallies = situations[order], points, tallies[order]
        struct.points, struct.tallies = pointer("pd_sartre_point", points), pointer("pd_sartre_tally", self.tallies)
        if cases.game.no_limit:
            self._first_raises, self._raises = _raises(cases, np.argsort(order)[situation], len(order))
            struct.first_raises = pointer("uint32_t", self._first_raises)
            struct.raises = pointer("pd_sartre_raises", self._raises)

    def raises_in(self, situation: int) -> list[tuple[int, int]]:
        """Each size that a no-limit situation's cases raised by, with their number."""
        first, end = self._first_raises[situation : situation + 2]
        return list(self._raises[first:end].tolist())

    def codes(self, cases: Cases) -> NDArray[np.uint64]:
        """An integer for each case, equal for the cases of one situation."""
        rows = cases.rows.copy()
        if self._is_exact and cases.game.no_limit:  # paths with nearly the same price and depth match
            rows["path"] = np.unique(cases.paths.features["path"], return_inverse=True)[1][rows["path"]]
        rows["category"] *= self.uses_category
        rows["strength"] *= self.uses_strength
        return situation_codes(rows)

    def _build_tree(self, points: NDArray[np.uint8]) -> tuple[NDArray[np.uint32], NDArray[np.uint8]]:
        order = np.arange(len(points), dtype=np.uint32)
        # an upper bound; the system commits only the pages that are used
        nodes = np.empty((2 * len(points), ffi.sizeof("pd_sartre_node")), np.uint8)
        arrays = pointer("pd_sartre_point", points), pointer("uint32_t", order)
        out = pointer("pd_sartre_node", nodes)
        made = lib.pd_sartre_build_tree(*arrays, len(points), self._struct.weight, out) if len(points) else 0
        return order, nodes[:made].copy()

    @property
    def varies(self) -> NDArray[np.bool_]:
        """For each feature, whether the situations differ in it."""
        return np.asarray((self.points != self.points[:1]).any(axis=0))

    def solutions(self, queries: Cases) -> NDArray[np.void]:
        """For each query, the fields of a `pd_sartre_solution`, such as the probability `triple`."""
        (points, keys), solution = queries.encode(), np.empty(len(queries), _SOLUTION)
        arrays = pointer("pd_sartre_point", points), pointer("uint64_t", keys)
        lib.pd_sartre_combine_cases(self._struct, *arrays, len(queries), pointer("pd_sartre_solution", solution))
        return solution

    def retrieve(self, queries: Cases) -> NDArray[np.void]:
        """The neighbours of each query, nearest first, with shape (queries, neighbours).

        Each has a `situation`, its `distance`, and how many of its `cases` vote. Rows are padded with entries of no
        cases.
        """
        points, keys = queries.encode()
        found = np.zeros((len(queries), self._struct.neighbours + 1), _NEIGHBOUR)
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
    tallies["outcome"] = (
        np.bincount(cells, cases.rows["outcome"], 3 * count).reshape(count, 3) / OUTCOME_UNITS_PER_BIG_BLIND
    )
    return tallies


def _raises(cases: Cases, situation: NDArray[np.intp], count: int) -> tuple[NDArray[np.uint32], NDArray[np.void]]:
    """The sizes of the raises, sorted by situation, and where each situation's begin."""
    raised = cases.rows["action"] == Kind.RAISE
    codes, counts = np.unique(situation[raised] << 8 | cases.rows["size"][raised], return_counts=True)
    raises = np.empty(len(codes), _RAISES)
    raises["size"], raises["count"] = codes & 0xFF, counts
    return np.searchsorted(codes >> 8, np.arange(count + 1)).astype(np.uint32), raises


def policy_of(game: Game, indexes: Sequence[CaseIndex], reuse: str) -> Policy:
    """`reuse` is `probabilistic`, `majority` or `best-outcome`."""
    sartre = ffi.gc(ffi.new("pd_sartre *"), lib.pd_sartre_free_cache)
    sartre.rounds = [index._struct[0] for index in indexes]
    sartre.reuse = getattr(lib, f"PD_REUSE_{reuse.upper().replace('-', '_')}")
    return Policy(game, lib.pd_sartre_policy(sartre), sartre, *indexes)
