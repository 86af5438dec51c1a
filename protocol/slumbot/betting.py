"""Translates between Slumbot's betting notation and the engine's actions.

Slumbot writes `k` for a check, `c` for a call, `f` for a fold and `bN` for a bet or raise, and ends a round with `/`.
N is the player's total for the current round, blinds included, where the ACPC's `rN` is the total for the whole hand.
So `b200c/kb400` is the ACPC's `r200c/cr600`. A called all-in may be followed by no slash, one, or one for each round.
"""

import re

from pokerdojo.engine_c.cards.cards import NotationError
from pokerdojo.engine_c.game.actions import Action, Kind
from pokerdojo.engine_c.game.betting import PublicState
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.protocol.games import load_game

SLUMBOT_GAME = load_game("holdem.nolimit.2p.reverse_blinds")
"""Blinds of 50 and 100, and stacks of 20,000 that are restored each hand. Position 0 is the big blind."""

_TOKEN = re.compile(r"b[0-9]{1,9}|.", re.DOTALL)
_UNSIZED = {"k": Action.CALL, "c": Action.CALL, "f": Action.FOLD}


def read_betting(text: str) -> Hand:
    """Replay Slumbot's betting under the rules.

    Args:
        text: The actions so far, such as `b200c/kb400`.

    Returns:
        A hand with that betting, and without cards.

    Raises:
        NotationError: The text cannot be read, or a slash is not where a round ends.
        IllegalActionError: The rules forbid one of the actions.
    """
    hand, slashes = Hand(SLUMBOT_GAME), 0
    for token in _TOKEN.findall(text):
        if token == "/":
            slashes += 1
            if slashes > hand.round:
                raise NotationError(f"a / in {text!r:.200} is not at the end of a round")
        elif slashes < hand.round and not hand.finished:
            raise NotationError(f"a round in {text!r:.200} does not end with /")
        elif token in _UNSIZED:
            hand.apply(_UNSIZED[token])
        elif token[1:]:
            hand.apply(Action.raise_to(_spent_in_earlier_rounds(hand) + int(token[1:])))
        else:
            raise NotationError(f"{token!r} in {text!r:.200} is not k, c, f or b with a size")
    return hand


def format_action(state: PublicState, action: Action) -> str:
    """An action as Slumbot's `incr`.

    Args:
        state: The hand before the action.
        action: A legal action of the player to act.

    Returns:
        `k`, `c`, `f` or `bN`.
    """
    if action.kind is Kind.RAISE:
        return f"b{action.to - _spent_in_earlier_rounds(state)}"
    if action.kind is Kind.FOLD:
        return "f"
    return "c" if state.can_fold else "k"


def _spent_in_earlier_rounds(state: PublicState) -> int:
    """The same for both players, since a round ends only when their bets are equal."""
    return max((move.spent for move in state.history if move.round < state.round), default=0)
