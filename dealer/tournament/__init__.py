"""Sit-and-go tournaments, over sockets or in process."""

from pokerdojo.dealer.tournament.play import TournamentResult, TournamentStoppedError, play_tournaments

__all__ = ["TournamentResult", "TournamentStoppedError", "play_tournaments"]
