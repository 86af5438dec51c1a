"""Real-time search: nested subgame solving on top of a blueprint, for two players in no-limit.

The player solves the rest of the hand with exact cards, and keeps that solution while play stays in its tree. It solves
at three moments:

1. When the first round with search begins. Its own range is exactly how the blueprint played. The opponent's is what
   the blueprint would hold, widened by an even spread of all hands, since the opponent may play otherwise.
2. After a bet whose size is not in the tree. The new tree starts after that very bet, and the opponent's hands
   choose whether to make it.
3. When a later round begins, with more sizes than the earlier solution could afford there.

The opponent also gets a gadget: any hand may enter the subgame if it would gain more there than the earlier solution,
or the blueprint, conceded to it. That is the nested safe solving of Brown and Sandholm, "Safe and Nested Subgame
Solving for Imperfect-Information Games" (2017), with the modelled range kept beside the gadget. A first solve on the
turn has no gadget, since a best response to the blueprint over every river would take as long as the solve itself.

Nothing is random, and the effort is counted in iterations. So the strategy is a fixed function of the betting and the
cards, known for all holdings at once.
"""

from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from math import ceil
from time import monotonic
from typing import Any, NamedTuple

import numpy as np

from pokerdojo.engine_c.cards.ranges import Weights
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.betting import PublicState
from pokerdojo.engine_c.game.game import Game, game_of
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.holdings import state_of
from pokerdojo.engine_c.play.policy import Policy, keep_error
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.bet_sizes import ROUND_NAMES
from pokerdojo.engine_c.solving.betting_tree import CHANCE
from pokerdojo.engine_c.solving.blueprint.conceded import conceded_values
from pokerdojo.engine_c.solving.blueprint.strategy import Blueprint
from pokerdojo.engine_c.solving.subgame.gadget import Gadget
from pokerdojo.engine_c.solving.subgame.inputs import live_weights, unseen_at
from pokerdojo.engine_c.solving.subgame.solver import SubgameSolver
from pokerdojo.runtime.errors import InputError

# At the start of a round, masses beside the opponent's modelled range, which has mass 1: all hands spread evenly, and
# the hands that a gadget may add.
_SPREAD, _GADGET = 0.1, 0.5
# After a bet of a new size, the mass of the range that bets similar sizes, beside the mass 1 that may choose the bet.
# With much more, a huge bet would be taken to hold the many bluffs of a small one, and be called far too often.
_MODELLED_BET = 0.01
_LEAST_OWN_WEIGHT = 1e-6  # of the largest; a rarer holding is left to the blueprint
_CHEAP_SOLVE_EFFORT = 3  # the last round, and the answer to an all-in, get this many times the iterations
# The first solve on the turn is the largest. It deals a fifth of the rivers in each of 2.5 times the iterations, which
# takes half the time and leaves less exploitability. A gadget's choices suffer from that noise, so its solves deal all.
_RIVER_GROUPS, _SAMPLED_SOLVE_EFFORT = 5, 2.5
# With a stack of many pots, an all-in is rarely right and slows convergence. If one comes, it gets a solve of its own.
_DEEP_POTS = 8
# A turn's solution looks ahead to a river without raises, which halves its cost. The real river is solved again.
_TURN_SIZES = "none; {now}: allin; {now} bet: 45,100,allin; {now} raise1: 100,allin; {last} bet: 75,allin"
_DEEP_TURN_SIZES = "none; {now} bet: 45,100; {now} raise1: 100; {now} raise2: allin; {last} bet: 75"
_RIVER_SIZES = "bet: 25,55,100,200,allin; raise1: 50,100,allin; raise2+: 100,allin"
_DEEP_RIVER_SIZES = "bet: 25,55,100,200; raise1: 60,150; raise2: 100; raise3+: allin"
_CACHE_BYTES, _FEWEST_KEPT = 120 << 20, 8
_BYTES_BESIDE_A_SOLVER = 1 << 16  # its ranges and its tree
_SECONDS_IN_RESERVE, _SECONDS_TO_PREPARE = 0.08, 0.15


@dataclass(frozen=True)
class SearchSettings:
    """How much to search.

    Attributes:
        first_round: The first round that is re-solved, from 0. It is the last round or the one before it.
        iterations: The iterations of a solve after a bet on the turn. Other solves get fixed multiples of this.
        seconds_left: Says how long the present decision may still take. A solve that would overrun is abandoned, and
            the blueprint plays the rest of that hand.
    """

    first_round: int
    iterations: int
    seconds_left: Callable[[], float] = lambda: float("inf")


