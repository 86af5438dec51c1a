"""The feature weights of graded similarity: defaults designed here, then fitted to the player being cloned.

The fit is a form of neighbourhood components analysis. Each of a sample of cases is predicted from its neighbours,
leaving out its own vote. With weights w = designed * exp(s), it minimises

    sum over the sample of |triple(w) - one_hot(action)|^2 + ridge_penalty * |s|^2

by sign-based gradient descent. New weights change which cases are neighbours, so retrieval is repeated a few times.
Weights have shape (rounds, features), and are stored as integers in units of 1 / `UNIT`.
"""

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.strategies.sartre.cases import Cases
from pokerdojo.engine_c.strategies.sartre.features import CATEGORY_FEATURES, FEATURES, feature_names
from pokerdojo.engine_c.strategies.sartre.retrieval import UNIT, CaseIndex, SimilarityMetric

_DESIGNED = {
    "facing a bet": 8, "raises": 1, "bets to call": 0.5, "players behind": 0.5, "opponents": 0.5, "pot": 0.02,
    "raises last round": 0.2, "raiser last round": 0.2,
    "raises two rounds ago": 0.1, "raiser two rounds ago": 0.05,
    "raises three rounds ago": 0.05, "raiser three rounds ago": 0.03,
    "strength": 0.04, "made hand": 0.04, "grade": 0.04, "overcards": 0.05, "flush draw": 0.1, "straight draw": 0.06,
    "high rank": 0.05, "low rank": 0.05, "suited": 0.15,
    "board flush": 0.1, "board straight": 0.05, "board paired": 0.1,
    "price": 0.15, "stack-to-pot ratio": 0.06,
}  # fmt: skip
_STRENGTH_PROXIES = ("made hand", "grade", "overcards", "high rank", "low rank")
"""When hand strength is not a feature, these stand in for it, so their weights are multiplied by `_PROXY_FACTOR`."""
_PROXY_FACTOR = 8

_SAMPLE_SIZE = 4000
_RETRIEVALS = 3
_STEPS = 15
_STEP_SIZE = 0.1
_RIDGE_PENALTY = 0.5
"""The cost of scaling one weight by a factor of e. It keeps the weights from a short log near the designed ones."""
_SIMILARITY_EXPONENT = 4  # of pd_sartre_similarity


def designed_weights(game: Game, *, with_strength: bool = True) -> NDArray[np.int16]:
    """The default weights, with shape (rounds, features)."""
    weights = np.array([[_DESIGNED[name] for name in feature_names(game)]] * game.rounds)
    if not with_strength:
        weights[:, FEATURES.index("strength")] = 0
        weights[:, np.isin(FEATURES, _STRENGTH_PROXIES)] *= _PROXY_FACTOR
    elif game.board_size >= 5:  # on the river, the category adds nothing to the strength
        weights[-1, np.isin(FEATURES, CATEGORY_FEATURES)] = 0
    return _fixed_point(weights)


def _fixed_point(weights: NDArray[np.floating]) -> NDArray[np.int16]:
    return np.ceil(weights * UNIT).clip(0, np.iinfo(np.int16).max).astype(np.int16)


def fitted_weights(cases: Cases, designed: SimilarityMetric, rng: np.random.Generator) -> NDArray[np.int16]:
    """Weights fitted to the cases of one round, starting from `designed`. A weight of 0 stays 0."""
    if len(cases) <= designed.neighbours:
        return designed.weights
    queries = cases[np.sort(rng.choice(len(cases), min(_SAMPLE_SIZE, len(cases)), replace=False))]
    start, log_factors = designed.weights / UNIT, np.zeros(len(FEATURES))
    for _ in range(_RETRIEVALS):
        near = _Neighbourhoods(
            CaseIndex(cases, SimilarityMetric(_fixed_point(start * np.exp(log_factors)), designed.neighbours)), queries
        )
        steps, before = np.full(len(log_factors), _STEP_SIZE), np.zeros(len(log_factors))
        for _ in range(_STEPS):  # follow the gradient's sign, and halve a step when its sign flips
            weights = start * np.exp(log_factors)
            direction = np.sign(near.gradient(weights) * weights + 2 * _RIDGE_PENALTY * log_factors)
            steps[direction * before < 0] /= 2
            log_factors, before = log_factors - steps * direction, direction
    return _fixed_point(start * np.exp(log_factors))


class _Neighbourhoods:
    """The neighbours of each query case, with that case's own vote left out."""

    def __init__(self, index: CaseIndex, queries: Cases) -> None:
        found = index.retrieve(queries)
        situation, self._taken = found["situation"], np.eye(3, dtype=np.float32)[queries.rows["action"]]
        differences = np.abs(index.points[situation].astype(np.int16) - queries.encode().points[:, None])
        self._differences = differences.reshape(-1, len(FEATURES)).astype(np.float32)
        counts = index.tallies["count"][situation].astype(np.float32)
        is_own = (found["cases"] > 0) & (index.codes(index.situations)[situation] == index.codes(queries)[:, None])
        counts -= is_own[..., None] * self._taken[:, None]
        counted = (found["cases"] - is_own) / np.maximum(counts.sum(axis=2), 1)
        self._votes = counts * counted[..., None].astype(np.float32)
        self._voters = self._votes.sum(axis=2)

    def gradient(self, weights: NDArray[np.float64]) -> NDArray[np.float32]:
        """The gradient, with respect to the weights, of the summed squared error of the triples."""
        nearness = 1 / (1 + self._differences @ weights.astype(np.float32)).reshape(self._voters.shape)
        similarity = nearness**_SIMILARITY_EXPONENT
        vote_weights = similarity / ((similarity * self._voters).sum(axis=1, keepdims=True) + np.float32(1e-30))
        triples = (vote_weights[:, None] @ self._votes)[:, 0]
        errors = triples - self._taken
        sensitivities = (self._votes @ errors[..., None])[..., 0] - self._voters * (triples * errors).sum(
            axis=1, keepdims=True
        )
        gradient: NDArray[np.float32] = (
            -2 * _SIMILARITY_EXPONENT * sensitivities * vote_weights * nearness
        ).ravel() @ self._differences
        return gradient
