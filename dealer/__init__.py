"""Matches, leagues and tournaments, over sockets or in process."""

from typing import TYPE_CHECKING

from pokerdojo.runtime.lazy import imported_on_use

if TYPE_CHECKING:
    from pokerdojo.dealer.compliance.check import check_bot
    from pokerdojo.dealer.export.entry import export_bot
    from pokerdojo.dealer.league import LeagueResult, play_league
    from pokerdojo.dealer.match import MatchResult, MatchStoppedError, play_match
    from pokerdojo.dealer.slumbot.match import play_slumbot
    from pokerdojo.dealer.slumbot.result import SlumbotResult
    from pokerdojo.dealer.tournament import TournamentResult, TournamentStoppedError, play_tournaments
else:
    __getattr__ = imported_on_use(
        __name__,
        {
            "compliance.check": ["check_bot"],
            "export.entry": ["export_bot"],
            "league": ["LeagueResult", "play_league"],
            "match": ["MatchResult", "MatchStoppedError", "play_match"],
            "slumbot.match": ["play_slumbot"],
            "slumbot.result": ["SlumbotResult"],
            "tournament": ["TournamentResult", "TournamentStoppedError", "play_tournaments"],
        },
    )

__all__ = [
    "LeagueResult",
    "MatchResult",
    "MatchStoppedError",
    "SlumbotResult",
    "TournamentResult",
    "TournamentStoppedError",
    "check_bot",
    "export_bot",
    "play_league",
    "play_match",
    "play_slumbot",
    "play_tournaments",
]
