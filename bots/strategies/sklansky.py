"""David Sklansky's two all-in systems for tournaments, from second-hand accounts of his book."""

from collections.abc import Iterator
from functools import cache
from math import nextafter

from pokerdojo.bots.blocks import Block, Table
from pokerdojo.bots.strategies.pushfold.base import PushBot
from pokerdojo.bots.strategies.pushfold.charts import ANY_TWO, chart_block, chart_of, fraction_of_deals
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.strategies.pushfold import NEXT_LOOKUP, BinnedFactor, ChartLookup, Factor, PushStrategy

_AFTER_A_RAISE = "KK+ AKs"
_BASIC = ((0, "22+ A2s+ AK 54s-KQs"),)
_IMPROVED = (
    (0, ANY_TWO),
    (20, "22+ A2+ K2+ Q2s+ J2s+ T2s+ 92s+ 82s+ 72s+ 62s+ 52s+ 42s+ 32s"),
    (40, "22+ A2+ K2+ 54s-QJs 64s-QTs"),
    (60, "22+ A2+ KQ K2s+ 54s-QJs 64s-QTs"),
    (80, "22+ AQ+ KQ A2s+ 54s-QJs"),
    (100, "TT+ AQ+ KQ"),
    (150, "QQ+ AK"),
    (200, "KK+"),
    (400, "AA"),
)
_Rows = tuple[tuple[int, str], ...]
"""The least key number of each row, and its hands."""


@cache
def _system(rows: _Rows) -> PushStrategy:
    raised = ChartLookup((BinnedFactor(Factor.RAISES, (0,)),), [NEXT_LOOKUP, len(rows)])
    cuts = tuple(nextafter(least, 0) for least, _ in rows[1:])
    unraised = ChartLookup((BinnedFactor(Factor.KEY_NUMBER, cuts),) if cuts else (), range(len(rows)))
    return PushStrategy((raised, unraised), (*(chart_of(hands) for _, hands in rows), chart_of(_AFTER_A_RAISE)))


class SklanskyBasic(PushBot):
    """Sklansky's System: all in with 13% of hands, or with AA, KK and AKs after a raise."""

    def make_strategy(self, game: Game) -> PushStrategy:
        return _system(_BASIC)

    def describe(self) -> Iterator[Block]:
        yield chart_block("Nobody has raised", self.strategy.charts[0])
        yield chart_block("After a raise", self.strategy.charts[1])


class SklanskyImproved(PushBot):
    """Sklansky's Improved System: the lower its key number, the more hands go all in.

    The key number is the stack over the blinds and antes, times the players yet to act, times one more than the
    limpers. After a raise it plays only AA, KK and AKs.
    """

    def make_strategy(self, game: Game) -> PushStrategy:
        return _system(_IMPROVED)

    def describe(self) -> Iterator[Block]:
        rows = [(f"from {least}", hands) for least, hands in reversed(_IMPROVED)] + [("after a raise", _AFTER_A_RAISE)]
        listed = [[*row, f"{fraction_of_deals(chart_of(row[1])):.1%}"] for row in rows]
        yield Table(["key number", "all in with", "of deals"], listed, text_columns=2)


BOTS = {"sklansky-basic": SklanskyBasic, "sklansky-improved": SklanskyImproved}
