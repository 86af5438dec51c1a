"""The C engine: ranking hands, strength and equity. Games, views and actions are in `pokerdojo.protocol`."""

from pokerdojo.engine_c.cards.equity import equity, showdown_shares
from pokerdojo.engine_c.cards.evaluator import Category, category, evaluate, evaluate_many
from pokerdojo.engine_c.cards.strength import hand_strength

__all__ = ["Category", "category", "equity", "evaluate", "evaluate_many", "hand_strength", "showdown_shares"]
