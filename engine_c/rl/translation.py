"""Maps the real betting of a hand onto the betting that a policy with a few bet sizes knows.

This is the method of `src/solving/translated_strategy.h`, for a policy that has no stored tree, and for any number of
players. Pseudo-harmonic translation (Ganzfried and Sandholm, 2013) maps an unknown bet at random to one of its two
neighbours. A bot with a fixed strategy cannot remember such a draw, so every translation n is followed, with the weight

    w(n) = (the product of the translations' probabilities) * (the policy's own reach probability along the way)

and an action a has the probability sum of w(n) policy(n, a) / sum of w(n). The first factor depends on the betting
alone, and is computed here. The second depends on the cards, so this module lists the decisions that it is made of.

The abstract hand can fall out of step with the real one, when a small bet became a check or a large one became all-in.
The player then calls until the two meet again.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from pokerdojo.engine_c.game.actions import Action, Kind, action_of
from pokerdojo.engine_c.game.betting import PublicState
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.native import lib

KnownActions = Callable[[Hand], Sequence[Action]]
"""Lists the legal actions that a policy knows at a state, with the raises from the smallest."""

MOST_TRANSLATIONS = 16
"""Each unknown bet can double the translations, so only this many of the likeliest are followed."""


class Translation(NamedTuple):
    """One abstract reading of the real betting. `state` is None if the abstract hand has no decision for the actor."""

    state: Hand | None
    probability: float
    own_moves: tuple[tuple[Hand, Action], ...] = ()
    """The actor's earlier decisions in the abstract hand, with the action taken at each."""


class _Line(NamedTuple):
    state: Hand
    probability: float
    own_moves: tuple[tuple[Hand, Action], ...]


def translate_betting(state: PublicState, known_actions: KnownActions) -> list[Translation]:
    """Follow every translation of the betting so far.

    Args:
        state: A real hand, in which the policy is to act.
        known_actions: The policy's actions at any abstract state.

    Returns:
        The translations, which have no cards. Betting that keeps to the known actions gives just itself.
    """
    # The policy may be asked about betting that it would never have played. Its own moves are then translated too.
    return _translations(state, known_actions, state.actor) or _translations(state, known_actions, None)


def _translations(state: PublicState, known_actions: KnownActions, own_position: int | None) -> list[Translation]:
    real = Hand(state.game)
    lines = [_Line(real, 1.0, ())]
    for move in state.history:
        follow = _follow_own_move if move.position == own_position else _follow_other_move
        lines = [after for line in lines for after in follow(line, real, move.action, known_actions)]
        lines = sorted(lines, key=lambda line: -line.probability)[:MOST_TRANSLATIONS]
        real = real.after(move.action)
    return [Translation(_in_step(line.state, real), line.probability, line.own_moves) for line in lines]


def real_action(abstract: PublicState, real: PublicState, action: Action) -> Action:
    """The real action that an abstract one stands for. A raise keeps its fraction of the pot."""
    found = lib.pd_untranslate(abstract._betting, real._betting, (action.kind, action.to))
    return action_of(found.kind, found.to)


def _in_step(abstract: Hand, real: PublicState) -> Hand | None:
    """Play on until the abstract hand reaches the real decision, or return None if it has passed it."""
    while (actor := abstract.actor) is not None:
        has_no_real_turn = not real._betting.with_chips >> actor & 1
        if not (abstract.round < real.round or (abstract.round == real.round and has_no_real_turn)):
            break
        abstract = abstract.after(Action.FOLD if real.folded[actor] and abstract.can_fold else Action.CALL)
    return abstract if (abstract.round, abstract.actor) == (real.round, real.actor) else None


def _follow_own_move(line: _Line, real: Hand, played: Action, known_actions: KnownActions) -> Iterator[_Line]:
    """The policy's own move was one of the abstract actions that stand for it. A line that has none is dropped."""
    abstract = _in_step(line.state, real)
    if abstract is None:
        yield from [line] if played == Action.CALL else []
        return
    for action in known_actions(abstract):
        if real_action(abstract, real, action) == played:
            yield _Line(abstract.after(action), line.probability, (*line.own_moves, (abstract, action)))


def _follow_other_move(line: _Line, real: Hand, played: Action, known_actions: KnownActions) -> Iterator[_Line]:
    abstract = _in_step(line.state, real)
    if abstract is None:
        yield line
        return
    for action, probability in _neighbours(abstract, real, played, known_actions).items():
        if probability > 0:
            yield _Line(abstract.after(action), line.probability * probability, line.own_moves)


def _neighbours(abstract: Hand, real: Hand, played: Action, known_actions: KnownActions) -> dict[Action, float]:
    if played.kind is not Kind.RAISE:
        return {abstract.nearest_legal(played): 1.0}
    known = known_actions(abstract)
    if played in known and lib.pd_same_chips(abstract._betting, real._betting):
        return {played: 1.0}
    sizes: list[tuple[Kind, int]] = [(action.kind, action.to) for action in known if action.kind is Kind.RAISE]
    # With more than two players a bet stays a bet, since the others could not fold to a check.
    if real._betting.game.players == 2 or not sizes:
        sizes.insert(0, (Kind.CALL, 0))
    found = lib.pd_translate_among(sizes, len(sizes), abstract._betting, real._betting, (played.kind, played.to))
    smaller, larger = (action_of(each.kind, each.to) for each in (found.smaller, found.larger))
    return {larger: 1 - found.smaller_probability, smaller: found.smaller_probability}
