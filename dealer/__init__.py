"""Matches and leagues, over sockets or in process."""

from pokerdojo.dealer.league import LeagueResult, play_league
from pokerdojo.dealer.match import MatchResult, MatchStoppedError, play_match

__all__ = ["LeagueResult", "MatchResult", "MatchStoppedError", "play_league", "play_match"]
