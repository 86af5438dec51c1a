"""What the solution does at a decision: the strategy and EV of each hand, and of the range as a whole."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import isnan
from typing import Any, NamedTuple

import numpy as np

from pokerdojo.analysis.solving.lines import DecisionPoint, format_line, named_actions
from pokerdojo.engine_c.cards.cards import Card
from pokerdojo.engine_c.cards.range_notation import HOLDING_NAMES
from pokerdojo.engine_c.cards.ranges import Range, Weights, unblocked_weights
from pokerdojo.engine_c.solving.subgame.solver import SubgameSolver
from pokerdojo.runtime.errors import InputError

PLAYERS = ("oop", "ip")


class HandStrategy(NamedTuple):
    """One holding at a decision. The tuples have an entry for each action.

    Attributes:
        weight: Its weight in the starting range, times the probability that the player comes here with it.
        probability: The probability that the player holds it here, which allows for the opponent's cards.
        strategy: The probability of each action.
        ev: Its share of the pot plus later winnings, in chips. None if it blocks the opponent's whole range.
        action_evs: The same after each action.
    """

    weight: float
    probability: float
    strategy: tuple[float, ...]
    ev: float | None
    action_evs: tuple[float | None, ...]


@dataclass(frozen=True)
class SolvedDecision:
    """The solution at one decision.

    Attributes:
        line: The actions and cards that lead here, such as `check, bet 500`.
        board: The community cards here.
        player: Who acts: `oop` or `ip`.
        pot: The chips in the pot, with this round's bets.
        probability: How often the players take this line, given its cards.
        actions: Such as `fold`, `call` and `raise 2500`. An amount is the player's total for the round.
        sizes: Each bet or raise as a percentage of the pot, such as `50%`, and empty text for other actions.
        frequencies: How often the range takes each action.
        ev: The EV of the range, in chips.
        hands: Each holding of the starting range that the board allows, by name with the higher card first: `AhKh`.
    """

    line: str
    board: str
    player: str
    pot: int
    probability: float
    actions: tuple[str, ...]
    sizes: tuple[str, ...]
    frequencies: tuple[float, ...]
    ev: float
    hands: dict[str, HandStrategy] = field(repr=False)

    def to_json(self) -> dict[str, Any]:
        """Return the attributes as plain values."""
        return vars(self) | {"hands": {name: hand._asdict() for name, hand in self.hands.items()}}


class DecisionReader:
    """Reads decisions out of a solver, in the terms of the user's board and ranges."""

    def __init__(self, solver: SubgameSolver, board: tuple[Card, ...], ranges: Sequence[Range]) -> None:
        self.solver, self.board, self.ranges = solver, board, ranges

    def starting_reach(self, dealt: tuple[Card, ...]) -> Weights:
        """Return both starting ranges less the hands that dealt cards block, if two hands can still be dealt."""
        reach: Weights = self.solver.reach() * Range().without(dealt).weights
        if not (reach[0] > 0) @ unblocked_weights(reach[1] > 0):
            raise InputError(f"{''.join(map(str, dealt))} cannot be dealt: the ranges always hold it")
        return reach

    def read(self, nodes: Sequence[int], dealt: tuple[Card, ...]) -> list[SolvedDecision]:
        """Return the solution at some decisions of one round. All of them together cost about one iteration."""
        start = self.starting_reach(dealt)
        values: dict[int, Weights] = {}
        for player in (0, 1):
            own = [node for node in nodes if self.solver.tree.nodes[node].actor == player]
            values.update(zip(own, self.solver.values(player, own, dealt), strict=True))
        return [self._decision(DecisionPoint(node, dealt), start, values[node]) for node in nodes]

    def _decision(self, point: DecisionPoint, start: Weights, values: Weights) -> SolvedDecision:
        tree = self.solver.tree
        actor, actions = tree.nodes[point.node].actor, named_actions(tree, point.node)
        reach, strategy = self.solver.reach(*point), self.solver.strategy(*point)
        valued = ~np.isnan(values[0])
        joint = reach[actor] * np.maximum(unblocked_weights(reach[1 - actor]), 0)
        holds = joint / (joint.sum() or 1)
        held = np.flatnonzero(start[actor])
        weights = self.ranges[actor].weights[held] * (reach[actor, held] / start[actor, held])
        columns = weights.tolist(), holds[held].tolist(), strategy.T[held].tolist(), values.T[held].tolist()
        hands = {}
        for holding, weight, probability, row, evs in zip(held, *columns, strict=True):
            ev, *action_evs = (None if isnan(value) else value for value in evs)
            hands[HOLDING_NAMES[holding]] = HandStrategy(weight, probability, tuple(row), ev, tuple(action_evs))
        return SolvedDecision(
            line=format_line(tree, point),
            board="".join(map(str, self.board + point.dealt)),
            player=PLAYERS[actor],
            pot=tree.nodes[point.node].pot,
            probability=min(float(joint.sum() / (start[0] @ unblocked_weights(start[1]))), 1.0),
            actions=tuple(map(str, actions)),
            sizes=tuple(action.size for action in actions),
            frequencies=tuple((strategy @ holds).tolist()),
            ev=float(holds[valued] @ values[0, valued] / (holds[valued].sum() or 1)),
            hands=hands,
        )
