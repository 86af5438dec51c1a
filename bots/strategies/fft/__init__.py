"""Fast-and-frugal trees: the bot, and the `.fft` files that it plays."""

from pokerdojo.bots.strategies.fft.bot import BOTS as BOTS, from_file as from_file
