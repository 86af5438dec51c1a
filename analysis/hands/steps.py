"""Steps through a hand, and describes each action with the situation in which it was taken."""

import re
from collections.abc import Container, Iterator
from itertools import accumulate
from typing import NamedTuple

from pokerdojo.engine_c.game.actions import Action, Kind
from pokerdojo.engine_c.game.game import UNBOUNDED, Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.view import View

_ACTION = re.compile("[fcr]")


class HandStep(NamedTuple):
    """Amounts are the engine's chips. All but `action`, `verb` and `paid` describe the moment before the action."""

    round: int
    position: int
    board: str
    betting: str
    pot: int
    to_call: int
    stack: int | None
    """None if the stack has no bound."""
    state: str | None
    """The MATCHSTATE line, or None if cards that the player saw are unknown."""
    action: Action
    verb: str
    paid: int


def steps_of(hand: Hand, game: Game, positions: Container[int]) -> Iterator[HandStep]:
    """The actions that the given positions took in `hand`, whose rules and stacks are `game`.

    The amounts are running totals of the hand's history. Asking the engine about each state is far slower.
    """
    start = Hand(game)
    spent, stacks, pot, bet = list(start.spent), list(start.stacks), start.pot, start.bet
    betting, holes, cards = hand.betting, hand.holes, list(map(str, hand.board))
    sizes = list(accumulate(game.board_cards))
    boards = ["".join(cards[size - dealt : size]) for size, dealt in zip(sizes, game.board_cards, strict=True)]
    raised_in = -1
    for (round_, position, action, total), written in zip(hand.history, _ACTION.finditer(betting), strict=True):
        paid = total - spent[position]
        if position in positions:
            before, to_call = betting[: written.start()], min(bet - spent[position], stacks[position])
            seen = "|" * position + "".join(map(str, holes[position])) + "|" * (game.players - 1 - position)
            state = f"MATCHSTATE:{position}:{hand.number}:{before}:{seen}{'/'.join(boards[: round_ + 1])}"
            yield HandStep(
                round_,
                position,
                "".join(boards[: round_ + 1]),
                before,
                pot,
                to_call,
                None if game.stacks[position] == UNBOUNDED else stacks[position],
                state if holes[position] and len(cards) >= sizes[round_] else None,
                action,
                _verb(action, game, round_, to_call, is_raised=raised_in == round_),
                paid,
            )
        spent[position], pot, bet = total, pot + paid, max(bet, total)
        stacks[position] -= paid
        raised_in = round_ if action.kind is Kind.RAISE else raised_in


def verb_for(view: View, action: Action) -> str:
    """`fold`, `check`, `call`, `bet` or `raise`, for an action that is taken at `view`."""
    return _verb(action, view.game, view.round, view.to_call, is_raised=view.raises > 0)


def _verb(action: Action, game: Game, round_: int, to_call: int, *, is_raised: bool) -> str:
    if action.kind is Kind.FOLD:
        return "fold"
    if action.kind is Kind.CALL:
        return "call" if to_call else "check"
    # Equal blinds, as in Kuhn poker, are antes, so they are no bet to raise.
    return "raise" if is_raised or (round_ == 0 and len(set(game.blinds)) > 1) else "bet"
