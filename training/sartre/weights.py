"""How much each feature matters to similarity: weights designed here, then fitted to the player being cloned.

The fit is neighbourhood components analysis. A sample of cases is predicted, each from the others near it, and the
weights follow the gradient of the squared error. Since that changes who is near, retrieval is then repeated.
"""

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.strategies.sartre.cases import Cases
from pokerdojo.engine_c.strategies.sartre.features import CATEGORY_FEATURES, FEATURES
from pokerdojo.engine_c.strategies.sartre.retrieval import UNIT, Grading, Index

_DESIGNED = {
    "facing a bet": 8, "raises": 1, "bets to call": 0.5, "players behind": 0.5, "opponents": 0.5, "pot": 0.02,
    "raises last round": 0.2, "raiser last round": 0.2,
    "raises two rounds ago": 0.1, "raiser two rounds ago": 0.05,
    "raises three rounds ago": 0.05, "raiser three rounds ago": 0.03,
    "strength": 0.04, "made hand": 0.04, "grade": 0.04, "overcards": 0.05, "flush draw": 0.1, "straight draw": 0.06,
    "high rank": 0.05, "low rank": 0.05, "suited": 0.15,
    "board flush": 0.1, "board straight": 0.05, "board paired": 0.1,
}  # fmt: skip
_SIGNS_OF_STRENGTH = ("made hand", "grade", "overcards", "high rank", "low rank")
"""Without the strength itself, a step in one of these must stand for several of its buckets."""
_SAMPLE = 4000
_RETRIEVALS = 3
_STEPS = 15
_STEP_SIZE = 0.1
_PRIOR = 0.5
"""The squared error that moving one weight by a factor of e must save. It keeps a short log near the design."""
_POWER = 4  # of pd_sartre_similarity


def designed_weights(game: Game, *, with_strength: bool = True) -> NDArray[np.int16]:
    """A row for each round."""
    weights = np.array([[_DESIGNED[name] for name in FEATURES]] * game.rounds)
    if not with_strength:
        weights[:, FEATURES.index("strength")] = 0
        weights[:, np.isin(FEATURES, _SIGNS_OF_STRENGTH)] *= 8
    elif game.board_size >= 5:  # on a whole board, strength says all that the category does
        weights[-1, np.isin(FEATURES, CATEGORY_FEATURES)] = 0
    return _whole(weights)


def _whole(weights: NDArray[np.floating]) -> NDArray[np.int16]:
    return np.ceil(weights * UNIT).clip(0, np.iinfo(np.int16).max).astype(np.int16)


def fitted_weights(cases: Cases, designed: Grading, rng: np.random.Generator) -> NDArray[np.int16]:
    """For the cases of one round. A weight of 0 stays 0."""
    if len(cases) <= designed.neighbours:
        return designed.weights
    asked = cases[np.sort(rng.choice(len(cases), min(_SAMPLE, len(cases)), replace=False))]
    start, shifts = designed.weights / UNIT, np.zeros(len(FEATURES))
    for _ in range(_RETRIEVALS):
        near = _Neighbourhoods(Index(cases, Grading(_whole(start * np.exp(shifts)), designed.neighbours)), asked)
        steps, before = np.full(len(shifts), _STEP_SIZE), np.zeros(len(shifts))
        for _ in range(_STEPS):  # by the sign alone, with a step that halves when the sign turns
            weights = start * np.exp(shifts)
            direction = np.sign(near.gradient(weights) * weights + 2 * _PRIOR * shifts)
            steps[direction * before < 0] /= 2
            shifts, before = shifts - steps * direction, direction
    return _whole(start * np.exp(shifts))


class _Neighbourhoods:
    """What was retrieved for each of some cases, without that case's own vote."""

    def __init__(self, index: Index, asked: Cases) -> None:
        found = index.retrieve(asked)
        situation, self._taken = found["situation"], np.eye(3, dtype=np.float32)[asked.rows["action"]]
        gaps = np.abs(index.points[situation].astype(np.int16) - asked.locate().points[:, None])
        self._gaps = gaps.reshape(-1, len(FEATURES)).astype(np.float32)
        counts = index.tallies["count"][situation].astype(np.float32)
        is_own = (found["cases"] > 0) & (index.codes(index.situations)[situation] == index.codes(asked)[:, None])
        counts -= is_own[..., None] * self._taken[:, None]
        counted = (found["cases"] - is_own) / np.maximum(counts.sum(axis=2), 1)
        self._votes = counts * counted[..., None].astype(np.float32)
        self._voters = self._votes.sum(axis=2)

    def gradient(self, weights: NDArray[np.float64]) -> NDArray[np.float32]:
        """Of the sum of the squared errors of the triples."""
        nearness = 1 / (1 + self._gaps @ weights.astype(np.float32)).reshape(self._voters.shape)
        similarity = nearness**_POWER
        shares = similarity / ((similarity * self._voters).sum(axis=1, keepdims=True) + np.float32(1e-30))
        triples = (shares[:, None] @ self._votes)[:, 0]
        errors = triples - self._taken
        pulls = (self._votes @ errors[..., None])[..., 0] - self._voters * (triples * errors).sum(axis=1, keepdims=True)
        gradient: NDArray[np.float32] = (-2 * _POWER * pulls * shares * nearness).ravel() @ self._gaps
        return gradient
