"""Tests whether a bot's `act` plays the probabilities that the bot states.

The decisions tested are all that the bot can reach in a small game, and a sample in a large one. Each is put to `act`
several times, under different hand numbers. If an action of stated probability p is chosen in a share q > p of n
trials, the evidence against the bot is

    n KL(q || p) = n (q ln(q / p) + (1 - q) ln((1 - q) / (1 - p))).

By Chernoff's bound, an honest bot gives evidence of e or more with probability at most exp(-e). The threshold divides
`FALSE_REFUSALS` among all decisions, actions and stages, so it holds however the trials are shared out. They are shared
as in successive halving: each stage keeps the most suspicious quarter of the decisions, and quadruples their trials.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count, islice, permutations
from random import Random
from time import process_time

from pokerdojo.bots.blocks import ACTIONS
from pokerdojo.bots.player import Player
from pokerdojo.engine_c.game.actions import Action, Kind, action_of
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.variants import deck_of
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.holdings import view_with
from pokerdojo.engine_c.play.probabilities import ActionProbabilities, pot_raise

FALSE_REFUSALS = 1e-6
"""The most that an honest bot's chance of being refused can be."""

_MOST_DEALS = 1_000  # of one player's cards and the board, in a game whose decisions are all listed
_MOST_LISTED = 10_000
_SAMPLED_DECISIONS = 2_000
_TRIALS_BY_STAGE = (8, 32, 128, 512, 2_048, 8_192, 32_768)
_KEPT_SHARE = 4
_FEWEST_TRIALS_A_STAGE = 16_384
_CPU_SECONDS = 20.0  # a slow bot gets fewer trials, which can hide a difference but never invents one
_ATTEMPTS_A_TRIAL = 8  # when a trial must first get `act` to repeat the bot's earlier actions

Stated = Callable[[View], ActionProbabilities]


@dataclass(eq=False)
class _Decision:
    """`earlier` has the bot's own earlier decisions in the hand, each with the action that leads here."""

    state: Hand
    cards: list[int]
    stated: ActionProbabilities
    earlier: tuple[tuple["_Decision", Action], ...]
    chosen: Counter[Action] = field(default_factory=Counter)

    def evidence(self, action: Action) -> float:
        trials = self.chosen.total()
        share, stated = self.chosen[action] / trials, self.stated.get(action, 0.0)
        if share <= stated:
            return 0.0
        if not stated:
            return math.inf
        rest = (1 - share) * math.log((1 - share) / (1 - stated)) if share < 1 else 0.0
        return trials * (share * math.log(share / stated) + rest)

    def suspicion(self) -> float:
        """The strongest evidence, less an allowance for the number of actions that could have given it."""
        return max(map(self.evidence, self.chosen), default=0.0) - math.log(len(self.stated))

    def __str__(self) -> str:
        action = max(self.chosen, key=self.evidence)
        name = ACTIONS[action.kind] + (f" to {action.to}" if action.to else "")
        stated = self.stated.get(action, 0.0)
        advice = "; a raise is the size of the pot unless `action_probabilities` gives its sizes"
        return (
            f"at {view_with(self.state, self.cards)}: act chose to {name} in {self.chosen[action]:,} of"
            f" {self.chosen.total():,} tries, but its stated probability is {stated:.3g}"
            + (advice if action.to and self.stated.raises and not stated else "")
        )


def find_difference(player: Player, stated: Stated) -> str | None:
    """Describe a decision at which `player.act` does not follow the `stated` probabilities, if one is found."""
    decisions = _listed_decisions(player.game, stated) or _sampled_decisions(player.game, stated)
    test = _ActTest(player, len(decisions))
    found = test.search(decisions, replaying=False)
    # A bot may settle on a plan early in the hand, and then acts rightly only if it is taken through that hand.
    if found and found.earlier and test.is_cleared_by_replay(found):
        found = test.search(decisions, replaying=True)
    return str(found) if found else None


