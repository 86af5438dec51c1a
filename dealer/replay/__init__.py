"""Finds one hand in a run or a log, and runs a bot on it again as the dealer ran it."""
