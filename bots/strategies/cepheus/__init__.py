"""Pre-flop play from a table, such as the one published for Cepheus."""

from pokerdojo.bots.strategies.cepheus.bot import BOTS as BOTS
