"""Tests a case base by predicting held-out decisions."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.strategies.sartre.case_base import CaseBase
from pokerdojo.engine_c.strategies.sartre.cases import Cases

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
    return Predictions(
        queries.rounds, next(right), next(right), next(right), exact["similarity"] > 0, graded["similarity"]
    )


def _actions_after(known: Cases, queries: Cases) -> NDArray[np.intp]:
    """How often each action followed the betting of each query."""
    texts = known.paths.texts
    cells = 3 * known.rows["path"].astype(np.intp) + known.rows["action"]
    counts = np.bincount(cells, minlength=3 * len(texts) + 3).reshape(-1, 3)  # the last row is for new paths
    numbers = {text: number for number, text in enumerate(texts)}
    paths = np.array([numbers.get(text, len(texts)) for text in queries.paths.texts], np.intp)
    return np.asarray(counts[paths[queries.rows["path"]]], np.intp)
