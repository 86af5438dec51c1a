"""Push-or-fold bots for tournaments."""

from pokerdojo.bots.strategies.pushfold.bot import BOTS as BOTS
