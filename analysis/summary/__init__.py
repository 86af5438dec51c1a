"""Everything that `stats` prints and `report` draws, from one pass over the logs."""

from pokerdojo.analysis.summary.model import BigPot, PositionResult, Summary
from pokerdojo.analysis.summary.series import Curve
from pokerdojo.analysis.summary.style import Style
from pokerdojo.analysis.summary.summarise import Adjust, summarise

__all__ = ["Adjust", "BigPot", "Curve", "PositionResult", "Style", "Summary", "summarise"]
