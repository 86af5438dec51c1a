"""Everything that `stats` prints and `report` draws, from one pass over the logs."""

from pokerdojo.analysis.summary.model import BigPot as BigPot, PositionResult as PositionResult, Summary as Summary
from pokerdojo.analysis.summary.series import Curve as Curve
from pokerdojo.analysis.summary.style import Style as Style
from pokerdojo.analysis.summary.summarise import summarise as summarise
