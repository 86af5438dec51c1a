"""Compares a bot's pre-flop play with the table published for Cepheus."""
