"""Plays a bot at the client's end of an ACPC connection."""
