"""The C engine: ranking hands, ranges, strength and equity. Games, views and actions are in `pokerdojo.protocol`."""

from typing import TYPE_CHECKING

from pokerdojo.engine_c.cards.equity import equity, showdown_shares
from pokerdojo.engine_c.cards.evaluator import Category, category, evaluate, evaluate_many
from pokerdojo.engine_c.cards.strength import hand_strength
from pokerdojo.runtime.lazy import imported_on_use

if TYPE_CHECKING:
    from pokerdojo.engine_c.cards.range_equity import RangeEquity, range_equity
    from pokerdojo.engine_c.cards.ranges import Range
else:  # ranges need numpy, which most bots can start without
    __getattr__ = imported_on_use(
        __name__, {"cards.range_equity": ["RangeEquity", "range_equity"], "cards.ranges": ["Range"]}
    )

__all__ = [
    "Category",
    "Range",
    "RangeEquity",
    "category",
    "equity",
    "evaluate",
    "evaluate_many",
    "hand_strength",
    "range_equity",
    "showdown_shares",
]