class SolvedNode(NamedTuple):
    """A place in a solution. `shown` is the number of board cards at the solution's root."""

    solver: SubgameSolver
    node: int
    shown: int


class Searcher:
    """One seat's re-solving, with its recent solutions."""

    def __init__(self, blueprint: Blueprint, game: Game, settings: SearchSettings) -> None:
        self.blueprint, self.game, self.settings = blueprint, game, settings
        self._solved: OrderedDict[tuple[object, ...], SolvedNode | None] = OrderedDict()
        self._bytes_kept = 0
        self.last_answer: Weights | None = None  # C reads it until the next one

    def locate(self, state: PublicState) -> SolvedNode | None:
        """Return the solution in which the player to act decides, or None where it plays the blueprint."""
        viewer, board = state.actor or 0, state.board
        replay, place = Hand(state.game), None
        replay._deal.board[0 : len(board)] = board
        round_before = self.settings.first_round - 1
        for move in [*state.history, None]:
            if replay.round > round_before:
                if place is None and replay.round > self.settings.first_round:
                    return None
                place, round_before = self._cached(replay, viewer, self._solve_round, place), replay.round
            if move is None:
                break
            before, replay = replay, replay.after(move.action)
            if place is not None:
                place = _child(place, move.action) or self._cached(replay, viewer, self._solve_bet, place, before)
        return place

    def _cached(
        self, state: Hand, viewer: int, solve: Callable[..., SolvedNode | None], *arguments: object
    ) -> SolvedNode | None:
        key = (viewer, state.game, state.betting, state.board)
        if key in self._solved:
            self._solved.move_to_end(key)
            return self._solved[key]
        has_time = self.settings.seconds_left() > _SECONDS_IN_RESERVE + _SECONDS_TO_PREPARE
        found = self._solved[key] = solve(state, viewer, *arguments) if has_time else None
        self._bytes_kept += _bytes_of(found)
        while len(self._solved) > _FEWEST_KEPT and self._bytes_kept > _CACHE_BYTES:
            self._bytes_kept -= _bytes_of(self._solved.popitem(last=False)[1])
        return found

    def _solve_round(self, state: Hand, viewer: int, earlier: SolvedNode | None) -> SolvedNode | None:
        values: Weights | None = None
        if earlier:
            dealt = state.board[earlier.shown :]
            reach = earlier.solver.reach(earlier.node, dealt)
            values = earlier.solver.values(1 - viewer, [earlier.node], dealt, best_response=True)[0][0]
        else:
            reach = np.ones((2, lib.PD_HOLDINGS))
            for position in (0, 1):
                for round in range(state.round):
                    reach[position] *= self.blueprint.reach(state, state.board, round, viewer, position)
            if state.round == state.game.rounds - 1:
                own = reach[viewer] * _live_holdings(state)
                values = conceded_values(self.blueprint.policy(), state, viewer, own, _sizes_at(state))
        even = _as_range(state)
        return self._solve(
            state, viewer, reach[viewer], _as_range(state, reach[1 - viewer]) + _SPREAD * even, _GADGET * even, values
        )

    def _solve_bet(self, state: Hand, viewer: int, earlier: SolvedNode, before: Hand) -> SolvedNode | None:
        """Solve from `state`, which follows a bet that `earlier` lacks."""
        solver, node, bettor, bet = earlier.solver, earlier.node, before.actor or 0, state.history[-1].action
        reach, strategy = solver.reach(node), dict(zip(solver.tree.actions(node), solver.strategy(node), strict=True))
        similar = solver.tree.abstraction.translate(before, bet)
        betting = reach[bettor] * sum(probability * strategy[action] for action, probability in similar.items())
        even, opponent = _as_range(state), _as_range(state, reach[1 - viewer])
        if bettor == viewer:  # it never makes this bet, but may be asked what it would do next
            return self._solve(state, viewer, betting, opponent + _SPREAD * even, even, None)
        values = solver.values(bettor, [node], best_response=True)[0][0] + state.spent[bettor] - before.spent[bettor]
        modelled = _MODELLED_BET * (_as_range(state, betting) + _SPREAD * even)
        return self._solve(state, viewer, reach[viewer], modelled, opponent + _SPREAD * even, values)

    def _solve(
        self, state: Hand, viewer: int, own: Weights, opponent: Weights, optional: Weights, values: Weights | None
    ) -> SolvedNode | None:
        """Solve against the range `opponent`. With `values`, the EVs at `state` that the opponent's hands are promised,
        the `optional` hands may join that range.
        """
        own = _as_range(state, own)
        own[own < _LEAST_OWN_WEIGHT * own.max()] = 0
        scale = max(opponent.max(), optional.max())
        gadget = None if values is None else Gadget(1 - viewer, optional / scale * np.isfinite(values), values)
        ranges = [own / own.max(), opponent / scale][:: -1 if viewer else 1]
        solver = SubgameSolver(state, ranges, _sizes_at(state), gadget=gadget)
        effort, groups = (1.0, 1) if gadget else (_SAMPLED_SOLVE_EFFORT, _RIVER_GROUPS)
        if state.round == state.game.rounds - 1 or not min(state.stacks):
            effort, groups = _CHEAP_SOLVE_EFFORT, 1
        slowest = 0.0
        for _ in range(groups * ceil(effort * self.settings.iterations / groups)):
            if self.settings.seconds_left() < _SECONDS_IN_RESERVE + 3 * slowest:
                return None
            started = monotonic()
            solver.iterate(card_groups=groups)
            slowest = max(slowest, monotonic() - started)
        return SolvedNode(solver, 0, len(state.board))

    def policy(self) -> Policy:
        """Return the C policy that plays the blueprint, and asks this searcher in the later rounds."""
        blueprint, handle = self.blueprint.policy(), ffi.new_handle(self)
        fields = (blueprint._struct[0], self.settings.first_round, handle, lib.pd_python_search)
        player = ffi.new("pd_searching_player *", fields)
        return Policy(blueprint.game, lib.pd_searching_policy(player), player, blueprint, handle)


