"""Results with less luck in them: the same expected value, and a narrower interval."""

from pokerdojo.analysis.luck.adjuster import LuckAdjuster

__all__ = ["LuckAdjuster"]
