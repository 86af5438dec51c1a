"""Plays a bot against Slumbot, by standing between its HTTP API and the bot as an ACPC dealer."""
