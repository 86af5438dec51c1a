"""A strategy at one decision: the probability of each kind of action, or of each action with its size."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from random import Random
from typing import NamedTuple

from pokerdojo.engine_c.game.actions import KINDS, UNSIZED, Action, Kind, action_of
from pokerdojo.engine_c.game.betting import PublicState
from pokerdojo.engine_c.native import ffi, lib

Probabilities = tuple[float, float, float]
"""Of folding, calling and raising."""


class RaiseSpan(NamedTuple):
    """Raises to each total from `least` to `most`, which share `probability` evenly. A limit raise has the total 0."""

    least: int
    most: int
    probability: float

    @property
    def sizes(self) -> int:
        return self.most - self.least + 1


@dataclass(frozen=True, eq=False)
class ActionProbabilities(Mapping[Action, float]):
    """The legal actions that a player may take, with probabilities that sum to 1. Others are not in the mapping.

    Raises are held as spans, in ascending order and without overlap, since a bot may choose among millions of sizes.
    """

    kinds: Probabilities
    raises: tuple[RaiseSpan, ...]

    @staticmethod
    def of_kinds(state: PublicState, weights: Iterable[float]) -> "ActionProbabilities":
        """From weights for fold, call and raise. A no-limit raise is the size of the pot."""
        kinds = legal_kind_probabilities(state, weights)
        to = pot_raise(state).to
        return ActionProbabilities(kinds, (RaiseSpan(to, to, kinds[Kind.RAISE]),) if kinds[Kind.RAISE] else ())

    @staticmethod
    def of_actions(state: PublicState, weights: Mapping[Action, float]) -> "ActionProbabilities":
        """From weights with a positive sum. An illegal action's weight goes to the one that a dealer plays for it."""
        total = sum(weights.values())
        played: defaultdict[Action, float] = defaultdict(float)
        for action, weight in weights.items():
            if weight:
                played[state.nearest_legal(action)] += weight
        fold, call = played.pop(Action.FOLD, 0.0), played.pop(Action.CALL, 0.0)
        raises = sorted(RaiseSpan(action.to, action.to, weight / total) for action, weight in played.items())
        return ActionProbabilities((fold / total, call / total, sum(played.values()) / total), tuple(raises))

    @staticmethod
    def of_spans(kinds: Probabilities, spans: list[RaiseSpan]) -> "ActionProbabilities":
        """From legal spans that may overlap."""
        edges = sorted({edge for span in spans for edge in (span.least, span.most + 1)})
        raises = []
        for least, end in pairwise(edges):
            if covering := [span for span in spans if span.least <= least <= span.most]:
                probability = sum(span.probability * ((end - least) / span.sizes) for span in covering)
                raises.append(RaiseSpan(least, end - 1, probability))
        return ActionProbabilities(kinds, tuple(raises))

    def with_sizes_of(self, other: "ActionProbabilities") -> "ActionProbabilities":
        """These probabilities of each kind, with a raise sized as in `other`, if both of them may raise."""
        if not (self.raises and other.raises):
            return self
        scale = self.kinds[Kind.RAISE] / other.kinds[Kind.RAISE]
        raises = tuple(RaiseSpan(least, most, scale * probability) for least, most, probability in other.raises)
        return ActionProbabilities(self.kinds, raises)

    def draw(self, random: Random) -> Action:
        """One action, drawn with its probability."""
        kind = random.choices(KINDS, self.kinds)[0]
        if kind is not Kind.RAISE:
            return UNSIZED[kind]
        span = self.raises[0]
        if len(self.raises) > 1:
            span = random.choices(self.raises, [span.probability for span in self.raises])[0]
        return action_of(kind, random.randint(span.least, span.most) if span.sizes > 1 else span.least)

    def __getitem__(self, action: Action) -> float:
        if isinstance(action, Action):
            if action.kind is not Kind.RAISE and self.kinds[action.kind]:
                return self.kinds[action.kind]
            for span in self.raises if action.kind is Kind.RAISE else ():
                if span.least <= action.to <= span.most:
                    return span.probability / span.sizes
        raise KeyError(action)

    def __iter__(self) -> Iterator[Action]:
        yield from (UNSIZED[kind] for kind in (Kind.FOLD, Kind.CALL) if self.kinds[kind])
        for span in self.raises:
            yield from (action_of(Kind.RAISE, to) for to in range(span.least, span.most + 1))

    def __len__(self) -> int:
        return bool(self.kinds[Kind.FOLD]) + bool(self.kinds[Kind.CALL]) + sum(span.sizes for span in self.raises)

    def __repr__(self) -> str:
        entries = [f"{action!r}: {self[action]!r}" for action in (Action.FOLD, Action.CALL) if action in self]
        for span in self.raises:
            first, last = (action_of(Kind.RAISE, to) for to in (span.least, span.most))
            entries += [f"{first!r}: {self[first]!r}"] + [f"..., {last!r}: {self[last]!r}"] * (span.sizes > 1)
        return "{" + ", ".join(entries) + "}"


def legal_kind_probabilities(state: PublicState, weights: Iterable[float]) -> Probabilities:
    """Three weights scaled to sum to 1, with that of an illegal fold or raise moved to the call."""
    row = ffi.new("double[3]", list(weights))
    lib.pd_legal_probabilities(state._betting, row, 1)
    fold, call, raise_ = row
    return fold, call, raise_


def pot_raise(state: PublicState) -> Action:
    """The action that a raise without a stated size stands for: in no-limit, the size of the pot."""
    sized = state._betting.game.no_limit and state.can_raise
    return action_of(Kind.RAISE, lib.pd_pot_raise(state._betting, 1.0) if sized else 0)