class _ActTest:
    def __init__(self, player: Player, decisions: int) -> None:
        self._player, self._hand_numbers = player, count()
        searches = 2
        self._threshold = math.log(searches * max(decisions, 1) * len(_TRIALS_BY_STAGE) / FALSE_REFUSALS)

    def search(self, decisions: list[_Decision], *, replaying: bool) -> _Decision | None:
        deadline = process_time() + _CPU_SECONDS
        for decision in decisions:
            decision.chosen.clear()
        for trials in _TRIALS_BY_STAGE:
            for decision in decisions:
                self._try(decision, trials, deadline, replaying=replaying)
                if decision.suspicion() > self._threshold:
                    return decision
            # A bot that states one certain action, and has taken it every time, gives no evidence to rank by.
            decisions = sorted(decisions, key=lambda one: (len(one.stated) > 1, one.suspicion()), reverse=True)
            kept = max(len(decisions) // _KEPT_SHARE, _FEWEST_TRIALS_A_STAGE // (_KEPT_SHARE * trials), 1)
            decisions = decisions[:kept]
        return None

    def is_cleared_by_replay(self, found: _Decision) -> bool:
        """Whether the difference is gone when `act` is first taken through the hand, with twice the trials or more."""
        again = _Decision(found.state, found.cards, found.stated, found.earlier)
        needed = 2 * found.chosen.total()
        self._try(again, max(2 * needed, 1_000), process_time() + _CPU_SECONDS, replaying=True)
        return again.chosen.total() >= needed and again.suspicion() <= self._threshold

    def _try(self, decision: _Decision, trials: int, deadline: float, *, replaying: bool) -> None:
        """Bring the decision's trials up to this number, if time and the bot's earlier actions allow."""
        missing = trials - decision.chosen.total()
        for number in islice(self._hand_numbers, _ATTEMPTS_A_TRIAL * missing):
            if not missing or process_time() > deadline:
                return
            if not replaying or all(self._act(before, number) == action for before, action in decision.earlier):
                decision.chosen[self._act(decision, number)] += 1
                missing -= 1

    def _act(self, decision: _Decision, hand_number: int) -> Action:
        view = view_with(decision.state, decision.cards, hand_number)
        self._player.observe(view)
        return view.nearest_legal(self._player.act(view))


def every_decision(game: Game, stated: Stated) -> list[tuple[Hand, list[int]]]:
    """The state and cards of each decision that the bot can reach, or nothing if the game has too many."""
    return [(decision.state, decision.cards) for decision in _listed_decisions(game, stated)]


def _listed_decisions(game: Game, stated: Stated) -> list[_Decision]:
    deck, dealt, tree = deck_of(game), game.hole_cards + game.board_size, _DecisionTree(game, stated, None)
    is_small = math.perm(len(deck), dealt) <= _MOST_DEALS
    whole = is_small and all(tree.add(cards, _MOST_LISTED) for cards in permutations(deck, dealt))
    return list(tree.decisions.values()) if whole else []


def _sampled_decisions(game: Game, stated: Stated) -> list[_Decision]:
    deck, dealt, random = deck_of(game), game.hole_cards + game.board_size, Random(0)
    tree, deadline = _DecisionTree(game, stated, random), process_time() + _CPU_SECONDS
    for _ in range(_SAMPLED_DECISIONS):
        if not tree.add(random.sample(deck, dealt), _SAMPLED_DECISIONS) or process_time() > deadline:
            break
    return list(tree.decisions.values())


class _DecisionTree:
    """Collects the bot's decisions in each position: along every line of betting, or with `random` along one.

    It follows only actions that the bot may take, since a bot need not have an answer where it never gets.
    """

    def __init__(self, game: Game, stated: Stated, random: Random | None) -> None:
        self._game, self._stated, self._random = game, stated, random
        self.decisions: dict[tuple[str, bytes], _Decision] = {}

    def add(self, cards: Sequence[int], most: int) -> bool:
        """Add the decisions with these hole cards and board. Returns False once there are `most`."""
        waiting: list[tuple[Hand, int, tuple[tuple[_Decision, Action], ...]]]
        waiting = [(Hand(self._game), position, ()) for position in range(self._game.players)]
        while waiting and len(self.decisions) < most:
            state, position, earlier = waiting.pop()
            if state.finished or state.folded[position]:
                continue
            if state.actor != position:
                waiting += [(state.after(action), position, earlier) for action in self._some(_others_actions(state))]
                continue
            seen = list(cards[: self._game.hole_cards + sum(self._game.board_cards[: state.round + 1])])
            if (key := (state.betting, bytes(seen))) not in self.decisions:
                self.decisions[key] = _Decision(state, seen, self._stated(view_with(state, seen)), earlier)
            decision = self.decisions[key]
            for action in self._some(_own_actions(decision.stated)):
                waiting.append((state.after(action), position, (*earlier, (decision, action))))
        return len(self.decisions) < most

    def _some(self, actions: Iterator[Action]) -> list[Action]:
        found = list(dict.fromkeys(actions))
        if not self._random:
            return found
        return [self._random.choice([action for action in found if action != Action.FOLD] or found)]


def _others_actions(state: Hand) -> Iterator[Action]:
    yield from state.legal_actions
    if state.game.no_limit and (sizes := state.raise_range):
        yield from (pot_raise(state), Action.raise_to(sizes[1]))


def _own_actions(stated: ActionProbabilities) -> Iterator[Action]:
    yield from (action for action in (Action.FOLD, Action.CALL) if action in stated)
    yield from (action_of(Kind.RAISE, to) for span in stated.raises for to in (span.least, span.most))
