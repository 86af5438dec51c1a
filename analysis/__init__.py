"""Statistics, playing style, exploitability, figures and reports."""

from typing import TYPE_CHECKING

from pokerdojo.runtime.lazy import imported_on_use

if TYPE_CHECKING:
    from pokerdojo.analysis.exploitability import Exploitability, exploit
    from pokerdojo.analysis.hands.filters import HandFilter
    from pokerdojo.analysis.hands.reading import read_decisions, read_hands
    from pokerdojo.analysis.hands.rows import DecisionRow, HandRow
    from pokerdojo.analysis.logs.conversion import convert
    from pokerdojo.analysis.report import write_report
    from pokerdojo.analysis.solving.result import SolvedSpot
    from pokerdojo.analysis.solving.solve import solve
    from pokerdojo.analysis.statistics.estimates import Estimate
    from pokerdojo.analysis.statistics.results import PlayerResult
    from pokerdojo.analysis.statistics.standings import Standings
    from pokerdojo.analysis.summary import Summary, summarise
else:
    __getattr__ = imported_on_use(
        __name__,
        {
            "hands.filters": ["HandFilter"],
            "hands.reading": ["read_decisions", "read_hands"],
            "hands.rows": ["DecisionRow", "HandRow"],
            "logs.conversion": ["convert"],
            "exploitability": ["Exploitability", "exploit"],
            "report": ["write_report"],
            "solving.result": ["SolvedSpot"],
            "solving.solve": ["solve"],
            "statistics.results": ["PlayerResult"],
            "statistics.standings": ["Standings"],
            "statistics.estimates": ["Estimate"],
            "summary": ["Summary", "summarise"],
        },
    )

__all__ = [
    "DecisionRow",
    "Estimate",
    "Exploitability",
    "HandFilter",
    "HandRow",
    "PlayerResult",
    "SolvedSpot",
    "Standings",
    "Summary",
    "convert",
    "exploit",
    "read_decisions",
    "read_hands",
    "solve",
    "summarise",
    "write_report",
]
