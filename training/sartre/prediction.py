"""How well a case base predicts decisions that it was not given."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.strategies.sartre.base import CaseBase
from pokerdojo.engine_c.strategies.sartre.cases import Cases

_BY_PREFERENCE = np.array([Kind.CALL, Kind.RAISE, Kind.FOLD])


class Predictions(NamedTuple):
    """For each decision: its round, whether each way of predicting it was right, and what was retrieved."""

    round: NDArray[np.uint8]
    graded: NDArray[np.bool_]
    exact: NDArray[np.bool_]
    by_betting: NDArray[np.bool_]
    """By the most common action after the same betting, whatever the cards."""
    matched: NDArray[np.bool_]
    """Whether exact retrieval found a case."""
    similarity: NDArray[np.float32]
    """Of the nearest case in graded retrieval."""

    def in_round(self, round_: int) -> "Predictions":
        return Predictions(*(column[self.round == round_] for column in self))

    @property
    def gain(self) -> Estimate:
        """The share of decisions that graded retrieval gets right, less that of the betting alone."""
        return Estimate.of(self.graded.astype(int) - self.by_betting)


def predict(base: CaseBase, asked: Cases) -> Predictions:
    """The prediction is the likeliest action of the triple, and a call where there is no case."""
    rounds = asked.by_round()
    graded = np.concatenate([index.advise(cases) for index, cases in zip(base.graded, rounds, strict=True)])
    exact = np.concatenate([index.advise(cases) for index, cases in zip(base.exact, rounds, strict=True)])
    asked = Cases(asked.paths, np.concatenate([cases.rows for cases in rounds]))
    right = (
        _BY_PREFERENCE[votes[:, _BY_PREFERENCE].argmax(axis=1)] == asked.rows["action"]
        for votes in (graded["triple"], exact["triple"], _actions_after(base.cases, asked))
    )
    return Predictions(
        asked.rounds, next(right), next(right), next(right), exact["similarity"] > 0, graded["similarity"]
    )


def _actions_after(known: Cases, asked: Cases) -> NDArray[np.intp]:
    """How often each action followed the betting of each asked case."""
    texts = known.paths.texts
    cells = 3 * known.rows["path"].astype(np.intp) + known.rows["action"]
    counts = np.bincount(cells, minlength=3 * len(texts) + 3).reshape(-1, 3)  # the last row is for new paths
    numbers = {text: number for number, text in enumerate(texts)}
    paths = np.array([numbers.get(text, len(texts)) for text in asked.paths.texts], np.intp)
    return np.asarray(counts[paths[asked.rows["path"]]], np.intp)
