"""The names of a spot's actions, and the betting lines that lead to its decisions.

A line is actions and dealt cards in order, such as `check, bet 500, call, 7h` or `x b50% c 7h`. An amount is the
player's total for that round.
"""

import re
from typing import NamedTuple

from pokerdojo.engine_c.cards.cards import Card, NotationError, to_cards
from pokerdojo.engine_c.cards.validation import unseen_cards
from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.solving.betting_tree import CHANCE, DECISION, BettingTree
from pokerdojo.runtime.errors import InputError

_SEPARATORS = " \t\n,;/-"
_ACTION = re.compile(
    r"(?P<passive>check|call|fold|[xkcf])"
    r"|(?P<sized>all[- ]?in|bet|raise(?:\s*to)?|[abr])?[\s:]*(?P<amount>\d{1,12}(?:\.\d+)?%?)?",
    re.ASCII,
)
_CARD = re.compile(r"[2-9tjqka][cdhs]")
_VERBS = {"x": "check", "k": "check", "c": "call", "f": "fold", "a": "all-in", "b": "bet", "r": "raise"}


class NamedAction(NamedTuple):
    """An action as players say it. A bet or raise has its total for the round, and its size as a share of the pot."""

    verb: str
    amount: int = 0
    percent: float = 0.0

    @property
    def size(self) -> str:
        """The size as a percentage of the pot, or nothing for a fold, check or call."""
        return f"{self.percent:.0f}%" if self.amount else ""

    def __str__(self) -> str:
        return f"{self.verb} {self.amount}" if self.amount else self.verb


class DecisionPoint(NamedTuple):
    """A decision node, and the cards dealt between the root and it."""

    node: int = 0
    dealt: tuple[Card, ...] = ()


def first_of_round(tree: BettingTree, node: int) -> int:
    """Return the decision that opens a node's round."""
    while (parent := tree.nodes[node].parent) >= 0 and tree.nodes[parent].type == DECISION:
        node = parent
    return node


def named_actions(tree: BettingTree, node: int) -> list[NamedAction]:
    """Name the actions of a decision, in the tree's order."""
    at, spent = tree.nodes[node], tree.spent(node)
    bet, earlier_rounds = max(spent), max(tree.spent(first_of_round(tree, node)))
    to_call, whole_stack = bet - spent[at.actor], tree.game.stacks[at.actor] - tree.game.antes[at.actor]
    names = []
    for action, child in zip(tree.actions(node), tree.children(node), strict=True):
        if action.kind is not Kind.RAISE:
            names.append(NamedAction("fold" if action.kind is Kind.FOLD else "call" if to_call else "check"))
            continue
        total = tree.spent(child)[at.actor]
        verb = "all-in" if total == whole_stack else "raise" if to_call else "bet"
        names.append(NamedAction(verb, total - earlier_rounds, 100 * (total - bet) / (at.pot + to_call)))
    return names


def format_line(tree: BettingTree, point: DecisionPoint) -> str:
    """Write the line that leads to a node, in words that `follow_line` reads."""
    node, dealt, steps = point.node, list(point.dealt), []
    while (parent := tree.nodes[node].parent) >= 0:
        chance = tree.nodes[parent].type == CHANCE
        steps.append(str(dealt.pop() if chance else named_actions(tree, parent)[tree.children(parent).index(node)]))
        node = parent
    return ", ".join(reversed(steps))


def follow_line(tree: BettingTree, board: tuple[Card, ...], line: str) -> DecisionPoint:
    """Find the decision that a line leads to.

    Args:
        tree: The spot's betting tree.
        board: The cards at its root.
        line: Actions and cards, in any letter case. An empty line is the root.

    Returns:
        The decision.

    Raises:
        InputError: If a step is not in the tree, or the line does not end at a decision. The message lists the choices.
    """
    point, rest = DecisionPoint(), line.lower().lstrip(_SEPARATORS)
    while rest or tree.nodes[point.node].type != DECISION:
        so_far = format_line(tree, point)
        where = f"after {so_far!r}" if so_far else "at the start of the line"
        if not _has_decision(tree, point.node):
            raise InputError(f"no decision is left {where}: the betting is over")
        if tree.nodes[point.node].type == CHANCE:
            if not (match := _CARD.match(rest)):
                raise NotationError(f"the round is over {where}: name the next card, such as 7h{_instead_of(rest)}")
            point = DecisionPoint(tree.children(point.node)[0], point.dealt + to_cards(match[0]))
            unseen_cards(board + point.dealt, 0, tree.game.ranks, tree.game.suits)
        else:
            actions, match = named_actions(tree, point.node), _ACTION.match(rest)
            if not match or (index := _find_action(actions, match)) is None:
                choices = ", ".join(f"{each} ({each.size})" if each.size else str(each) for each in actions)
                raise InputError(f"the choices {where} are {choices}{_instead_of(rest)}")
            point = point._replace(node=tree.children(point.node)[index])
        rest = rest[match.end() :].lstrip(_SEPARATORS)
    return point


def _instead_of(rest: str) -> str:
    return f"; not {rest.split(',')[0][:40]!r}" if rest else ""


def _has_decision(tree: BettingTree, node: int) -> bool:
    while tree.nodes[node].type == CHANCE:
        node = tree.children(node)[0]
    return bool(tree.nodes[node].type == DECISION)


def _find_action(actions: list[NamedAction], match: re.Match[str]) -> int | None:
    """Return the place of the only action that fits. `c` checks too, and `bet` and `raise` serve for each other."""
    word, amount = match["passive"] or match["sized"], match["amount"]
    verb = word if word == "check" else _VERBS[word[0]] if word else "bet" if amount else ""
    verbs = {"call": ("call", "check"), "bet": ("bet", "raise", "all-in"), "raise": ("bet", "raise", "all-in")}
    fitting = [index for index, action in enumerate(actions) if action.verb in verbs.get(verb, (verb,))]
    if amount and amount.endswith("%"):
        distance = {index: abs(actions[index].percent - float(amount[:-1])) for index in fitting}
        fitting = [index for index in sorted(fitting, key=distance.__getitem__)[:1] if distance[index] <= 1]
    elif amount:
        fitting = [index for index in fitting if actions[index].amount == float(amount)]
    elif len(fitting) > 1:
        fitting = [index for index in fitting if actions[index].verb != "all-in"]
    return fitting[0] if len(fitting) == 1 else None
