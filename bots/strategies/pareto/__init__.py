"""The networks of Noble (2002), and their head start."""

from pokerdojo.bots.strategies.pareto import bot, head_start

BOTS = bot.BOTS | head_start.BOTS
