"""SARTRE, the case-based player that clones another from its hand histories."""

from pokerdojo.bots.strategies.sartre.bot import BOTS as BOTS, Sartre as Sartre
