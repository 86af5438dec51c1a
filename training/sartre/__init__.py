"""Clones a player from hand histories, as SARTRE does."""
