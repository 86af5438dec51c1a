"""Checks what a bot's strategy methods return, and turns it into probabilities of legal actions."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.probabilities import ActionProbabilities
from pokerdojo.runtime.errors import PokerdojoError

if TYPE_CHECKING:
    from pokerdojo.engine_c.game.hand import Hand
    from pokerdojo.engine_c.play.action_tables import ActionTable
    from pokerdojo.engine_c.play.holdings import Holdings, Numbers

_SOUND = "none negative and not all zero"


class BadAnswerError(PokerdojoError):
    """A strategy method returned something that is not a strategy."""


def maps_actions(given: object) -> bool:
    """Whether this is a mapping whose keys are all actions."""
    if isinstance(given, ActionProbabilities):
        return True
    return isinstance(given, Mapping) and all(isinstance(key, Action) for key in given)


def read_probabilities(bot: object, view: View, given: Any) -> ActionProbabilities:
    """What `probabilities` returned."""
    try:
        fold, call, raise_ = _weights(given)
    except (TypeError, ValueError):
        problem = f"gave {given!r:.60} for {view}, not three numbers, {_SOUND}"
        raise BadAnswerError(f"{type(bot).__name__}.probabilities {problem}") from None
    return ActionProbabilities.of_kinds(view, (fold, call, raise_))


def read_action_probabilities(bot: object, view: View, given: Any) -> ActionProbabilities:
    """What `action_probabilities` returned."""
    if isinstance(given, ActionProbabilities) and _is_legal(view, given):
        return given
    try:
        if not maps_actions(given):
            raise TypeError
        weights = dict(zip(given, _weights(given.values()), strict=True))
    except (TypeError, ValueError):
        problem = f"gave {given!r:.80} for {view}, not a mapping from Action to numbers, {_SOUND}"
        raise BadAnswerError(f"{type(bot).__name__}.action_probabilities {problem}") from None
    return ActionProbabilities.of_actions(view, weights)


def read_range_probabilities(bot: object, state: "Hand", hands: "Holdings", given: Any) -> "Numbers":
    """What `range_probabilities` returned."""
    from pokerdojo.engine_c.play.action_tables import legal_kind_rows

    try:
        weights = _weight_rows(given, (len(hands), 3))
    except (TypeError, ValueError):
        problem = f"did not give {len(hands):,} rows of three numbers, {_SOUND} for {state}"
        raise BadAnswerError(f"{type(bot).__name__}.range_probabilities {problem}") from None
    return legal_kind_rows(state, weights)


def read_range_action_probabilities(bot: object, state: "Hand", hands: "Holdings", given: Any) -> "ActionTable":
    """What `range_action_probabilities` returned."""
    import numpy as np

    from pokerdojo.engine_c.play.action_tables import ActionTable

    try:
        if not maps_actions(given):
            raise TypeError
        columns = [np.broadcast_to(column, len(hands)) for column in given.values()]
        weights = _weight_rows(np.column_stack(columns), (len(hands), len(given)))
    except (TypeError, ValueError):
        wanted = f"a mapping from Action to {len(hands):,} numbers, {_SOUND} for any holding"
        raise BadAnswerError(
            f"{type(bot).__name__}.range_action_probabilities did not give {wanted}, for {state}"
        ) from None
    return ActionTable.of_columns(state, list(given), weights)


def _is_legal(view: View, given: ActionProbabilities) -> bool:
    ends = [Action.raise_to(to) for span in given.raises for to in (span.least, span.most)]
    return (Action.FOLD not in given or view.can_fold) and all(view.nearest_legal(end) == end for end in ends)


def _weights(given: Any) -> list[float]:
    weights = list(map(float, given))
    if min(weights) < 0 or not 0 < sum(weights) < math.inf:
        raise ValueError
    return weights


def _weight_rows(given: Any, shape: tuple[int, int]) -> "Numbers":
    import numpy as np

    weights = np.asarray(given, np.float64)
    totals = weights @ np.ones(shape[1])
    if weights.shape != shape or weights.min() < 0 or not 0 < totals.min() <= totals.max() < math.inf:
        raise ValueError
    return weights
