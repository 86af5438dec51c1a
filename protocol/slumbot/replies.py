"""Reads Slumbot's replies to `new_hand` and `act`.

Each reply is a JSON object that describes the whole hand so far: `action`, `client_pos`, `hole_cards` and `board`.
The last reply of a hand adds the client's `winnings`, and `bot_hole_cards` even after a fold.
"""

import re
from typing import Any, NamedTuple

from pokerdojo.engine_c.cards.cards import NotationError
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.protocol.acpc.messages import PeerError
from pokerdojo.protocol.slumbot.betting import SLUMBOT_GAME, read_betting
from pokerdojo.runtime.errors import InputError

_CARD = re.compile(r"[2-9TJQKA][cdhs]")


class SlumbotReply(NamedTuple):
    """A hand as Slumbot has described it. Either the client is to act, or the hand is over.

    Attributes:
        hand: The betting, and all the cards that are known. Give a bot only its `view` of this.
        position: The client's position. Position 0 is the big blind.
        winnings: The chips that Slumbot says the client won, or None if the hand is not over.
    """

    hand: Hand
    position: int
    winnings: float | None


def read_slumbot_reply(content: dict[str, Any], number: int = 0, after: SlumbotReply | None = None) -> SlumbotReply:
    """Check a reply against the rules, and translate it.

    Args:
        content: The reply's JSON object.
        number: The number to give the hand. Slumbot does not number its hands.
        after: The hand just after the client's last action, which this reply must continue. None for a new hand.

    Raises:
        PeerError: The reply is malformed, breaks the rules, or does not continue the hand.
    """
    try:
        reply = _translate(content, number)
    except InputError as error:
        raise PeerError(f"Slumbot's reply cannot be read: {error}") from error
    if not _continues(reply, after):
        expected = f"continue {after.hand.betting}:{after.hand.cards}" if after else "begin a hand"
        raise PeerError(f"Slumbot's reply does not {expected}; it has {reply.hand.betting}:{reply.hand.cards}")
    return reply


def _translate(content: dict[str, Any], number: int) -> SlumbotReply:
    text, position, winnings = content.get("action"), content.get("client_pos"), content.get("winnings")
    if not isinstance(text, str):
        raise NotationError(f"its action is {text!r:.60}")
    if type(position) is not int or position not in range(SLUMBOT_GAME.players):
        raise NotationError(f"its client_pos is {position!r:.60}")
    betting = read_betting(text)
    if not betting.finished and (betting.actor != position or winnings is not None):
        raise NotationError(f"it stops at {text!r:.200}, where the hand is not over and the client has no turn")
    if betting.finished and not _is_possible_amount(winnings):
        raise NotationError(f"the hand is over, but its winnings are {winnings!r:.60}")
    holes = ["", ""]
    holes[position] = "".join(_cards(content, "hole_cards", SLUMBOT_GAME.hole_cards))
    if betting.finished and content.get("bot_hole_cards"):
        holes[1 - position] = "".join(_cards(content, "bot_hole_cards", SLUMBOT_GAME.hole_cards))
    counts = SLUMBOT_GAME.board_cards[1 : betting.round + 1]
    board = iter(_cards(content, "board", sum(counts), or_more=betting.finished))
    rounds = ["".join(next(board) for _ in range(count)) for count in counts]
    hand = Hand(SLUMBOT_GAME, betting.betting, "/".join(["|".join(holes), *rounds]), number)
    return SlumbotReply(hand, position, winnings)


def _is_possible_amount(chips: Any) -> bool:
    return type(chips) in (int, float) and bool(abs(chips) <= SLUMBOT_GAME.stacks[0])


def _cards(content: dict[str, Any], key: str, count: int, *, or_more: bool = False) -> list[str]:
    cards = content.get(key, [])
    is_cards = isinstance(cards, list) and all(isinstance(card, str) and _CARD.fullmatch(card) for card in cards)
    if not is_cards or len(cards) < count or (len(cards) > count and not or_more):
        raise NotationError(f"its {key} should be {count} cards, not {cards!r:.60}")
    return list(cards)


def _continues(reply: SlumbotReply, after: SlumbotReply | None) -> bool:
    """Whether the reply adds nothing but Slumbot's own actions and new cards."""
    hand, position = reply.hand, reply.position
    earlier = after.hand.history if after else ()
    if hand.history[: len(earlier)] != earlier or any(m.position == position for m in hand.history[len(earlier) :]):
        return False
    return after is None or (
        position == after.position
        and hand.holes[position] == after.hand.holes[position]
        and hand.board[: len(after.hand.board)] == after.hand.board
    )