def why_no_search(game: Game, first_round: int) -> str | None:
    """Return why a game cannot be re-solved from this round, or None if it can."""
    if not game.no_limit or game.players != 2 or game.hole_cards != 2:
        return "search is for no-limit games of two players with two hole cards each"
    if first_round < 1 or any(cards != 1 for cards in game.board_cards[first_round + 1 :]):
        return "search starts after the first round, and each later round must deal one card"
    return None


def _sizes_at(state: Hand) -> BetAbstraction:
    deep, last = min(state.stacks) > _DEEP_POTS * state.pot, state.game.rounds - 1
    if state.round == last:
        return _abstraction(_DEEP_RIVER_SIZES if deep else _RIVER_SIZES)
    sizes = _DEEP_TURN_SIZES if deep else _TURN_SIZES
    return _abstraction(sizes.format(now=ROUND_NAMES[last - 1], last=ROUND_NAMES[last]))


_abstraction = cache(BetAbstraction)


def _bytes_of(place: SolvedNode | None) -> int:
    return _BYTES_BESIDE_A_SOLVER + (place.solver.bytes if place else 0)


def _child(place: SolvedNode, action: Action) -> SolvedNode | None:
    tree = place.solver.tree
    actions = tree.actions(place.node)
    if action not in actions:
        return None
    node = tree.children(place.node)[actions.index(action)]
    return place._replace(node=tree.children(node)[0] if tree.nodes[node].type == CHANCE else node)


def _live_holdings(state: Hand) -> Weights:
    return live_weights(np.ones(lib.PD_HOLDINGS), unseen_at(state))


def _as_range(state: Hand, weights: Weights | float = 1.0) -> Weights:
    """The weights of the holdings that the board leaves, scaled to sum to 1. If all are 0, they become equal."""
    live = _live_holdings(state)
    chosen = weights * live if (weights * live).any() else live
    return np.asarray(chosen / chosen.sum())


def _search(handle: Any, betting: Any, board: Any, solved: Any) -> bool:
    searcher: Searcher = ffi.from_handle(handle)
    shown = sum(searcher.game.board_cards[: betting.round + 1])
    try:
        place = searcher.locate(state_of(game_of(betting.game, searcher.game), betting, board[0:shown]))
    except InputError:  # such as a board from another deck; the blueprint has an answer to everything
        place = None
    solved.count = 0
    if place:
        actions = place.solver.tree.actions(place.node)
        searcher.last_answer = np.ascontiguousarray(place.solver.strategy(place.node))
        solved.count, solved.actions = len(actions), [(action.kind, action.to) for action in actions]
        solved.probabilities = ffi.from_buffer("double[]", searcher.last_answer)
    return True


ffi.def_extern("pd_python_search", onerror=keep_error)(_search)
