"""Sit-and-go tournaments, over sockets or in process."""

from pokerdojo.dealer.tournament.play import (
    TournamentResult as TournamentResult,
    TournamentStoppedError as TournamentStoppedError,
    play_tournaments as play_tournaments,
)
