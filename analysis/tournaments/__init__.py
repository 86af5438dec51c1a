"""The results of sit-and-go tournaments: from places or from logs, as figures or as a page."""

from pokerdojo.analysis.tournaments.logs import (
    holds_tournaments as holds_tournaments,
    read_tournaments as read_tournaments,
)
from pokerdojo.analysis.tournaments.standings import (
    TournamentStanding as TournamentStanding,
    TournamentStandings as TournamentStandings,
)
