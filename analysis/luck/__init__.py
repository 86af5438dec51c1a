"""Results with less luck in them: the same expected value, and a narrower interval."""

from pokerdojo.analysis.luck.adjuster import LuckAdjuster, summarise_with_luck

__all__ = ["LuckAdjuster", "summarise_with_luck"]
