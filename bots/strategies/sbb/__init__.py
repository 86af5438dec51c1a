"""Symbiotic bid-based (SBB) teams of evolved programs."""

from pokerdojo.bots.strategies.sbb.bot import BOTS as BOTS
