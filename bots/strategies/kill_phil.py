"""A reconstruction of the Rookie strategy of Rodman and Nelson's "Kill Phil". Its ranges are designed here."""

from collections.abc import Iterator
from functools import cache
from itertools import product

from pokerdojo.bots.blocks import Block, Table
from pokerdojo.bots.strategies.pushfold.base import PushBot
from pokerdojo.bots.strategies.pushfold.charts import ANY_TWO, bin_names, chart_of, fraction_of_deals
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.strategies.pushfold import BinnedFactor, ChartLookup, Factor, PushStrategy

_AXES = (
    BinnedFactor(Factor.RAISES, (0,)),
    BinnedFactor(Factor.LEVEL, (3, 6, 8)),
    BinnedFactor(Factor.PLAYERS, (3, 6)),
)
# Ranges from tightest to loosest. Each later stage of the blinds, and each smaller table, moves one step looser.
_FIRST_IN = (
    "TT+ AK AQs",
    "77+ AJ+ ATs KQs",
    "22+ AT+ A2s+ KQ KTs+ 76s-QJs",
    "22+ A2+ KT+ K7s+ QT+ JT 54s-T9s",
    "22+ A2+ K2+ Q2s+ Q8+ J7s+ J9+ T9 54s-98s 64s-T8s",
    ANY_TWO,
)
_AFTER_A_RAISE = (
    "KK+",
    "QQ+ AK",
    "TT+ AQ+",
    "77+ AT+ KQs",
    "22+ A7+ A2s+ KJ+ KTs",
    "22+ A2+ K7+ K2s+ QT+ Q9s JTs",
)


def _step(stage: int, table_size: int) -> int:
    return stage + _AXES[2].bins - 1 - table_size


@cache
def _rookie() -> PushStrategy:
    situations = product(*(range(axis.bins) for axis in _AXES))
    cells = [raised * len(_FIRST_IN) + _step(stage, size) for raised, stage, size in situations]
    return PushStrategy((ChartLookup(_AXES, cells),), tuple(map(chart_of, _FIRST_IN + _AFTER_A_RAISE)))


class KillPhil(PushBot):
    """A reconstruction of Kill Phil Rookie: all in or fold, looser as the blinds rise and players bust.

    The book's tables were not available. What it depends on is as Carter and Levine describe: a prior raise, the
    level, and the players left. The ranges are designed here.
    """

    def make_strategy(self, game: Game) -> PushStrategy:
        return _rookie()

    def describe(self) -> Iterator[Block]:
        _, levels, sizes = map(bin_names, _AXES)
        steps = [
            [name, *(str(_step(stage, size) + 1) for size in range(len(sizes)))] for stage, name in enumerate(levels)
        ]
        yield Table(["step at level", *(f"{name} players" for name in sizes)], steps)
        for title, ladder in (("nobody has raised", _FIRST_IN), ("after a raise", _AFTER_A_RAISE)):
            rows = [
                [str(step), hands, f"{fraction_of_deals(chart_of(hands)):.1%}"] for step, hands in enumerate(ladder, 1)
            ]
            yield Table(["step", title, "of deals"], rows, text_columns=2)


BOTS = {"kill-phil": KillPhil}
