"""How a player plays, and what the positions, the rounds and the made hands are called."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.cards.evaluator import Category
from pokerdojo.engine_c.game.casino import CasinoGame
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.statistics.style import COUNTS

_EARLY = ["UTG", "UTG+1", "UTG+2", "UTG+3", "UTG+4"]
_LATE = ["HJ", "CO", "BTN"]
STYLE_HEADINGS = ["VPIP", "PFR", "AF", "WTSD", "W$SD"]
POSITION_ORDER = ["SB", "BB", *_EARLY, *_LATE, *(f"P{number}" for number in range(1, 11))]
ROUNDS = ("preflop", "flop", "turn", "river")
"""In a game with fewer rounds, such as Leduc, the rounds take the first of these names."""
MADE_HANDS = tuple(category.name.lower().replace("_", " ") for category in Category)


@dataclass(frozen=True, eq=False)
class Style:
    """Counts over the hands that the rules could replay. A share is None where there is nothing to divide by.

    The fields are those of `pd_style` in `style.h`, which defines each count.
    """

    hands: int
    played: int
    raised: int
    bets: int
    calls: int
    showdowns: int
    showdowns_won: int
    flops: int
    showdowns_paid: int
    chart: NDArray[np.int64]
    """13 x 13 x 4: for each starting hand, the times it was dealt, then folded, called (or checked) and raised at
    the player's first decision. Aces come first, with suited hands above the diagonal. Only for two hole cards."""

    @staticmethod
    def of(counts: NDArray[np.int64]) -> "Style":
        named = dict(zip(COUNTS, counts[: len(COUNTS)].tolist(), strict=True))
        return Style(**named, chart=counts[len(COUNTS) :].reshape(13, 13, 4))

    @property
    def vpip(self) -> float | None:
        """Voluntarily put in pot: the share of hands in which it chose to put chips in before the flop."""
        return _share(self.played, self.hands)

    @property
    def pfr(self) -> float | None:
        """Pre-flop raise: the share of hands in which it raised before the flop."""
        return _share(self.raised, self.hands)

    @property
    def aggression(self) -> float | None:
        """The aggression factor: bets and raises for each call, from the flop on or in a game's only round."""
        return _share(self.bets, self.calls)

    @property
    def wtsd(self) -> float | None:
        """Went to showdown: the share of the flops it saw that it took to a showdown."""
        return _share(self.showdowns, self.flops)

    @property
    def wsd(self) -> float | None:
        """Won money at showdown, or W$SD: the share of its showdowns in which it won or split a pot."""
        return _share(self.showdowns_paid, self.showdowns)

    @property
    def showdown_rate(self) -> float | None:
        """The share of all its hands that it took to a showdown."""
        return _share(self.showdowns, self.hands)

    @property
    def showdown_win_rate(self) -> float | None:
        """The share of its showdowns in which it gained chips. Unlike W$SD, this leaves out an even split."""
        return _share(self.showdowns_won, self.showdowns)

    def to_json(self) -> dict[str, Any]:
        shares = ("vpip", "pfr", "aggression", "showdown_rate", "showdown_win_rate")
        return {name: getattr(self, name) for name in (*shares, "showdowns", "wtsd", "wsd")}


def style_cells(style: Style) -> list[str]:
    """A row of a table under `STYLE_HEADINGS`."""
    figures = [
        (style.vpip, ".1%"),
        (style.pfr, ".1%"),
        (style.aggression, ".2f"),
        (style.wtsd, ".1%"),
        (style.wsd, ".1%"),
    ]
    return ["-" if figure is None else format(figure, form) for figure, form in figures]


def _share(part: int, whole: int) -> float | None:
    return part / whole if whole else None


def position_names(game: Game) -> tuple[str, ...]:
    """SB, BB, UTG to BTN where there are two blinds; otherwise P1, P2 and so on from the left of the button."""
    first, second = game.blinds[:2]
    if game.players == 2 and first != second:
        return ("BB", "SB") if first > second else ("SB", "BB")
    dead_small_blind = isinstance(game, CasinoGame) and first > second == 0 and game.players < 10
    if first >= second and not dead_small_blind:
        return tuple(f"P{position + 1}" for position in range(game.players))
    blinds = ("BB",) if dead_small_blind else ("SB", "BB")
    others = game.players - len(blinds)
    return (*blinds, *_EARLY[: max(0, others - len(_LATE))], *_LATE[-others:])
