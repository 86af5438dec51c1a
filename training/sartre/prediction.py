"""Tests a case base by predicting held-out decisions."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.strategies.sartre.case_base import CaseBase
from pokerdojo.engine_c.strategies.sartre.cases import Cases
from pokerdojo.engine_c.strategies.sartre.features import ALL_IN, FEATURES, SIZES, pot_fraction, stakes_of

_BY_PREFERENCE = np.array([Kind.CALL, Kind.RAISE, Kind.FOLD])


class Predictions(NamedTuple):
    """For each decision: its round, whether each way of predicting it was right, and what was retrieved."""

    round: NDArray[np.uint8]
    graded: NDArray[np.bool_]
    exact: NDArray[np.bool_]
    by_betting: NDArray[np.bool_]
    """Whether the baseline was right: the most common action after the same betting, whatever the cards."""
    matched: NDArray[np.bool_]
    """Whether exact retrieval found a case."""
    similarity: NDArray[np.float32]
    """The similarity of the nearest case in graded retrieval."""
    size_error: NDArray[np.float64]
    """For a no-limit raise, the predicted size's distance from the real one, as a share of the real one. Else NaN."""

    def in_round(self, round_: int) -> "Predictions":
        return Predictions(*(column[self.round == round_] for column in self))

    @property
    def gain(self) -> Estimate:
        """The accuracy of graded retrieval minus that of the baseline."""
        return Estimate.of(self.graded.astype(int) - self.by_betting)


def predict(base: CaseBase, queries: Cases) -> Predictions:
    """Predict each query's action as the mode of its probability triple, or as a call if no case is found."""
    rounds = queries.by_round()
    graded = np.concatenate([index.solutions(cases) for index, cases in zip(base.graded, rounds, strict=True)])
    exact = np.concatenate([index.solutions(cases) for index, cases in zip(base.exact, rounds, strict=True)])
    queries = Cases(queries.paths, np.concatenate([cases.rows for cases in rounds]))
    right = (
        _BY_PREFERENCE[votes[:, _BY_PREFERENCE].argmax(axis=1)] == queries.rows["action"]
        for votes in (graded["triple"], exact["triple"], _actions_after(base.cases, queries))
    )
    found = exact["similarity"] > 0, graded["similarity"], _size_errors(graded, queries)
    return Predictions(queries.rounds, next(right), next(right), next(right), *found)


def _size_errors(solutions: NDArray[np.void], queries: Cases) -> NDArray[np.float64]:
    """A raise for which no retrieved case has a size counts as wholly wrong."""
    errors = np.full(len(queries), np.nan)
    for row in np.flatnonzero(queries.rows["action"] == Kind.RAISE) if queries.game.no_limit else ():
        real, predicted = int(queries.rows["size"][row]), int(solutions["size"][row])
        depth = stakes_of(queries.paths.features["features"][queries.rows["path"][row]])[1]
        all_in = pot_fraction(real) if real & ALL_IN else depth
        fraction = all_in if predicted == SIZES else min(pot_fraction(predicted), all_in)
        errors[row] = abs(fraction / pot_fraction(real) - 1) if solutions["triple"][row, Kind.RAISE] else 1
    return errors


def _actions_after(known: Cases, queries: Cases) -> NDArray[np.intp]:
    """How often each action followed the betting of each query, whatever its sizes, at a table of the same size."""
    numbers: dict[tuple[str, int], int] = {}

    def bettings(cases: Cases) -> NDArray[np.intp]:
        opponents = cases.paths.features["features"][:, FEATURES.index("opponents")].tolist()
        keys = zip(cases.paths.texts, opponents, strict=True)
        return np.take(np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.intp), cases.rows["path"])

    seen, asked = bettings(known), bettings(queries)
    counts = np.bincount(3 * seen + known.rows["action"], minlength=3 * len(numbers)).reshape(-1, 3)
    return np.asarray(counts[asked], np.intp)
