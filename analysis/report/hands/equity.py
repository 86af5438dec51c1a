"""Each player's equity at each step of a replayed hand.

Equity is the share of the chips in the pot that a hand wins on average if nobody else folds. With side pots it is

    sum over pots of (chips * share among that pot's contenders) / sum over pots of chips

so a hand that can win only a side pot has that pot's part of the whole. A bet that nobody can call is left out.
"""

from collections.abc import Iterator, Sequence
from functools import cache

from pokerdojo.analysis.report.hands.events import Event
from pokerdojo.engine_c.cards.equity import showdown_shares
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.pots import side_pots

_MOST_CARDS_COUNTED = 2
_SAMPLED_BOARDS = 10_000
"""With more cards to come, boards are sampled. This many give a standard error of at most half a point."""
_ACTIONS = ("fold", "check", "call", "bet", "raise")

Percentages = list[int | None]
"""By position. A player who has folded has None. The list is empty where a card that matters is unknown."""


def equities(hand: Hand, events: Sequence[Event]) -> Iterator[Percentages]:
    """The equities at the start, and after each of `events` up to the showdown."""
    game, holes, board = hand.game, hand.holes, hand.board
    state, moves, dealt = Hand(game), iter(hand.history), game.board_cards[0]

    @cache
    def shares(contenders: tuple[int, ...], dealt: int) -> tuple[float, ...]:
        if len(contenders) == 1:
            return (1.0,)
        return showdown_shares(
            [holes[at] for at in contenders],
            board[:dealt],
            dead=[card for at, hole in enumerate(holes) if at not in contenders for card in hole],
            samples=_SAMPLED_BOARDS if game.board_size - dealt > _MOST_CARDS_COUNTED else None,
            board_size=game.board_size,
            ranks=game.ranks,
            suits=game.suits,
        )

    def percentages() -> Percentages:
        live = [at for at, folded in enumerate(state.folded) if not folded]
        if len(live) < 2 or len(board) < dealt or any(len(holes[at]) < game.hole_cards for at in live):
            return []
        pots = [pot for pot in side_pots(state) if len(pot.contenders) > 1]
        total, won = sum(pot.chips for pot in pots), dict.fromkeys(live, 0.0)
        for chips, contenders in pots:
            for at, share in zip(contenders, shares(contenders, dealt), strict=True):
                won[at] += share * chips
        return [round(100 * won[at] / total) if at in won else None for at in range(game.players)] if total else []

    yield percentages()
    for kind, *details in events:
        if kind in _ACTIONS:
            state.apply(next(moves).action)
        elif kind == "deal":
            dealt = sum(game.board_cards[: details[0] + 1])
        elif kind != "return":
            return
        yield percentages()
